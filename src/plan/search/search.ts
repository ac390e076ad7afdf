// The whole search: a first schedule, then better ones. It is a generator, so that its caller keeps the clock.
// Nothing in here depends on time; the shares and the patience are counted in work.
import { batchesOf, runsInBatches } from "../model/batches.ts";
import { problemOf } from "../model/holds.ts";
import type { Problem } from "../model/problem.ts";
import type { Work } from "../model/steps.ts";
import { Infeasible } from "../refusal.ts";
import type { Workcell } from "../workcell.ts";
import { lowerBound } from "./bound.ts";
import { Exhaustive } from "./exhaustive.ts";
import { networkOf } from "./network.ts";
import { checkOverload } from "./overload.ts";
import { type Random, seededRandom } from "./random.ts";
import { Reorder } from "./reorder.ts";
import { compareScores, type Solution, solutionOf } from "./score.ts";
import { Tabu } from "./tabu.ts";

/** Work is counted in nodes that the tabu search visits. The other searches take this much longer for each task. */
const TASK_WORK = 12;
const SLICE = 200_000;
/** The search ends after this much work without a gain, for each pair of holds, but no more than `LONGEST_LULL`. */
const LULL_PER_PAIR = 4000;
const LONGEST_LULL = 100_000_000;

export class Search {
  best: Solution | undefined;
  readonly bound: number;
  private readonly relaxed: Problem;
  private readonly earliest: Float64Array;
  private readonly random: Random;
  private reorder: Reorder | undefined;

  /** Throws `Infeasible`, as `run` does. */
  constructor(
    private readonly work: Work,
    private readonly workcell: Workcell,
    seed: number,
    private readonly patience: number,
  ) {
    this.relaxed = problemOf(work, workcell);
    this.earliest = networkOf(this.relaxed).start;
    checkOverload(this.relaxed);
    this.bound = lowerBound(this.relaxed, this.earliest);
    this.random = seededRandom(seed);
  }

  get isOptimal(): boolean {
    const { best } = this;
    if (!best || best.makespan > this.bound) return false;
    const { tasks, waits } = best.problem;
    const isUnhindered = (task: number): boolean =>
      tasks[task].urgency === best.score.length - 1 || best.schedule.start[task] === this.earliest[task];
    const isUrgentFirst =
      best.score.length === 1 || (best.problem === this.relaxed && [...tasks.keys()].every(isUnhindered));
    return isUrgentFirst && best.waitCost === 0 && waits.every(({ rate }) => rate >= 0);
  }

  *run(): Generator<void> {
    const isBatched = this.workcell.stations.some(runsInBatches);
    yield* isBatched ? this.startInBatches() : this.start();
    if (!this.isOptimal) yield;
    yield* this.improve();
  }

  private offer(solution: Solution | undefined, source = this.reorder): boolean {
    if (!solution || (this.best && compareScores(solution.score, this.best.score) >= 0)) return false;
    [this.best, this.reorder] = [solution, source];
    return true;
  }

  /** Takes turns between construction and the complete search, and gives up after `rounds`. */
  private *solve(problem: Problem, earliest: Float64Array, rounds: number): Generator<void> {
    const reorder = new Reorder(problem, earliest, this.random);
    let exhaustive: Exhaustive | undefined;
    for (let round = 0; round < rounds; round++) {
      let solution = reorder.construct();
      if (!solution) {
        yield;
        exhaustive ??= new Exhaustive(problem);
      }
      while (exhaustive && !solution && exhaustive.work < reorder.work) {
        const schedule = exhaustive.run(exhaustive.work + SLICE / TASK_WORK);
        solution = schedule && solutionOf(problem, schedule);
        if (!solution) yield;
      }
      if (solution) return void this.offer(solution, reorder);
    }
  }

  private start(): Generator<void> {
    return this.solve(this.relaxed, this.earliest, Infinity);
  }

  /** Tries full batches and small ones, and others by lot while neither works. One that fails proves nothing. */
  private *startInBatches(): Generator<void> {
    let proof: Exhaustive | undefined;
    for (let round = 0; round < 2 || !this.best; round++) {
      const [fullness, lots] = round < 2 ? [1 - round, undefined] : [this.random(), this.random];
      const batches = batchesOf(this.work.steps, this.workcell.stations, fullness, lots);
      try {
        const problem = batches && problemOf(this.work, this.workcell, batches);
        if (problem) yield* this.solve(problem, networkOf(problem).start, 4 + round);
      } catch (error) {
        if (!(error instanceof Infeasible)) throw error;
      }
      if (!this.best) {
        proof ??= new Exhaustive(this.relaxed);
        proof.run(proof.work + SLICE / TASK_WORK);
      }
      if (round > 0 || this.best) yield;
    }
  }

  private *improve(): Generator<void> {
    const { best: first, reorder } = this;
    if (!first || !reorder || this.isOptimal) return;
    const { problem } = first;
    const tabu = new Tabu(problem, this.random);
    tabu.load(first.schedule);
    // The tabu search sees only the makespan, and keeps each hold on its lane.
    const seesAll =
      first.score.length === 1 && problem.waits.length === 0 && problem.holds.every(({ lanes }) => lanes.length === 1);
    const lull = this.patience * Math.min(LONGEST_LULL, LULL_PER_PAIR * (problem.holds.length + 1) ** 2);
    const slice = Math.min(SLICE, lull / 8);
    let [bestBuilt, spent, lastGain, owed] = [first, 0, 0, 0];
    while (!this.isOptimal && spent - lastGain < lull) {
      const share = Math.min(seesAll ? 0.95 : 0.5, Math.max(0.1, tabu.successRate ** 4));
      const schedule = tabu.run(tabu.work + share * slice, this.bound);
      if (this.offer(schedule && reorder.tighten(solutionOf(problem, schedule)))) lastGain = spent;
      for (owed += (1 - share) * slice; owed > 0 && !this.isOptimal; ) {
        const before = reorder.work;
        const built = reorder.improve();
        owed -= TASK_WORK * (reorder.work - before);
        if (!built || compareScores(built.score, bestBuilt.score) >= 0) continue;
        bestBuilt = built;
        if (this.offer(built)) lastGain = spent;
        if (share < 0.9 || built.makespan < tabu.shortest) tabu.load(built.schedule);
      }
      spent += slice;
      if (!this.isOptimal) yield;
    }
  }
}
