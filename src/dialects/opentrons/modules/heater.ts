// A block or lid that heats and cools on the robot's clock, so a wait lasts only as long as the ramp has yet to run.
import { floatValue, None, type Value } from "../../../python/core/index.ts";
import { run } from "../../run.ts";
import type { Robot } from "../robot.ts";

export const ROOM_CELSIUS = 23;
export const CELSIUS = { units: { celsius: "°C" } } as const;

/** From cold to hot, each up to a temperature, with its rates in °C a second. */
export type Bands = readonly (readonly [upTo: number, heating: number, cooling: number])[];

/** How a block that is switched off returns to the room's temperature. */
const DRIFT: Bands = [[Infinity, 0.02, 0.02]];

/** The stretches between two temperatures, in the order travelled. */
function stretches(bands: Bands, from: number, to: number): { degrees: number; rate: number }[] {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  const all = bands.map(([upTo, heating, cooling], at) => ({
    degrees: Math.max(0, Math.min(high, upTo) - Math.max(low, bands[at - 1]?.[0] ?? -Infinity)),
    rate: to > from ? heating : cooling,
  }));
  return to > from ? all : all.reverse();
}

export const rampSeconds = (bands: Bands, from: number, to: number): number =>
  stretches(bands, from, to).reduce((sum, { degrees, rate }) => sum + degrees / rate, 0);

export class Heater {
  /** As the protocol gave it. Undefined while it is off. */
  target: Value | undefined = undefined;
  private goal = ROOM_CELSIUS;
  private start = { celsius: ROOM_CELSIUS, clock: 0 };

  constructor(
    private readonly robot: Robot,
    readonly bands: Bands,
  ) {}

  /** The estimate for this moment. */
  get celsius(): number {
    let [{ celsius }, seconds] = [this.start, this.robot.clock - this.start.clock];
    const sign = Math.sign(this.goal - celsius);
    for (const { degrees, rate } of stretches(this.target === undefined ? DRIFT : this.bands, celsius, this.goal)) {
      const spent = Math.min(seconds, degrees / rate);
      [celsius, seconds] = [celsius + sign * spent * rate, seconds - spent];
    }
    return celsius;
  }

  /** What the protocol is told. Like the vendor's simulator we give the target at once, so that a loop that polls ends. */
  get reported(): Value {
    return this.target ?? ROOM_CELSIUS;
  }

  get targetOrNone(): Value {
    return this.target ?? None;
  }

  get status(): string {
    return this.target === undefined ? "idle" : "holding at target";
  }

  /** `from` is for a caller that knows better where the temperature is. */
  aim(target: Value | undefined, from = this.celsius): void {
    run.defaults["room temperature in °C"] = ROOM_CELSIUS;
    this.start = { celsius: from, clock: this.robot.clock };
    this.target = target;
    this.goal = target === undefined ? ROOM_CELSIUS : (floatValue(target) ?? ROOM_CELSIUS);
  }

  /** A module stops waiting once it has passed the temperature or reached its target. */
  secondsUntil(awaited = this.goal): number {
    if (this.target === undefined) return 0;
    const now = this.celsius;
    const end = Math.min(Math.max(awaited, Math.min(now, this.goal)), Math.max(now, this.goal));
    return rampSeconds(this.bands, now, end);
  }
}
