// The earliest starts that a set of lags allows, kept up to date as lags come and go.

import type { Lag, Problem } from "../model/problem.ts";
import { explain } from "../refusal.ts";

export class Network {
  readonly start: Float64Array;
  private readonly outgoing: Lag[][];
  private readonly causes: (Lag | undefined)[];
  private readonly isQueued: Uint8Array;
  private readonly history: (Lag | { task: number; start: number })[] = [];
  private isRecording = false;

  /** `ticksOf` lets the same lags count something other than time. */
  constructor(
    size: number,
    private readonly ticksOf: (lag: Lag) => number = ({ ticks }) => ticks,
  ) {
    this.start = new Float64Array(size);
    this.outgoing = Array.from({ length: size }, () => []);
    this.causes = Array.from({ length: size });
    this.isQueued = new Uint8Array(size);
  }

  /** Returns the cycle of lags that cannot all hold, if this one closes one. The starts are then void until `undo`. */
  add(added: Lag): Lag[] | undefined {
    const { start, isQueued } = this;
    this.outgoing[added.from].push(added);
    if (this.isRecording) this.history.push(added);
    const queue: number[] = [];
    const closesCycle = (lag: Lag): boolean => {
      const time = start[lag.from] + this.ticksOf(lag);
      if (time <= start[lag.to]) return false;
      if (this.isRecording) this.history.push({ task: lag.to, start: start[lag.to] });
      start[lag.to] = time;
      this.causes[lag.to] = lag;
      if (!isQueued[lag.to]) queue.push(lag.to);
      isQueued[lag.to] = 1;
      return lag.to === added.from;
    };
    let isCycle = closesCycle(added);
    for (const task of queue) {
      isQueued[task] = 0;
      isCycle ||= this.outgoing[task].some(closesCycle);
    }
    if (!isCycle) return undefined;
    const cycle = [this.causes[added.from] as Lag];
    while (cycle[cycle.length - 1] !== added) cycle.push(this.causes[cycle[cycle.length - 1].from] as Lag);
    return cycle;
  }

  /** A point that `undo` can return to. */
  mark(): number {
    this.isRecording = true;
    return this.history.length;
  }

  undo(mark: number): void {
    for (const change of this.history.splice(mark).reverse()) {
      if ("task" in change) this.start[change.task] = change.start;
      else this.outgoing[change.from].pop();
    }
  }
}

/** Of the problem's own lags, as if devices had no limits. Throws `Infeasible`. */
export function networkOf(problem: Problem): Network {
  const network = new Network(problem.tasks.length);
  // A lag is added with the later of its two tasks, when there is still little behind it to move.
  for (const [task, { lagsIn, lagsOut }] of problem.tasks.entries()) {
    for (const lag of [...lagsIn, ...lagsOut]) {
      const cycle = Math.max(lag.from, lag.to) === task && network.add(lag);
      if (cycle) throw explain(problem, cycle, []);
    }
  }
  return network;
}
