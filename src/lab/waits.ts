// The gaps between steps, and those that no plan could keep in any lab.
import type { Location } from "../common/diagnostic.ts";
import type { Ledger } from "./ledger.ts";
import type { Labware } from "./places.ts";
import type { Constraint, Timing } from "./records.ts";
import { formatDuration } from "./units.ts";

interface Gap {
  readonly timing: Timing;
  readonly at: Location;
  /** It runs to the next step that the protocol wrote, across any that derived transport adds. */
  readonly spansTransport: boolean;
}

interface Edge {
  readonly seconds: number;
  readonly words: string;
  readonly at: Location;
}

export class Waits {
  private readonly open = new Map<Labware, Gap[]>();
  /** The tightest bounds on the gaps before the newest step, by the step that each starts from. */
  private newest = { to: 0, windows: new Map<number | undefined, { least?: Edge; most?: Edge }>() };

  constructor(private readonly ledger: Ledger) {}

  /** Says something of the gap before the labware's next step. */
  timeNextStep(labware: Labware, timing: Timing, spansTransport: boolean): void {
    const gaps = this.open.get(labware) ?? [];
    this.open.set(labware, gaps);
    gaps.push({ timing, at: this.ledger.supervisor.location(), spansTransport });
  }

  /** Step `to` ends the labware's gaps of one sort. */
  close(labware: Labware, from: number | undefined, to: number, spansTransport: boolean): void {
    const gaps = this.open.get(labware);
    if (!gaps) return;
    const left = gaps.filter((gap) => gap.spansTransport !== spansTransport);
    if (left.length > 0) this.open.set(labware, left);
    else this.open.delete(labware);
    for (const gap of gaps)
      if (gap.spansTransport === spansTransport) this.add({ ...gap.timing, from, to, at: gap.at });
  }

  add(constraint: Constraint): void {
    this.ledger.addConstraint(constraint);
    // In a live run the planner judges waits, since an error here would end the run in the middle of a step.
    if (!this.ledger.supervisor.isLive) this.narrow(constraint);
  }

  /** For the end of a run. */
  warnOfLastWaits(): void {
    for (const [{ resource }, gaps] of this.open) {
      const wait = gaps.find(({ timing }) => timing.kind !== "wait_cost");
      if (!wait) continue;
      const message = `this ${wait.timing.kind} has no effect, because no step on ${resource.name} follows it`;
      this.ledger.report("warning", "relation", message, { at: wait.at });
    }
  }

  private narrow(constraint: Constraint): void {
    const { kind, from, to, at } = constraint;
    // "Directly" leaves time for the moves that lie between two steps.
    const isDirect = kind === "direct_after" && from === to - 1;
    if (!isDirect && !("seconds" in constraint)) return;
    const seconds = "seconds" in constraint ? constraint.seconds : 0;
    const words = isDirect ? "directly" : `at ${kind === "min_wait" ? "least" : "most"} ${formatDuration(seconds)}`;
    if (this.newest.to !== to) this.newest = { to, windows: new Map() };
    const window = this.newest.windows.get(from) ?? {};
    this.newest.windows.set(from, window);
    if (kind === "min_wait" && seconds > (window.least?.seconds ?? 0)) window.least = { seconds, words, at };
    else if (kind !== "min_wait" && seconds < (window.most?.seconds ?? Infinity)) window.most = { seconds, words, at };
    else return;
    const { least, most } = window;
    if (!least || !most || least.seconds <= most.seconds) return;
    const here = this.ledger.supervisor.location();
    const [late, soon] = [least, most].map(({ words, at: { file, line } }) =>
      file !== here.file ? `${words} (${file}:${line})` : line === here.line ? words : `${words} (line ${line})`,
    );
    const earlier = from === undefined ? "the start" : `step #${from}`;
    this.ledger.report("error", "infeasible", `this step cannot start both ${late} and ${soon} after ${earlier}`);
  }
}
