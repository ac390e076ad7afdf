// A schedule as the order of the holds on each lane. The times follow from that as longest paths.
//
// A task that takes no lane and waits for one other always starts a fixed time after it, so it is folded into that
// task's node. A move in, a step and a move out are then often one node.
import { byStart, type Hold, type Lag, NEVER, ORIGIN, type Problem, type Schedule } from "../model/problem.ts";

export const NONE = -1;
/** Maximum waits that still push tasks after this many sweeps are taken to be impossible. */
const MOST_SWEEPS = 12;

type Arc = Pick<Lag, "from" | "to" | "ticks">;

/** Lists by node, in one array: those of node n are from `bounds[n]` up to `bounds[n + 1]`. */
function pack<Item>(size: number, items: readonly Item[], nodeOf: (item: Item) => number): [Int32Array, Item[]] {
  const bounds = new Int32Array(size + 1);
  for (const item of items) bounds[nodeOf(item) + 1]++;
  for (let node = 0; node < size; node++) bounds[node + 1] += bounds[node];
  return [bounds, items.toSorted((a, b) => nodeOf(a) - nodeOf(b))];
}

export class Graph {
  readonly size: number;
  makespan = 0;
  /** Nodes visited so far. */
  work = 0;
  /** By node: the earliest start, and the least time from there to the end. */
  readonly head: Float64Array;
  readonly tail: Float64Array;
  /** By hold. */
  readonly previous: Int32Array;
  readonly next: Int32Array;
  readonly takenAt: Int32Array;
  readonly freedAt: Int32Array;
  /** From the start of the node at which a hold is freed. */
  readonly freedAfter: Float64Array;
  readonly length: Float64Array;
  private readonly nodeOfTask: Int32Array;
  private readonly offsetOfTask: Float64Array;
  private readonly span: Float64Array;
  private readonly outBounds: Int32Array;
  private readonly outNodes: Int32Array;
  private readonly outTicks: Float64Array;
  private readonly inBounds: Int32Array;
  private readonly inNodes: Int32Array;
  private readonly inTicks: Float64Array;
  private readonly takeBounds: Int32Array;
  private readonly takes: Int32Array;
  private readonly freeBounds: Int32Array;
  private readonly frees: Int32Array;
  /** The lags that may point backwards. */
  private readonly windows: Arc[] = [];
  private readonly pushedBy: Int32Array;
  private readonly needs: Int32Array;
  private readonly missing: Int32Array;
  private readonly sorted: Int32Array;

  constructor(private readonly problem: Problem) {
    const { tasks, holds } = problem;
    const [nodes, offsets] = [new Int32Array(tasks.length), new Float64Array(tasks.length)];
    const [arcs, spans]: [Arc[], number[]] = [[], []];
    for (const [task, { takes, lagsIn, duration }] of tasks.entries()) {
      const folds = takes.length === 0 && lagsIn.length === 1 && lagsIn[0].isOrder;
      nodes[task] = folds ? nodes[lagsIn[0].from] : spans.push(0) - 1;
      offsets[task] = folds ? offsets[lagsIn[0].from] + lagsIn[0].ticks : 0;
      spans[nodes[task]] = Math.max(spans[nodes[task]], offsets[task] + duration);
    }
    for (const { from, to, ticks, isOrder } of tasks.flatMap(({ lagsIn }) => lagsIn))
      if (nodes[from] !== nodes[to])
        (isOrder ? arcs : this.windows).push({ from: nodes[from], to: nodes[to], ticks: offsets[from] + ticks });
    const size = spans.length;
    [this.size, this.nodeOfTask, this.offsetOfTask, this.span] = [size, nodes, offsets, Float64Array.from(spans)];
    const [outBounds, leaving] = pack(size, arcs, ({ from }) => from);
    const [inBounds, entering] = pack(size, arcs, ({ to }) => to);
    [this.outBounds, this.inBounds] = [outBounds, inBounds];
    this.outNodes = Int32Array.from(leaving, ({ to }) => to);
    this.outTicks = Float64Array.from(leaving, ({ ticks }) => ticks);
    this.inNodes = Int32Array.from(entering, ({ from }) => from);
    this.inTicks = Float64Array.from(entering, ({ ticks }) => ticks);
    this.takenAt = Int32Array.from(holds, ({ first }) => nodes[first]);
    this.freedAt = Int32Array.from(holds, ({ last }) => (last === NEVER ? NONE : nodes[last]));
    this.freedAfter = Float64Array.from(holds, ({ last }) =>
      last === NEVER ? 0 : offsets[last] + tasks[last].duration,
    );
    this.length = Float64Array.from(holds, ({ length }) => length);
    const numbers = holds.map(({ index }) => index);
    const [takeBounds, takes] = pack(size, numbers, (hold) => this.takenAt[hold]);
    const [freeBounds, frees] = pack(
      size,
      numbers.filter((hold) => this.freedAt[hold] !== NONE),
      (hold) => this.freedAt[hold],
    );
    [this.takeBounds, this.takes, this.freeBounds, this.frees] = [
      takeBounds,
      Int32Array.from(takes),
      freeBounds,
      Int32Array.from(frees),
    ];
    [this.previous, this.next] = [new Int32Array(holds.length), new Int32Array(holds.length)];
    [this.head, this.tail] = [new Float64Array(size), new Float64Array(size)];
    [this.needs, this.missing] = [new Int32Array(size), new Int32Array(size)];
    [this.pushedBy, this.sorted] = [new Int32Array(size), new Int32Array(size)];
  }

  load({ order, laneOfHold }: Schedule): void {
    const lastOn = new Int32Array(this.problem.lanes.length).fill(NONE);
    this.next.fill(NONE);
    for (let node = 0; node < this.size; node++) this.needs[node] = this.inBounds[node + 1] - this.inBounds[node];
    for (const task of order) {
      for (const { index } of this.problem.tasks[task].takes) {
        this.previous[index] = NONE;
        this.link(lastOn[laneOfHold[index]], index);
        lastOn[laneOfHold[index]] = index;
      }
    }
  }

  /** With the lanes and stations of `loaded`, which no change of order touches. */
  schedule(loaded: Schedule): Schedule {
    const { nodeOfTask, offsetOfTask, head } = this;
    const rank = new Int32Array(this.size);
    for (const [place, node] of this.sorted.entries()) rank[node] = place;
    const start = offsetOfTask.map((offset, task) => head[nodeOfTask[task]] + offset);
    const order = Array.from(start.keys()).sort((a, b) => rank[nodeOfTask[a]] - rank[nodeOfTask[b]]);
    return { ...loaded, start, order: byStart(order, start) };
  }

  /** Labware that is there from the start, or to the end, keeps its turn. */
  isMovable(hold: Hold["index"]): boolean {
    return this.takenAt[hold] !== ORIGIN && this.freedAt[hold] !== NONE;
  }

  /** Puts a hold between two neighbours on its lane, either of which may be NONE. */
  move(hold: number, before: number, after: number): void {
    this.link(this.previous[hold], this.next[hold]);
    this.link(before, hold);
    this.link(hold, after);
  }

  /** Works out heads, tails and makespan. False if the orders deadlock or break a maximum wait. */
  evaluate(): boolean {
    const {
      size,
      head,
      tail,
      sorted,
      span,
      next,
      takenAt,
      freedAfter,
      frees,
      freeBounds,
      outBounds,
      outNodes,
      outTicks,
    } = this;
    head.fill(0);
    if (!this.sweep()) return false;
    if (this.windows.length > 0 && !this.closeWindows()) return false;
    let makespan = 0;
    for (let place = size - 1; place >= 0; place--) {
      const node = sorted[place];
      let longest = span[node];
      if (head[node] + longest > makespan) makespan = head[node] + longest;
      for (let arc = outBounds[node]; arc < outBounds[node + 1]; arc++) {
        const ticks = outTicks[arc] + tail[outNodes[arc]];
        if (ticks > longest) longest = ticks;
      }
      for (let at = freeBounds[node]; at < freeBounds[node + 1]; at++) {
        const follower = next[frees[at]];
        const ticks = follower === NONE ? 0 : freedAfter[frees[at]] + tail[takenAt[follower]];
        if (ticks > longest) longest = ticks;
      }
      tail[node] = longest;
    }
    this.makespan = makespan;
    return true;
  }

  /** When the hold before this one is over. */
  laneFreeAt(hold: number): number {
    const before = this.previous[hold];
    return before === NONE ? 0 : this.head[this.freedAt[before]] + this.freedAfter[before];
  }

  /** The earliest that the hold could begin if its own lane were free. */
  readyAt(hold: number): number {
    const node = this.takenAt[hold];
    let time = 0;
    for (let arc = this.inBounds[node]; arc < this.inBounds[node + 1]; arc++)
      time = Math.max(time, this.head[this.inNodes[arc]] + this.inTicks[arc]);
    for (let at = this.takeBounds[node]; at < this.takeBounds[node + 1]; at++)
      if (this.takes[at] !== hold) time = Math.max(time, this.laneFreeAt(this.takes[at]));
    return time;
  }

  /** The least time from the hold's end to the end of the run if nothing followed on its own lane. */
  remainingAfter(hold: number): number {
    const node = this.freedAt[hold];
    let ticks = this.span[node];
    for (let arc = this.outBounds[node]; arc < this.outBounds[node + 1]; arc++)
      ticks = Math.max(ticks, this.outTicks[arc] + this.tail[this.outNodes[arc]]);
    for (let at = this.freeBounds[node]; at < this.freeBounds[node + 1]; at++) {
      const other = this.frees[at];
      if (other !== hold && this.next[other] !== NONE)
        ticks = Math.max(ticks, this.freedAfter[other] + this.tail[this.takenAt[this.next[other]]]);
    }
    return ticks - this.freedAfter[hold];
  }

  /** The holds that wait for their lane along one chain of waits that sets the makespan, from last to first. */
  criticalHolds(random: () => number): number[] {
    const { head } = this;
    let node = NONE;
    for (let candidate = 0, ties = 0; candidate < this.size; candidate++)
      if (head[candidate] + this.span[candidate] === this.makespan && random() * ++ties < 1) node = candidate;
    const holds: number[] = [];
    for (let steps = 0; node > ORIGIN && steps < this.size; steps++) {
      let [cause, waiting, ties] = [this.pushedBy[node], NONE, 0];
      for (let arc = this.inBounds[node]; arc < this.inBounds[node + 1]; arc++)
        if (head[this.inNodes[arc]] + this.inTicks[arc] === head[node] && random() * ++ties < 1)
          cause = this.inNodes[arc];
      for (let at = this.takeBounds[node]; at < this.takeBounds[node + 1]; at++) {
        const hold = this.takes[at];
        if (this.previous[hold] !== NONE && this.laneFreeAt(hold) === head[node] && random() * ++ties < 1)
          waiting = hold;
      }
      if (waiting !== NONE) holds.push(waiting);
      node = waiting === NONE ? cause : this.freedAt[this.previous[waiting]];
    }
    return holds;
  }

  private link(before: number, after: number): void {
    if (before !== NONE) this.next[before] = after;
    if (after === NONE) return;
    this.needs[this.takenAt[after]] += Number(before !== NONE) - Number(this.previous[after] !== NONE);
    this.previous[after] = before;
  }

  /** Raises heads along the lags and lanes that point forwards. False if those form a cycle. */
  private sweep(): boolean {
    const { head, sorted, missing, next, takenAt, freedAfter, frees, freeBounds, outBounds, outNodes, outTicks } = this;
    missing.set(this.needs);
    sorted[0] = ORIGIN;
    let count = 1;
    for (let place = 0; place < count; place++) {
      const node = sorted[place];
      const time = head[node];
      for (let arc = outBounds[node]; arc < outBounds[node + 1]; arc++) {
        const to = outNodes[arc];
        if (time + outTicks[arc] > head[to]) head[to] = time + outTicks[arc];
        if (--missing[to] === 0) sorted[count++] = to;
      }
      for (let at = freeBounds[node]; at < freeBounds[node + 1]; at++) {
        const hold = frees[at];
        if (next[hold] === NONE) continue;
        const to = takenAt[next[hold]];
        if (time + freedAfter[hold] > head[to]) head[to] = time + freedAfter[hold];
        if (--missing[to] === 0) sorted[count++] = to;
      }
    }
    this.work += this.size;
    return count === this.size;
  }

  private closeWindows(): boolean {
    const { head } = this;
    for (let sweeps = 0; sweeps < MOST_SWEEPS && head[ORIGIN] === 0; sweeps++) {
      let holdsAll = true;
      for (const { from, to, ticks } of this.windows) {
        if (head[from] + ticks <= head[to]) continue;
        head[to] = head[from] + ticks;
        this.pushedBy[to] = from;
        holdsAll = false;
      }
      if (holdsAll) return true;
      this.sweep();
    }
    return false;
  }
}
