// The published description of liquids in a trace.
import { z } from "zod";
import type { Effect } from "../lab/liquids/effects.ts";
import type { SetupSheet } from "../lab/liquids/setup-sheet.ts";

const index = z.int().min(0);
const volume = z.number().min(0).describe("In µL.");
const point = z.object({ x: z.number(), y: z.number() });
const change = [z.enum(["pour", "add", "need", "clear", "tip"]), index, index, z.number().min(0)] as const;

export const effect = z.array(z.union([z.tuple(change), z.tuple([...change, index, z.int(), z.int()])])).meta({
  id: "Effect",
  description:
    "Changes to numbered vessels, as [kind, from, to, femtolitres], perhaps with [count, from's stride, to's stride] " +
    "for a run of them. Vessel 0 is the waste. pour moves a share of each liquid between vessels. add and need put " +
    "the liquid numbered from in a vessel; need is what an undeclared well held from the start. clear empties a " +
    "vessel. tip gives it no tip (0), a fresh one (1) or a used one (2).",
}) satisfies z.ZodType<Effect>;

const portions = z.array(z.tuple([index, volume])).meta({ id: "Portions", description: "[liquid's index, µL]" });
const filledWells = z.array(z.object({ well: z.string(), contents: portions }));

const labware = z.object({
  name: z.string(),
  use: z.enum(["samples", "reagents", "tips", "waste"]),
  definition: z.string().optional().describe("namespace/loadName/version"),
  place: z.string().optional().describe("Where it stands at the start."),
  outline: index.optional().describe("An index into outlines."),
  corner: point.optional().describe("Its front left corner in mm, on a deck that has coordinates."),
  vessels: z.array(index).describe("Each well's number in effects, in the outline's order."),
  tipsNeeded: index,
  declared: filledWells.describe("What the protocol says that wells hold at the start."),
  required: z
    .array(z.object({ well: z.string(), volume }))
    .describe("The least that each undeclared source must hold at the start, without dead volume."),
  final: filledWells,
});

const well = point.extend({
  name: z.string(),
  shape: z.enum(["circular", "rectangular"]),
  xSize: z.number(),
  ySize: z.number(),
  capacity: volume,
});

export const setupSheet = z
  .object({
    liquids: z.array(z.object({ name: z.string(), role: z.enum(["sample", "reagent"]), volume })),
    labware: z.array(labware),
    waste: portions,
    outlines: z
      .array(z.object({ size: point, wells: z.array(well) }))
      .describe("Labware from above. Wells' centres are in mm from the front left corner."),
    byHand: z
      .array(z.object({ follows: index, effect }))
      .describe("What changed outside any command, after the command that it follows."),
  })
  .describe("What to prepare, and what is left, along the assumed path.") satisfies z.ZodType<SetupSheet>;
