import { type LabwareDefinition, uriOf } from "../geometry/definition.ts";
import type { Bench, Liquid } from "./bench.ts";
import { type Effect, WASTE } from "./effects.ts";
import type { LabwareUse, Outline } from "./labware.ts";
import { toMicrolitres } from "./mixture.ts";

/** Microlitres of the liquid with that index in the sheet's `liquids`. */
export type Portion = [liquid: number, volume: number];

export interface SheetLabware {
  name: string;
  use: LabwareUse;
  /** namespace/loadName/version */
  definition?: string;
  place?: string;
  /** An index into the sheet's `outlines`. */
  outline?: number;
  corner?: { x: number; y: number };
  /** Each well's number in effects, in the outline's order. */
  vessels: number[];
  /** Fresh tips that the run takes from this rack. */
  tipsNeeded: number;
  /** What the protocol says that wells hold at the start. */
  declared: { well: string; contents: Portion[] }[];
  /** The least that each undeclared source must hold at the start, with no allowance for dead volume. */
  required: { well: string; volume: number }[];
  final: { well: string; contents: Portion[] }[];
}

export interface SetupSheet {
  /** With the volume to prepare of each: all that is declared or required at the start, or added later. */
  liquids: (Liquid & { volume: number })[];
  labware: SheetLabware[];
  waste: Portion[];
  outlines: Outline[];
  /** What changed outside any command, after the command `follows`: racks set out and wells filled. */
  byHand: { follows: number; effect: Effect }[];
}

const portions = (entries: readonly [number, number][]): Portion[] =>
  entries.map(([liquid, amount]) => [liquid, toMicrolitres(amount)]);

const outlineOf = ({ size, wells }: Outline): Outline => ({
  size: { x: size.x, y: size.y },
  wells: wells.map(({ name, shape, x, y, xSize, ySize, capacity }) => ({ name, shape, x, y, xSize, ySize, capacity })),
});

export function setupSheet(bench: Bench, byHand: SetupSheet["byHand"] = []): SetupSheet {
  const drawn = new Map<Outline | LabwareDefinition, number>();
  const totals = bench.liquids.map(() => 0);
  const labware = bench.labware.map(({ name, use, definition, place, wells, outline, corner }) => {
    const uri = definition && uriOf(definition);
    const shape = definition ?? outline;
    if (shape && !drawn.has(shape)) drawn.set(shape, drawn.size);
    const sheet: SheetLabware = {
      name,
      use,
      definition: uri,
      place,
      outline: shape && drawn.get(shape),
      corner,
      vessels: wells.map(({ vessel }) => vessel),
      tipsNeeded: 0,
      declared: [],
      required: [],
      final: [],
    };
    for (const well of wells) {
      sheet.tipsNeeded += bench.state(well.vessel).tipsTaken ?? 0;
      if (use === "tips" || bench.isUnused(well)) continue;
      const { start = [], added = [], needed = 0 } = bench.state(well.vessel);
      const contents = portions(bench.vessels.mixture(well.vessel).entries());
      for (const [liquid, amount] of start) totals[liquid] += amount;
      for (const [liquid, amount] of added) totals[liquid] += Math.max(0, amount);
      if (start.length > 0) sheet.declared.push({ well: well.name, contents: portions(start) });
      if (contents.length > 0) sheet.final.push({ well: well.name, contents });
      if (needed === 0) continue;
      totals[bench.ownLiquid(well)] += needed;
      sheet.required.push({ well: well.name, volume: toMicrolitres(needed) });
    }
    return sheet;
  });
  const liquids = bench.liquids.map((liquid, number) => ({ ...liquid, volume: toMicrolitres(totals[number]) }));
  return {
    liquids,
    labware,
    waste: portions(bench.vessels.mixture(WASTE).entries()),
    outlines: [...drawn.keys()].map(outlineOf),
    byHand,
  };
}
