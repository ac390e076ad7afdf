// Ctrl-C. It waits until the protocol's own code is running, so that no step is left half made.
import { Halt } from "../../common/limits.ts";
import { pyError, thread } from "../../python/core/index.ts";

/** A loop in the library may be the very thing that is to be stopped. */
const MOST_STEPS_WAITED = 200_000;
/** Even where steps are slow, an interrupt is then noticed within a moment. */
const STEPS_BETWEEN_LOOKS = 100_000;

class Interruption {
  /** Undefined unless an interrupt is waiting. */
  private stepsWaited: number | undefined;
  private timesRaised = 0;

  get isPending(): boolean {
    return this.stepsWaited !== undefined;
  }

  /** From now on each step is a checkpoint, at which `raiseIfSafe` must be called. */
  request(): void {
    this.stepsWaited = 0;
    thread.mostFuel = 0;
    this.raiseIfSafe();
  }

  raiseIfSafe(): void {
    this.stepsWaited = (this.stepsWaited ?? 0) + 1;
    if (!thread.frame?.fn.code.unit.isLibrary || this.stepsWaited > MOST_STEPS_WAITED) this.raise();
  }

  raise(): never {
    const timesRaised = this.timesRaised + 1;
    this.forget();
    this.timesRaised = timesRaised;
    if (timesRaised === 1) throw pyError("KeyboardInterrupt");
    throw new Halt("limit", "interrupted a second time, and stopped without regard to except and finally");
  }

  forget(): void {
    [this.stepsWaited, this.timesRaised] = [undefined, 0];
    thread.mostFuel = STEPS_BETWEEN_LOOKS;
  }
}

export const interruption = new Interruption();
