import { type Effect, forEachChange, Vessels } from "./effects.ts";
import { toMicrolitres } from "./mixture.ts";

/** Going back starts from the nearest of at most this many saved states. */
const MOST_CHECKPOINTS = 16;

/** The vessels' contents after any number of a run's effects. */
export class Replay {
  private vessels = new Vessels();
  private position = 0;
  private readonly checkpoints: Vessels[] = [];
  private readonly interval: number;
  /** For each undeclared well, the liquid that each effect finds it to have held. */
  private readonly needs = new Map<number, { step: number; liquid: number; amount: number }[]>();

  constructor(private readonly effects: readonly Effect[]) {
    this.interval = Math.max(100, Math.ceil(effects.length / MOST_CHECKPOINTS));
    for (const [step, effect] of effects.entries()) {
      forEachChange(effect, (kind, liquid, vessel, amount) => {
        if (kind !== "need") return;
        const need = { step, liquid, amount };
        if (!this.needs.get(vessel)?.push(need)) this.needs.set(vessel, [need]);
      });
    }
  }

  /** Goes to the state after the first `count` effects. */
  seek(count: number): void {
    const goal = Math.max(0, Math.min(count, this.effects.length));
    const nearest = Math.min(Math.floor(goal / this.interval), this.checkpoints.length - 1);
    if (goal < this.position || nearest * this.interval > this.position)
      [this.vessels, this.position] = [this.checkpoints[nearest].copy(), nearest * this.interval];
    for (; this.position < goal; this.position++) {
      if (this.position === this.checkpoints.length * this.interval) this.checkpoints.push(this.vessels.copy());
      forEachChange(this.effects[this.position], (...change) => this.vessels.apply(...change));
    }
  }

  /** Microlitres by liquid's number. An undeclared source is shown with what later steps will take from it. */
  contents(vessel: number): Map<number, number> {
    const mixture = this.vessels.mixture(vessel).copy();
    for (const { step, liquid, amount } of this.needs.get(vessel) ?? [])
      if (step >= this.position) mixture.add(liquid, amount);
    return new Map(mixture.entries().map(([liquid, amount]) => [liquid, toMicrolitres(amount)]));
  }

  tip(vessel: number) {
    return this.vessels.tip(vessel);
  }
}
