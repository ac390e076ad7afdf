// How long the gantry takes, from each axis's top speed and acceleration as the robots are shipped.
import type { Vector } from "../../../lab/geometry/definition.ts";
import type { Well } from "../labware/well.ts";
import { MaxSpeeds } from "../max-speeds.ts";
import type { Robot } from "../robot.ts";
import type { Instrument } from "./instrument.ts";

/** mm/s and mm/s². */
type Axis = readonly [speed: number, acceleration: number];

const AXES: Record<string, Record<keyof Vector, Axis>> = {
  "OT-2": { x: [600, 3000], y: [400, 2000], z: [125, 1500] },
  Flex: { x: [350, 800], y: [300, 600], z: [100, 150] },
  "Flex 96": { x: [350, 700], y: [300, 600], z: [35, 150] },
};
/** mm by which a pipette clears the wells of one labware, and the deck. */
const MARGIN = { well: 5, deck: 10 };
const HOME: Vector = { x: 418, y: 353, z: 200 };

/** Seconds that a step takes once the pipette is in place. These are round figures, not measured ones. */
export const SECONDS = { pickUp: 2, press: 1, drop: 3, fullRack: 12, blowOut: 1, prime: 0.5, home: 4, probe: 6 };

function secondsOn(axis: Axis, length: number, limit: number): number {
  const { 0: topSpeed, 1: acceleration } = axis;
  const distance = Math.abs(length);
  const speed = Math.min(topSpeed, limit);
  const reachesSpeed = distance * acceleration > speed * speed;
  return reachesSpeed ? distance / speed + speed / acceleration : 2 * Math.sqrt(distance / acceleration);
}

export interface Route {
  readonly isDirect?: boolean;
  readonly leastHeight?: number;
  readonly speed?: number;
}

export class Gantry {
  private point = HOME;
  private well: Well | undefined = undefined;
  private instrument: Instrument | undefined = undefined;

  constructor(private readonly robot: Robot) {}

  /** Straight within a well; else up, over and down. Returns the seconds. */
  go(instrument: Instrument, to: Vector, well: Well | undefined, route: Route = {}): number {
    const { x, y, z } = AXES[instrument.model.channels === 96 ? "Flex 96" : this.robot.type];
    const { point: from } = this;
    const speed = route.speed ?? instrument.speed;
    const limits = this.robot.part(MaxSpeeds);
    const lift = Math.min(speed, limits.of(instrument.mount === "left" ? "Z" : "A"));
    const last = instrument === this.instrument ? this.well : undefined;
    this.point = to;
    this.well = well;
    this.instrument = instrument;
    const over = Math.max(
      secondsOn(x, to.x - from.x, Math.min(speed, limits.of("X"))),
      secondsOn(y, to.y - from.y, Math.min(speed, limits.of("Y"))),
    );
    if (route.isDirect || (well && well === last && route.leastHeight === undefined))
      return Math.max(over, secondsOn(z, to.z - from.z, lift));
    const clear =
      well && well.labware === last?.labware ? well.labware.highestZ + MARGIN.well : this.robot.highestZ + MARGIN.deck;
    const top = Math.max(clear, from.z, to.z, route.leastHeight ?? 0);
    return secondsOn(z, top - from.z, lift) + over + secondsOn(z, top - to.z, lift);
  }
}
