// Ties a run's bench to its ledger: faults become diagnostics, and changes become the effect of the next command.
import type { Ledger } from "../ledger.ts";
import { type Labware as Piece, startOf } from "../places.ts";
import { Bench } from "./bench.ts";
import type { Effect } from "./effects.ts";
import type { LiquidFault } from "./faults.ts";
import type { Labware } from "./labware.ts";
import { type SetupSheet, setupSheet } from "./setup-sheet.ts";

export class Tracker {
  readonly bench = new Bench((fault) => {
    if (this.errorFor && fault.severity === "error") throw this.errorFor(fault);
    if (this.heard) this.heard.push(fault);
    else this.ledger.report(this.onlyDoubts ? "warning" : fault.severity, fault.kind, fault.message);
  });
  /** The wells of each piece of labware that has any. */
  readonly wellsOf = new Map<Piece, Labware>();
  private readonly byHand: SetupSheet["byHand"] = [];
  private isStepTracked = false;
  private onlyDoubts = false;
  private heard: LiquidFault[] | undefined = undefined;
  private errorFor: ((fault: LiquidFault) => unknown) | undefined;

  constructor(private readonly ledger: Ledger) {}

  /** For an API whose faults are exceptions: the first error in `action` is thrown, and its step is not made. */
  raising<Result>(errorFor: (fault: LiquidFault) => unknown, action: () => Result): Result {
    this.errorFor = errorFor;
    try {
      return action();
    } finally {
      this.errorFor = undefined;
    }
  }

  /** For an API whose robot would go on: each fault in `action` is only a warning. */
  doubting<Result>(action: () => Result): Result {
    const { onlyDoubts } = this;
    this.onlyDoubts = true;
    try {
      return action();
    } finally {
      this.onlyDoubts = onlyDoubts;
    }
  }

  /** For an API that weighs faults itself: `action` goes on past them, and none is reported. */
  faultsIn(action: () => void): LiquidFault[] {
    const faults: LiquidFault[] = [];
    this.heard = faults;
    try {
      action();
    } finally {
      this.heard = undefined;
    }
    return faults;
  }

  /** Says that the next command's liquids have been followed, even if a fault kept them from moving. */
  noteStep(): void {
    this.isStepTracked = true;
  }

  /** What has changed so far belongs to no command. */
  noteByHand(): void {
    const [effect, follows, last] = [this.bench.takeEffect(), this.ledger.commandCount, this.byHand.at(-1)];
    if (last?.follows === follows) for (const change of effect) last.effect.push(change);
    else if (effect.length > 0) this.byHand.push({ follows, effect });
  }

  takeEffect(): Effect | undefined {
    this.isStepTracked = false;
    const effect = this.bench.takeEffect();
    return effect.length > 0 ? effect : undefined;
  }

  /** For a step that moves liquid in a way that only its instrument knows. */
  warnIfUntracked(action: string, pieces: readonly Piece[]): void {
    const piece = this.isStepTracked ? undefined : pieces.find((one) => this.wellsOf.has(one));
    if (!piece) return;
    const message = `what ${action} does to the liquids in ${piece.resource.name} is not known, so later volumes leave it out`;
    this.ledger.report("warning", "untracked", message);
  }

  sheet(): SetupSheet | undefined {
    if (this.bench.labware.length === 0) return undefined;
    this.noteByHand();
    for (const [{ resource }, labware] of this.wellsOf) labware.place = startOf(resource);
    return setupSheet(this.bench, this.byHand);
  }
}
