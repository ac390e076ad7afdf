// Finds an order in which the tasks could be done one at a time without deadlock. Time plays no part yet.
//
// It works backwards from goals. A task first calls for its predecessors, and then, if the place it needs is taken,
// for the move that clears it. So labware enters a device only when a goal needs it there.
import { type Hold, NEVER, ORIGIN, type Problem } from "../model/problem.ts";

export interface Sequence {
  readonly order: Int32Array;
  readonly laneOfHold: Int32Array;
  readonly stationOfChoice: Int32Array;
}

const NONE = -1;
const BLOCKED = -2;

export class Sequencer {
  private readonly predecessors: number[][];
  /** For each lane, the holds that can use no other. */
  private readonly claims: Int32Array;

  constructor(private readonly problem: Problem) {
    const { tasks, holds, lanes } = problem;
    const isMove = tasks.map(({ steps }) => Number(steps[0]?.command.move !== undefined));
    // Moves come last, so that labware does not take up a device while its partners are still busy elsewhere.
    this.predecessors = tasks.map(({ lagsIn }) =>
      lagsIn.flatMap(({ from, isOrder }) => (isOrder ? from : [])).sort((a, b) => isMove[a] - isMove[b] || a - b),
    );
    this.claims = new Int32Array(lanes.length);
    for (const hold of holds) if (hold.lanes.length === 1) this.claims[hold.lanes[0]]++;
  }

  /** The goals must include every task that no other follows. Undefined if this order of goals runs into deadlock. */
  run(goals: readonly number[]): Sequence | undefined {
    const attempt = new Attempt(this.problem, this.predecessors, this.claims.slice());
    for (let open = [ORIGIN, ...goals]; open.length > 0; ) {
      const before = attempt.count;
      open = open.filter((goal) => !attempt.reach(goal));
      if (open.length > 0 && attempt.count === before) return undefined;
    }
    return attempt.finish();
  }
}

class Attempt {
  count = 0;
  private readonly order: Int32Array;
  private readonly laneOfHold: Int32Array;
  private readonly stationOfChoice: Int32Array;
  private readonly holders: (Hold | undefined)[];
  private readonly loads: Float64Array;
  private readonly isDone: Uint8Array;
  private readonly isCalled: Uint8Array;
  /** How many tasks were done when this one was last found blocked. Until another is, it stays so. */
  private readonly blockedAt: Int32Array;
  private readonly nextPredecessor: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly predecessors: readonly number[][],
    private readonly claims: Int32Array,
  ) {
    const { length } = problem.tasks;
    this.order = new Int32Array(length);
    this.laneOfHold = new Int32Array(problem.holds.length);
    this.stationOfChoice = new Int32Array(problem.choices.length).fill(NONE);
    this.holders = new Array(problem.lanes.length).fill(undefined);
    this.loads = new Float64Array(problem.stations.length);
    this.isDone = new Uint8Array(length);
    this.isCalled = new Uint8Array(length);
    this.blockedAt = new Int32Array(length).fill(NONE);
    this.nextPredecessor = new Int32Array(length);
  }

  reach(goal: number): boolean {
    const calls = this.isDone[goal] ? [] : [goal];
    while (calls.length > 0) {
      const task = calls[calls.length - 1];
      const wasDone = this.isDone[task] === 1;
      this.isCalled[task] = 1;
      const needed = wasDone ? NONE : this.advance(task);
      if (needed >= 0) calls.push(needed);
      else {
        if (needed === BLOCKED) this.blockedAt[task] = this.count;
        this.isCalled[task] = 0;
        calls.pop();
        if (needed === NONE && !wasDone && task !== ORIGIN) this.callSequels(task, calls);
      }
    }
    return this.isDone[goal] === 1;
  }

  finish(): Sequence {
    const stationOfChoice = this.stationOfChoice.map((station, choice) =>
      station === NONE ? this.problem.choices[choice][0] : station,
    );
    return { order: this.order, laneOfHold: this.laneOfHold, stationOfChoice };
  }

  /** Labware that was only needed for another's sake must still close its windows, and clear the way after them. */
  private callSequels(task: number, calls: number[]): void {
    const { lagsIn, lagsOut, takes } = this.problem.tasks[task];
    if (lagsOut.some(({ to }) => to < task && to !== ORIGIN))
      for (const { last, lanes } of takes)
        if (last !== task && lanes.length === 1 && this.canCall(last)) calls.push(last);
    for (let index = lagsIn.length - 1; index >= 0; index--)
      if (lagsIn[index].from > task && this.canCall(lagsIn[index].from)) calls.push(lagsIn[index].from);
  }

  private canCall(task: number): boolean {
    return task !== NEVER && !this.isCalled[task] && this.blockedAt[task] !== this.count;
  }

  /** Does the task and returns NONE, or returns a task that must come first, or BLOCKED. */
  private advance(task: number): number {
    const predecessors = this.predecessors[task];
    for (; this.nextPredecessor[task] < predecessors.length; this.nextPredecessor[task]++) {
      const earlier = predecessors[this.nextPredecessor[task]];
      if (!this.isDone[earlier]) return this.canCall(earlier) ? earlier : BLOCKED;
    }
    const { takes, frees } = this.problem.tasks[task];
    // Labware with a named position goes first, so that nothing else is put there.
    const holds = task === ORIGIN ? takes.toSorted((a, b) => a.lanes.length - b.lanes.length) : takes;
    const decided: number[] = [];
    for (let index = 0; index < holds.length; index++) {
      const hold = holds[index];
      const lane = this.freeLane(hold);
      if (lane === NONE) {
        const obstacle = this.obstacleTo(hold);
        for (const taken of holds.slice(0, index)) this.holders[this.laneOfHold[taken.index]] = undefined;
        for (const choice of decided) this.stationOfChoice[choice] = NONE;
        return obstacle;
      }
      if (this.stationOfChoice[hold.choice] === NONE) decided.push(hold.choice);
      this.stationOfChoice[hold.choice] = this.problem.lanes[lane].station;
      this.laneOfHold[hold.index] = lane;
      this.holders[lane] = hold;
    }
    for (const { lanes, choice, length } of holds) {
      if (lanes.length === 1) this.claims[lanes[0]]--;
      this.loads[this.stationOfChoice[choice]] += length;
    }
    for (const { index } of frees) this.holders[this.laneOfHold[index]] = undefined;
    this.isDone[task] = 1;
    this.order[this.count++] = task;
    return NONE;
  }

  private suits({ choice }: Hold, lane: number): boolean {
    const station = this.stationOfChoice[choice];
    return station === NONE || station === this.problem.lanes[lane].station;
  }

  /** Best is a lane that no later hold depends on, on the station that has had least to do. */
  private freeLane(hold: Hold): number {
    const isOpen = this.stationOfChoice[hold.choice] === NONE && this.problem.choices[hold.choice].length > 1;
    let [best, least] = [NONE, Infinity];
    for (const lane of hold.lanes) {
      if (this.holders[lane] || !this.suits(hold, lane)) continue;
      const isClaimed = hold.stay !== undefined && this.claims[lane] > 0;
      if (!isClaimed && !isOpen) return lane;
      const cost = (isClaimed ? 2 ** 53 : 0) + this.loads[this.problem.lanes[lane].station];
      if (cost < least) [best, least] = [lane, cost];
    }
    return best;
  }

  private obstacleTo(hold: Hold): number {
    let earliest = Infinity;
    for (const lane of hold.lanes) {
      const holder = this.holders[lane];
      if (holder && this.suits(hold, lane) && this.canCall(holder.last)) earliest = Math.min(earliest, holder.last);
    }
    return earliest === Infinity ? BLOCKED : earliest;
  }
}
