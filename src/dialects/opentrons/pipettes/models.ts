// The pipettes, by load name. @opentrons/shared-data is newer than API 2.21 and differs in names and return heights,

// so the figures are kept here, and a test holds the rest of them to that package.
import type { ChannelCount } from "../../../lab/geometry/nozzles.ts";
import type { Params } from "../../../lab/records.ts";
import table from "./models.json" with { type: "json" };

export type VolumeRange = readonly [least: number, most: number];
/** µL/s. */
export type FlowRates = [aspirate: number, dispense: number, blowOut: number];

export interface Model {
  /** What the robot calls it, which for the Flex is not the load name. */
  readonly name: string;
  readonly model: string;
  readonly displayName: string;
  readonly robot: "OT-2" | "Flex";
  readonly channels: ChannelCount;
  readonly volumes: VolumeRange;
  /** Only where the pipette has a mode for small volumes. */
  readonly lowVolumes?: VolumeRange;
  readonly flowRates: Readonly<FlowRates>;
  /** Only where early API levels were slower. */
  readonly earlyFlowRates?: Readonly<FlowRates>;
  readonly tipVolumes: readonly number[];
  /** The share of a tip's length by which it is lowered into its rack before it is let go. */
  readonly returnHeight: number;
  readonly smallTipReturnHeight?: number;
  /** How far a nozzle goes into a tip. */
  readonly tipOverlap: number;
  readonly presses: number;
  /** Amperes. */
  readonly pickUpCurrent: number;
  /** On the OT-2: of the plunger's travel at full volume. */
  readonly microlitresPerMm?: readonly [aspirate: number, dispense: number];
  /** On the OT-2: how high above the deck a bare nozzle can be raised. */
  readonly reach?: number;
  /** Of a multi-channel pipette: the sides of its housing, from nozzle A1. */
  readonly body?: { left: number; right: number; back: number; front: number };
}

export const MODELS: ReadonlyMap<string, Model> = new Map(Object.entries(table as unknown as Record<string, Model>));

/** Which of its measurements of how far a tip slides onto the nozzle the robot is to use. Each level keeps its own. */
export const overlapParams = ({ level }: { level: number }): Params => ({
  tip_overlap_not_after_version: level >= 20 ? "v3" : level === 19 ? "v1" : "v0",
});
