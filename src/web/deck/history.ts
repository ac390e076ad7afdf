// What the deck view needs to know of a run, worked out once. A position counts the steps that are done.
import { type Effect, forEachChange, WASTE } from "../../lab/liquids/effects.ts";
import type { SetupSheet } from "../../lab/liquids/setup-sheet.ts";
import { describePlace } from "../../lab/places.ts";
import type { Command } from "../../lab/records.ts";

export interface PieceHistory {
  /** The positions at which its wells change, in order. */
  readonly changes: number[];
  readonly moves: { position: number; place: string }[];
}

export interface DeckHistory {
  /** In the order of the sheet's labware. */
  readonly pieces: PieceHistory[];
  /** The vessels that steps change and that are neither wells nor the waste. */
  readonly nozzles: number[];
}

export function historyOf(commands: readonly Command[], { labware, byHand }: SetupSheet): DeckHistory {
  const pieces = labware.map((): PieceHistory => ({ changes: [], moves: [] }));
  const byName = new Map(labware.map(({ name }, index) => [name, pieces[index]]));
  const byVessel = new Map(labware.flatMap(({ vessels }, index) => vessels.map((vessel) => [vessel, pieces[index]])));
  const nozzles = new Set<number>();
  const note = (position: number, vessels: Iterable<number>): void => {
    for (const vessel of vessels) {
      const changes = byVessel.get(vessel)?.changes;
      if (changes && changes.at(-1) !== position) changes.push(position);
    }
  };
  for (const { id, effect = [], move, labware: names } of commands) {
    const vessels = [...marksOf(effect).keys()];
    note(id, vessels);
    for (const vessel of vessels) if (vessel !== WASTE && !byVessel.has(vessel)) nozzles.add(vessel);
    if (move) byName.get(names[0])?.moves.push({ position: id, place: describePlace(move.to) });
  }
  for (const { follows, effect } of byHand) note(follows, marksOf(effect).keys());
  for (const { changes } of pieces) changes.sort((a, b) => a - b);
  return { pieces, nozzles: [...nozzles] };
}

export type Mark = "source" | "target";

/** The vessels that an effect changes. One that both gives and receives, as in mixing, is marked by what came first. */
export function marksOf(effect: Effect): Map<number, Mark> {
  const marks = new Map<number, Mark>();
  const mark = (vessel: number, as: Mark): void => void (marks.has(vessel) || marks.set(vessel, as));
  forEachChange(effect, (kind, from, to, amount) => {
    if (kind === "pour") mark(from, "source");
    const loses = kind === "clear" || kind === "need" || (kind === "tip" && amount === 0);
    mark(to, loses ? "source" : "target");
  });
  return marks;
}
