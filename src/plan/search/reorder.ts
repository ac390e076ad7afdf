// Builds schedules from an order of goals, and searches among those orders. This is what gains most where plates
// block each other or have tight windows, since every order that it tries is repaired into a valid schedule.
import { listFor, ORIGIN, type Problem } from "../model/problem.ts";
import { tailsOf } from "./bound.ts";
import { below, type Random, shuffled } from "./random.ts";
import { compareScores, type Solution, solutionOf } from "./score.ts";
import { Sequencer } from "./sequence.ts";
import { Timetabler } from "./timetable.ts";

/** A change is kept if it is no worse than the current order, or than the one of this many changes ago. */
const MEMORY = 40;
const PLACEMENTS_PER_TASK = 150;

/**
 * For each piece of labware, the tasks after which it can rest: it blocks no one and no window is open.
 * Pieces with a deadline from the start of the run come first.
 */
function restsOf({ tasks }: Problem): number[][] {
  const [jobs, windowEnds] = [new Map<unknown, number[]>(), new Map<unknown, number>()];
  const deadlines = new Map<unknown, number>();
  for (let task = 1; task < tasks.length; task++) {
    const { steps, takes, lagsIn, lagsOut } = tasks[task];
    const job = steps[0].pieces[0] ?? steps[0].stations;
    const windowEnd = lagsIn.reduce((last, { from }) => Math.max(last, from), windowEnds.get(job) ?? 0);
    windowEnds.set(job, windowEnd);
    for (const { to, ticks } of lagsOut) if (to === ORIGIN && !deadlines.has(job)) deadlines.set(job, -ticks);
    const rests =
      steps[0].command.move && windowEnd <= task && takes.every(({ stay, lanes }) => !stay || lanes.length > 1);
    if (rests || !lagsOut.some(({ isOrder }) => isOrder)) listFor(jobs, job).push(task);
  }
  const deadlineOf = (job: unknown): number => deadlines.get(job) ?? Number.MAX_VALUE;
  return [...jobs].sort(([a], [b]) => deadlineOf(a) - deadlineOf(b)).map(([, goals]) => goals);
}

export class Reorder {
  private readonly sequencer: Sequencer;
  private readonly timetabler: Timetabler;
  private readonly jobs: number[][];
  private readonly jobOfGoal = new Map<number, number[]>();
  private readonly horizon: number;
  private goals: number[] = [];
  private score: readonly number[] | undefined;
  private readonly memory: (readonly number[])[] = [];
  private attempts = 0;
  private changes = 0;
  private isThorough = false;

  constructor(
    readonly problem: Problem,
    private readonly earliest: Float64Array,
    private readonly random: Random,
  ) {
    this.sequencer = new Sequencer(problem);
    this.timetabler = new Timetabler(problem, earliest);
    this.jobs = restsOf(problem);
    for (const job of this.jobs) for (const goal of job) this.jobOfGoal.set(goal, job);
    const longest = problem.tasks.map(({ duration, lagsOut }) =>
      lagsOut.reduce((most, { ticks }) => Math.max(most, ticks), duration),
    );
    this.horizon = 2 * longest.reduce((sum, ticks) => sum + ticks, 0);
  }

  /** Tasks handled so far. */
  get work(): number {
    return this.timetabler.work + (this.attempts + this.changes) * this.problem.tasks.length;
  }

  /** Tries the next of some rules of thumb, and after those, orders drawn by lot. */
  construct(): Solution | undefined {
    const attempt = this.attempts++;
    const goals = this.byUrgency(this.orderNumber(attempt), attempt);
    const isThorough = this.score ? this.isThorough : attempt % 2 === 1;
    const solution = this.build(goals, this.horizon, isThorough);
    if (solution && (!this.score || compareScores(solution.score, this.score) < 0))
      [this.goals, this.score, this.isThorough] = [goals, solution.score, isThorough];
    return solution;
  }

  /** Tries one change to the current order. */
  improve(): Solution | undefined {
    if (!this.score || this.attempts < 4) return this.construct();
    const slot = this.changes++ % MEMORY;
    const remembered = this.memory[slot] ?? this.score;
    const bar = compareScores(remembered, this.score) > 0 ? remembered : this.score;
    const goals = this.changed();
    const isPlain = bar.length === 1 && this.problem.waits.length === 0;
    const solution = this.build(goals, isPlain ? bar[0] : this.horizon, this.isThorough);
    if (solution && compareScores(solution.score, bar) <= 0) [this.goals, this.score] = [goals, solution.score];
    this.memory[slot] = this.score;
    return solution;
  }

  /** Lets each task take the earliest gap that it can, which also closes the idle times that set no makespan. */
  tighten(loose: Solution): Solution {
    const effort = { placements: 4 * this.problem.tasks.length, latestEnd: loose.makespan, isThorough: true };
    const schedule = this.timetabler.run(loose.schedule, effort);
    const tight = schedule && solutionOf(this.problem, schedule);
    return tight && compareScores(tight.score, loose.score) <= 0 ? tight : loose;
  }

  private build(goals: readonly number[], latestEnd: number, isThorough: boolean): Solution | undefined {
    const sequence = this.sequencer.run(goals);
    const placements = PLACEMENTS_PER_TASK * this.problem.tasks.length;
    const schedule = sequence && this.timetabler.run(sequence, { placements, latestEnd, isThorough });
    return schedule && solutionOf(this.problem, schedule);
  }

  private orderNumber(attempt: number): number[] {
    const { jobs, earliest, random } = this;
    if (attempt === 0) return jobs.flat();
    if (attempt === 1) return jobs.flat().sort((a, b) => earliest[a] - earliest[b]);
    if (attempt === 2) return jobs.toSorted((a, b) => earliest[b[b.length - 1]] - earliest[a[a.length - 1]]).flat();
    if (attempt > 3) return attempt % 3 === 0 ? shuffled(jobs.flat(), random) : shuffled(jobs, random).flat();
    const tails = tailsOf(this.problem);
    return jobs.flat().sort((a, b) => tails[b] - tails[a]);
  }

  /** Priorities give way where they may be what stands in the way of any plan. */
  private byUrgency(goals: number[], attempt: number): number[] {
    const { tasks } = this.problem;
    return attempt > 3 ? goals : goals.sort((a, b) => tasks[a].urgency - tasks[b].urgency);
  }

  /** Moves one goal or all of one job's, or lets two jobs change places. */
  private changed(): number[] {
    const { goals, random } = this;
    const [from, kind] = [below(goals.length, random), random()];
    const reach = random() < 0.5 ? goals.length : 2 * Math.ceil(Math.sqrt(goals.length));
    const to = (from + goals.length + below(reach, random) - (reach >> 1)) % goals.length;
    const [job, other] = [from, to].map((index) => this.jobOfGoal.get(goals[index]) as number[]);
    if (kind < 0.5 || job === other) return goals.toSpliced(from, 1).toSpliced(to, 0, goals[from]);
    if (kind < 0.75) {
      const rest = goals.filter((goal) => this.jobOfGoal.get(goal) !== job);
      return [...rest.slice(0, to), ...job, ...rest.slice(to)];
    }
    const partners = new Map<number, number>();
    for (let index = 0; index < Math.min(job.length, other.length); index++)
      partners.set(job[index], other[index]).set(other[index], job[index]);
    return goals.map((goal) => partners.get(goal) ?? goal);
  }
}
