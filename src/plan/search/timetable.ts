// Gives the tasks of a sequence their times. Each goes into the earliest gap that the ones before it have left.
//
// When a plate would outstay its gap, or a wait would be too long, the task that began it is put off, and the work
// from there on is done again. Tasks only ever move later, so one plate ends up at the earliest times that suit it.
import { byStart, type Hold, type Lag, NEVER, ORIGIN, type Problem, type Schedule } from "../model/problem.ts";
import type { Sequence } from "./sequence.ts";

/** A task is not tried before all of this many like it on earlier plates. That keeps the cost of a plate constant. */
const LOOK_BACK = 8;
/** Going back further than this in the order is left until the end, when one return serves many windows. */
const FAR_BACK = 200;
const NONE = -1;

/** The number of values in a sorted list that are at most `value`. */
function countUpTo(sorted: readonly number[], value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

type Awaited = Pick<Lag, "from" | "ticks">;

/**
 * A task's own lags. A move out of storage also waits for what its next step will wait for, so that the plate
 * arrives just in time and does not block the device meanwhile.
 */
function awaitedBy({ tasks }: Problem, task: number): readonly Awaited[] {
  const { lagsIn, lagsOut, takes, frees, duration } = tasks[task];
  const canWait =
    frees.every(({ stay, lanes }) => !stay || lanes.length > 1) && lagsOut.every(({ isOrder }) => isOrder);
  if (!canWait || lagsOut.length !== 1 || !takes.some(({ stay }) => stay)) return lagsIn;
  const others = tasks[lagsOut[0].to].lagsIn.filter(({ from, isOrder }) => isOrder && from !== task);
  return others.length === 0
    ? lagsIn
    : [...lagsIn, ...others.map(({ from, ticks }) => ({ from, ticks: ticks - duration }))];
}

export interface Effort {
  /** How many times tasks may be placed. */
  readonly placements: number;
  readonly latestEnd: number;
  /** Whether to try the gaps far behind the other plates too. */
  readonly isThorough: boolean;
}

export class Timetabler {
  /** Tasks placed so far, over all runs. */
  work = 0;
  /** Tasks are alike if they are, say, the second use of the washer by their plates. */
  private readonly kinds: Int32Array;
  /** The holds that may take their choice to another station, because no other stay depends on it. */
  private readonly leads: Uint8Array;
  private readonly awaited: readonly (readonly Awaited[])[];

  constructor(
    readonly problem: Problem,
    readonly earliest: Float64Array,
  ) {
    const [numbers, uses] = [new Map<string, number>(), new Map<unknown, Map<string, number>>()];
    this.kinds = Int32Array.from(problem.tasks, ({ steps: [step] }, task) => {
      if (!step?.pieces[0]) return task;
      const own = uses.get(step.pieces[0]) ?? new Map<string, number>();
      const use = `${step.protocol} ${step.command.move?.to.device ?? step.command.device}`;
      uses.set(step.pieces[0], own.set(use, (own.get(use) ?? 0) + 1));
      const key = `${own.get(use)} ${use}`;
      if (!numbers.has(key)) numbers.set(key, task);
      return numbers.get(key) as number;
    });
    const [lasting, all] = [new Int32Array(problem.choices.length), new Int32Array(problem.choices.length)];
    for (const { choice, stay, reservation } of problem.holds) {
      if (stay || reservation) lasting[choice]++;
      all[choice]++;
    }
    this.leads = Uint8Array.from(problem.holds, ({ choice, stay }) => Number((stay ? lasting : all)[choice] === 1));
    this.awaited = problem.tasks.map((_, task) => awaitedBy(problem, task));
  }

  run(sequence: Sequence, effort: Effort): Schedule | undefined {
    const { order } = sequence;
    const table = new Table(this.problem, sequence, this.earliest.slice(), this.leads, this.awaited);
    const [lastOfKind, previousOfKind] = [new Int32Array(order.length).fill(NONE), new Int32Array(order.length)];
    for (const task of order)
      [previousOfKind[task], lastOfKind[this.kinds[task]]] = [lastOfKind[this.kinds[task]], task];
    const limit = this.work + effort.placements;
    for (let [next, furthest] = [0, 0]; next < order.length; furthest = Math.max(furthest, next)) {
      const task = order[next];
      if (next === furthest && !effort.isThorough) {
        let [seen, time] = [0, Infinity];
        for (let peer = previousOfKind[task]; peer !== NONE && seen < LOOK_BACK; peer = previousOfKind[peer], seen++)
          time = Math.min(time, table.start[peer]);
        if (seen === LOOK_BACK) table.floor[task] = Math.max(table.floor[task], time);
      }
      const resumeAt = table.place(next);
      if (resumeAt === 0 || ++this.work > limit) return undefined;
      if (table.start[task] + this.problem.tasks[task].duration > effort.latestEnd) return undefined;
      while (next > resumeAt) table.remove(order[--next]);
      next = resumeAt;
    }
    const { start, laneOfHold, stationOfChoice } = table;
    return { start, order: byStart(order, start), laneOfHold, stationOfChoice };
  }
}

class Table {
  readonly start: Float64Array;
  readonly laneOfHold: Int32Array;
  readonly stationOfChoice: Int32Array;
  private readonly placeInOrder: Int32Array;
  /** For each lane, the holds that are over, by time. */
  private readonly starts: number[][];
  private readonly ends: number[][];
  /** For each lane, the places in the order at which the sequence counts on having it. */
  private readonly promises: number[][];
  private readonly isTaken: Uint8Array;
  private readonly gapOfHold: Int32Array;
  private pendingReturn = Infinity;

  constructor(
    private readonly problem: Problem,
    private readonly sequence: Sequence,
    readonly floor: Float64Array,
    private readonly leads: Uint8Array,
    private readonly awaited: readonly (readonly Awaited[])[],
  ) {
    const { tasks, lanes, holds } = problem;
    this.start = new Float64Array(tasks.length);
    this.laneOfHold = sequence.laneOfHold.slice();
    this.stationOfChoice = sequence.stationOfChoice.slice();
    this.placeInOrder = new Int32Array(tasks.length);
    [this.starts, this.ends, this.promises] = [lanes.map(() => []), lanes.map(() => []), lanes.map(() => [])];
    this.isTaken = new Uint8Array(lanes.length);
    this.gapOfHold = new Int32Array(holds.length);
    for (let place = 0; place < tasks.length; place++) {
      const task = sequence.order[place];
      this.placeInOrder[task] = place;
      for (const hold of tasks[task].takes)
        if (hold.stay || hold.reservation) this.promises[this.laneOfHold[hold.index]].push(place);
    }
  }

  /** Places the task at `place` in the order, and returns the place to go on from. That is an earlier one if it failed. */
  place(place: number): number {
    const { start, floor, placeInOrder } = this;
    const task = this.sequence.order[place];
    const { lagsOut, takes, frees, duration } = this.problem.tasks[task];
    let time = floor[task];
    for (const { from, ticks } of this.awaited[task])
      if (placeInOrder[from] < place) time = Math.max(time, start[from] + ticks);
    for (let index = 0; index < takes.length && task !== ORIGIN; ) {
      const fits = this.fit(takes[index], time, place);
      if (fits === time) this.isTaken[this.laneOfHold[takes[index++].index]] = 1;
      else for (time = fits; index > 0; ) this.isTaken[this.laneOfHold[takes[--index].index]] = 0;
    }
    start[task] = time;
    let resumeAt = place + 1;
    for (const hold of frees) {
      const nextStart = this.starts[this.laneOfHold[hold.index]][this.gapOfHold[hold.index]] ?? Infinity;
      if (time + Math.max(1, duration) > nextStart) resumeAt = Math.min(resumeAt, placeInOrder[hold.first]);
    }
    for (const { to, ticks } of lagsOut) {
      if (placeInOrder[to] >= place || start[to] >= time + ticks) continue;
      floor[to] = time + ticks;
      const isFar = to !== ORIGIN && place - placeInOrder[to] > FAR_BACK;
      if (isFar) this.pendingReturn = Math.min(this.pendingReturn, placeInOrder[to]);
      else resumeAt = Math.min(resumeAt, placeInOrder[to]);
    }
    if (resumeAt === placeInOrder.length)
      [resumeAt, this.pendingReturn] = [Math.min(resumeAt, this.pendingReturn), Infinity];
    for (const { index } of takes) this.isTaken[this.laneOfHold[index]] = Number(resumeAt > place);
    if (resumeAt <= place) floor[task] = time;
    else {
      for (const { index, first } of frees) {
        const lane = this.laneOfHold[index];
        this.starts[lane].splice(this.gapOfHold[index], 0, start[first]);
        this.ends[lane].splice(this.gapOfHold[index], 0, time + duration);
        this.isTaken[lane] = 0;
      }
    }
    return resumeAt;
  }

  /** Takes back the task that was placed last. */
  remove(task: number): void {
    const { takes, frees } = this.problem.tasks[task];
    for (const { index } of frees) {
      const lane = this.laneOfHold[index];
      this.starts[lane].splice(this.gapOfHold[index], 1);
      this.ends[lane].splice(this.gapOfHold[index], 1);
      this.isTaken[lane] = 1;
    }
    for (const { index } of takes) this.isTaken[this.laneOfHold[index]] = 0;
  }

  /** Chooses the lane and the gap in which the hold can begin soonest, and returns when that is. */
  private fit(hold: Hold, time: number, place: number): number {
    const { lanes } = this.problem;
    const own = this.sequence.laneOfHold[hold.index];
    const station = this.leads[hold.index] ? NONE : this.stationOfChoice[hold.choice];
    const until = hold.last === NEVER ? Infinity : this.placeInOrder[hold.last];
    let soonest =
      station === NONE || lanes[own].station === station ? this.tryLane(hold, own, time, Infinity) : Infinity;
    for (let index = 0; index < hold.lanes.length && soonest > time; index++) {
      const lane = hold.lanes[index];
      if (lane === own || this.isTaken[lane] || (station !== NONE && lanes[lane].station !== station)) continue;
      const promises = this.promises[lane];
      const next = countUpTo(promises, place - 1);
      if (next === promises.length || promises[next] > until) soonest = this.tryLane(hold, lane, time, soonest);
    }
    this.stationOfChoice[hold.choice] = lanes[this.laneOfHold[hold.index]].station;
    return soonest;
  }

  private tryLane({ index, last, length }: Hold, lane: number, time: number, toBeat: number): number {
    const [starts, ends] = [this.starts[lane], this.ends[lane]];
    const leaving = last === NEVER ? Infinity : this.problem.tasks[last].duration;
    // At one instant, tasks happen in the sequence's order. One that takes no time is too late for a hold placed earlier.
    const margin = leaving === 0 ? 1 : 0;
    const leastEnd = last === NEVER ? Infinity : this.floor[last] + leaving;
    let gap = Math.max(countUpTo(ends, time), countUpTo(starts, leastEnd + margin - 1));
    let begin = gap > 0 ? Math.max(time, ends[gap - 1]) : time;
    while (gap < starts.length && begin < toBeat && begin + length + margin > starts[gap]) begin = ends[gap++];
    if (begin >= toBeat) return toBeat;
    this.laneOfHold[index] = lane;
    this.gapOfHold[index] = gap;
    return begin;
  }
}
