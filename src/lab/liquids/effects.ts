// What a step changed, as a few numbers. A pour names no liquids: a replay works out the same shares as the run did.
import { Mixture } from "./mixture.ts";

/** Every well and nozzle is a numbered vessel. This one takes all that leaves the deck. */
export const WASTE = 0;

/**
 * `pour` goes from vessel to vessel. `add` and `need` go from a liquid's number to a vessel; `need` is liquid that an
 * undeclared well turns out to have held from the start. `clear` empties a vessel. `tip` sets its tip to a `TIP_STATES` index.
 */
export type ChangeKind = "pour" | "add" | "need" | "clear" | "tip";

export const TIP_STATES = ["none", "fresh", "used"] as const;

/** With a `count`, the change is made that often, and `from` and `to` advance by their strides each time. */
export type Change =
  | [kind: ChangeKind, from: number, to: number, amount: number]
  | [kind: ChangeKind, from: number, to: number, amount: number, count: number, fromStride: number, toStride: number];

export type Effect = Change[];

/** Appends a change, as part of the last one where it continues that. */
export function record(effect: Effect, kind: ChangeKind, from: number, to: number, amount: number): void {
  const last = effect.at(-1);
  if (last?.[0] !== kind || last[3] !== amount) effect.push([kind, from, to, amount]);
  else if (last.length === 4)
    effect[effect.length - 1] = [kind, last[1], last[2], amount, 2, from - last[1], to - last[2]];
  else if (from === last[1] + last[4] * last[5] && to === last[2] + last[4] * last[6]) last[4]++;
  else effect.push([kind, from, to, amount]);
}

export function forEachChange(
  effect: Effect,
  visit: (kind: ChangeKind, from: number, to: number, amount: number) => void,
): void {
  for (const [kind, from, to, amount, count = 1, fromStride = 0, toStride = 0] of effect) {
    for (let index = 0; index < count; index++) visit(kind, from + index * fromStride, to + index * toStride, amount);
  }
}

/** The state that effects change. A run and its replay both change it only through `apply`. */
export class Vessels {
  private readonly mixtures = new Map<number, Mixture>();
  private readonly tips = new Map<number, number>();

  mixture(vessel: number): Mixture {
    let mixture = this.mixtures.get(vessel);
    if (!mixture) {
      mixture = new Mixture();
      this.mixtures.set(vessel, mixture);
    }
    return mixture;
  }

  tip(vessel: number): (typeof TIP_STATES)[number] {
    return TIP_STATES[this.tips.get(vessel) ?? 0];
  }

  apply(kind: ChangeKind, from: number, to: number, amount: number): void {
    if (kind === "pour") this.mixture(from).pourInto(this.mixture(to), amount);
    else if (kind === "clear") this.mixture(to).clear();
    else if (kind === "tip") this.tips.set(to, amount);
    else this.mixture(to).add(from, amount);
  }

  copy(): Vessels {
    const copy = new Vessels();
    for (const [vessel, mixture] of this.mixtures) copy.mixtures.set(vessel, mixture.copy());
    for (const [vessel, tip] of this.tips) copy.tips.set(vessel, tip);
    return copy;
  }
}
