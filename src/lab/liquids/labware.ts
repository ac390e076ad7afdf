import type { LabwareDefinition, WellDefinition } from "../geometry/definition.ts";
import type { LiquidSet } from "./mixture.ts";

export interface Tip {
  readonly capacity: number;
  /** Every liquid that it has touched. */
  readonly residue: LiquidSet;
  readonly isUsed: boolean;
}

/** What is known of a well or a nozzle beside its mixture. Replaced, never changed, so that snapshots can share it. */
export interface VesselState {
  /** The protocol said what the well holds, even if that is nothing. */
  readonly isDeclared?: boolean;
  readonly isTouched?: boolean;
  /** What the well must hold at the start, beyond what was declared. */
  readonly needed?: number;
  /** The most that it has held, counting `needed`. */
  readonly peak?: number;
  readonly start?: readonly [liquid: number, amount: number][];
  /** By liquid, what was put in after the well's first use from outside the deck. */
  readonly added?: ReadonlyMap<number, number>;
  readonly tip?: Tip;
  /** Fresh tips taken from this place. */
  readonly tipsTaken?: number;
  /** A tip's contents from the nozzle down; air is negative. */
  readonly layers?: readonly number[];
}

/** A well, or a place for a tip. */
export interface Well {
  readonly labware: Labware;
  readonly index: number;
  readonly vessel: number;
  readonly name: string;
  /** In femtolitres. */
  readonly capacity: number;
}

export type LabwareUse = "samples" | "reagents" | "tips" | "waste";

/** Labware as seen from above, in mm from its front left corner. */
export interface Outline {
  size: { x: number; y: number };
  wells: Pick<WellDefinition, "name" | "shape" | "x" | "y" | "xSize" | "ySize" | "capacity">[];
}

export interface Labware {
  readonly name: string;
  readonly use: LabwareUse;
  readonly definition?: LabwareDefinition;
  readonly wells: readonly Well[];
  /** Where it stands at the start, for the set-up sheet. */
  place?: string;
  /** For labware that has no definition. */
  readonly outline?: Outline;
  /** Of its front left corner, on a deck that has coordinates. */
  corner?: { x: number; y: number };
  hasLid: boolean;
}

export const labelOf = ({ labware, name }: Well): string => `${labware.name} ${name}`.trimEnd();

export function useOf({ tips, category }: LabwareDefinition): LabwareUse {
  if (tips) return "tips";
  if (category === "trash") return "waste";
  return category === "reservoir" ? "reagents" : "samples";
}
