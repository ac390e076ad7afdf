// What the parts of the deck view are given.

import type { ColourOf } from "../../lab/liquids/colours.ts";
import type { Outline } from "../../lab/liquids/labware.ts";
import type { Replay } from "../../lab/liquids/replay.ts";
import type { SetupSheet, SheetLabware } from "../../lab/liquids/setup-sheet.ts";
import type { Trace } from "../../trace/trace.ts";
import type { DeckHistory, Mark } from "./history.ts";

/** The deck after `position` steps, which is where `replay` stands. */
export interface Scene {
  readonly setup: SetupSheet;
  readonly history: DeckHistory;
  readonly replay: Replay;
  readonly colourOf: ColourOf;
  readonly position: number;
  /** The vessels that the last step changed. */
  readonly marks: ReadonlyMap<number, Mark>;
}

/** Indices into the sheet's labware, and into that labware's wells. */
export interface WellAddress {
  readonly piece: number;
  readonly well: number;
}

export const hasDeck = ({ setup }: Trace): boolean => setup?.labware.some(({ vessels }) => vessels.length > 0) ?? false;

/** A bottle has no measurements, and nothing is known of its capacity here. */
const BOTTLE: Outline = {
  size: { x: 127.76, y: 85.48 },
  wells: [{ name: "", shape: "circular", x: 63.88, y: 42.74, xSize: 56, ySize: 56, capacity: 0 }],
};

/** In mm. A Biohit rack may give a tip's place as a mere point. */
const NARROWEST_TIP = 4;

export function outlineOf({ outline, vessels, use }: SheetLabware, { outlines }: SetupSheet): Outline {
  if (outline === undefined) return { ...BOTTLE, wells: BOTTLE.wells.slice(0, vessels.length) };
  if (use !== "tips") return outlines[outline];
  const { size, wells } = outlines[outline];
  const widened = (width: number): number => Math.max(width, NARROWEST_TIP);
  return { size, wells: wells.map((well) => ({ ...well, xSize: widened(well.xSize), ySize: widened(well.ySize) })) };
}

export function totalOf(contents: ReadonlyMap<number, number>): number {
  let total = 0;
  for (const volume of contents.values()) total += volume;
  return total;
}
