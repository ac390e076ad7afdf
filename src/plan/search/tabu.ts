// Tabu search on the order of the holds on each lane.
//
// Only the chain of waits that sets the makespan can shorten it. Where several holds follow each other on one lane
// along that chain, one of them is moved to the front or the back of that block, or the first or last into it. Each
// move is judged from heads and tails without being made. Undoing a recent move is forbidden for a while.
import type { Problem, Schedule } from "../model/problem.ts";
import { Graph, NONE } from "./graph.ts";
import { below, type Random } from "./random.ts";

/** A hold jumps at most this many others. */
const LONGEST_JUMP = 24;
const TABLE_SIZE = 2 ** 18;
const LEAST_TENURE = 4;
const TENURE_SPREAD = 6;
/** After this many moves without a better schedule, the search goes back to a good one and shakes it. */
const PATIENCE = 6000;
const SHAKES = 6;
/** The schedule to go back to may be this much worse than the best. */
const DRIFT = 1.006;

interface Move {
  /** The hold at `from` in the block jumps to `to`. */
  readonly block: readonly number[];
  readonly from: number;
  readonly to: number;
}

export class Tabu {
  /** The shortest makespan since `load`. */
  shortest = Infinity;
  private readonly graph: Graph;
  /** By pair of holds, hashed: the move up to which the first may not be put before the second. */
  private readonly forbiddenUntil = new Int32Array(TABLE_SIZE);
  private readonly ready: Float64Array;
  private readonly remaining: Float64Array;
  private readonly begins = new Float64Array(LONGEST_JUMP + 1);
  private home: Schedule | undefined;
  private bestOfTrip: Schedule | undefined;
  private shortestOfTrip = Infinity;
  private moves = 0;
  private failures = 0;
  private lastGain = 0;
  private shakesLeft = 0;
  private judged = 0;

  constructor(
    problem: Problem,
    private readonly random: Random,
  ) {
    this.graph = new Graph(problem);
    [this.ready, this.remaining] = [new Float64Array(problem.holds.length), new Float64Array(problem.holds.length)];
  }

  get work(): number {
    return this.graph.work + this.judged;
  }

  /** The share of moves that gave a valid schedule. It is low where plates block each other. */
  get successRate(): number {
    return 1 - this.failures / (this.moves + 1);
  }

  /** Starts again from this schedule. */
  load(schedule: Schedule): void {
    this.shortest = Infinity;
    this.home = schedule;
    this.goHome(0);
  }

  /** Searches until `work` reaches the given amount, and returns the best schedule if it is a new one. */
  run(untilWork: number, bound: number): Schedule | undefined {
    const { graph } = this;
    let best: Schedule | undefined;
    while (this.home && this.work < untilWork && this.shortest > bound) {
      if (this.shakesLeft === 0 && graph.makespan < this.shortestOfTrip) {
        [this.shortestOfTrip, this.lastGain] = [graph.makespan, this.moves];
        if (graph.makespan <= this.shortest * DRIFT) this.bestOfTrip = graph.schedule(this.home);
        if (graph.makespan < this.shortest) [this.shortest, best] = [graph.makespan, this.bestOfTrip];
      }
      const move = this.choose();
      this.moves++;
      this.judged += 20;
      if (move) this.make(move);
      else this.failures++;
      this.shakesLeft = Math.max(0, this.shakesLeft - 1);
      if (!move || this.moves - this.lastGain > PATIENCE) {
        this.home = this.bestOfTrip ?? this.home;
        this.goHome(SHAKES);
      }
    }
    return best;
  }

  private goHome(shakes: number): void {
    if (this.home) this.graph.load(this.home);
    if (!this.graph.evaluate()) this.home = undefined;
    [this.bestOfTrip, this.shortestOfTrip, this.lastGain, this.shakesLeft] = [undefined, Infinity, this.moves, shakes];
  }

  private blocks(): number[][] {
    const { graph } = this;
    const blocks: number[][] = [];
    let block: number[] = [];
    for (const hold of graph.criticalHolds(this.random).reverse()) {
      const before = graph.previous[hold];
      if (!graph.isMovable(hold) || !graph.isMovable(before)) continue;
      if (block[block.length - 1] !== before) {
        block = [before];
        blocks.push(block);
      }
      block.push(hold);
    }
    return blocks;
  }

  private choose(): Move | undefined {
    const { graph, random, ready, remaining } = this;
    let [best, anyMove]: (Move | undefined)[] = [];
    let [least, ties, seen] = [Infinity, 0, 0];
    const consider = (block: number[], from: number, to: number): void => {
      if (Math.abs(from - to) > LONGEST_JUMP || !this.isSafe(block, from, to)) return;
      if (random() * ++seen < 1) anyMove = { block, from, to };
      const estimate = this.estimate(block, from, to);
      if (estimate > least || (estimate >= this.shortestOfTrip && this.isForbidden(block, from, to))) return;
      if (estimate < least) [least, ties] = [estimate, 0];
      if (random() * ++ties < 1) best = { block, from, to };
    };
    for (const block of this.blocks()) {
      for (const hold of block) {
        ready[hold] = graph.readyAt(hold);
        remaining[hold] = graph.remainingAfter(hold);
      }
      const last = block.length - 1;
      for (let index = 0; index < last; index++) consider(block, index, last);
      for (let index = last > 1 ? 1 : 2; index <= last; index++) consider(block, index, 0);
      for (let index = 2; index < last; index++) consider(block, 0, index);
      for (let index = 1; index < last - 1; index++) consider(block, last, index);
    }
    return this.shakesLeft > 0 ? anyMove : (best ?? anyMove);
  }

  /** Whether heads and tails show that the jump cannot pass a task that depends on it. Neighbours are always tried. */
  private isSafe(block: readonly number[], from: number, to: number): boolean {
    const { head, tail, takenAt, length } = this.graph;
    if (Math.abs(from - to) === 1) return true;
    if (from < to) return tail[takenAt[block[to]]] >= this.remaining[block[from]];
    return head[takenAt[block[to]]] + length[block[to]] >= this.ready[block[from]];
  }

  /** The longest path through the holds that the move shifts. */
  private estimate(block: readonly number[], from: number, to: number): number {
    const { graph, begins } = this;
    const low = Math.min(from, to);
    const high = Math.max(from, to);
    const shift = from < to ? 1 : -1;
    let time = graph.laneFreeAt(block[low]);
    for (let index = low; index <= high; index++) {
      const hold = block[index === to ? from : index + shift];
      begins[index - low] = time = Math.max(time, this.ready[hold]);
      time += graph.length[hold];
    }
    const follower = graph.next[block[high]];
    let ticks = follower === NONE ? 0 : graph.tail[graph.takenAt[follower]];
    let longest = 0;
    for (let index = high; index >= low; index--) {
      const hold = block[index === to ? from : index + shift];
      ticks = Math.max(ticks, this.remaining[hold]) + graph.length[hold];
      longest = Math.max(longest, begins[index - low] + ticks);
    }
    this.judged += high - low + 2;
    return longest;
  }

  private pair(first: number, second: number): number {
    return (Math.imul(first, 509) + second) & (TABLE_SIZE - 1);
  }

  private isForbidden(block: readonly number[], from: number, to: number): boolean {
    for (let index = from + 1; index <= to; index++)
      if (this.forbiddenUntil[this.pair(block[index], block[from])] > this.moves) return true;
    for (let index = to; index < from; index++)
      if (this.forbiddenUntil[this.pair(block[from], block[index])] > this.moves) return true;
    return false;
  }

  private make({ block, from, to }: Move): void {
    const { graph } = this;
    const [hold, target] = [block[from], block[to]];
    const [before, after] = [graph.previous[hold], graph.next[hold]];
    if (from < to) graph.move(hold, target, graph.next[target]);
    else graph.move(hold, graph.previous[target], target);
    const isValid = graph.evaluate();
    // A move that worked may not be undone for a while, and one that failed may not be tried.
    const until = this.moves + (isValid ? 1 : 4) * (LEAST_TENURE + below(TENURE_SPREAD, this.random));
    for (let index = Math.min(from, to); index <= Math.max(from, to); index++) {
      const isNowAfter = from < to === isValid;
      this.forbiddenUntil[isNowAfter ? this.pair(hold, block[index]) : this.pair(block[index], hold)] = until;
    }
    if (isValid) return;
    this.failures++;
    graph.move(hold, before, after);
    graph.evaluate();
  }
}
