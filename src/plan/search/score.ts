// What makes one schedule better than another.
import { byStart, type Lag, ORIGIN, type Problem, type Schedule } from "../model/problem.ts";

/** A group of tasks is put off only if it has no more members than this, which keeps the work linear. */
const LARGEST_GROUP = 64;

export interface Solution {
  readonly problem: Problem;
  readonly schedule: Schedule;
  readonly makespan: number;
  /** In ticks, each weighted by its `wait_cost`. */
  readonly waitCost: number;
  /** Lower is better, and earlier entries count first: when each more urgent priority ends, then makespan plus wait cost. */
  readonly score: readonly number[];
}

export function compareScores(a: readonly number[], b: readonly number[]): number {
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return a[index] - b[index];
  return 0;
}

/** For each urgency, when the last task that is at least as urgent ends. */
function finishesOf({ tasks, urgencies }: Problem, start: Float64Array): number[] {
  const finishes = new Array<number>(urgencies).fill(0);
  for (let task = 0; task < tasks.length; task++) {
    const { urgency, duration } = tasks[task];
    finishes[urgency] = Math.max(finishes[urgency], start[task] + duration);
  }
  for (let urgency = 1; urgency < urgencies; urgency++)
    finishes[urgency] = Math.max(finishes[urgency], finishes[urgency - 1]);
  return finishes;
}

/** Starts tasks later where that makes a costly wait shorter and nothing end later. Every lane keeps its order. */
function shortenWaits(problem: Problem, schedule: Schedule, finishes: readonly number[]): Schedule {
  const { tasks } = problem;
  const start = schedule.start.slice();
  const gains = new Float64Array(tasks.length);
  for (const { from, to, rate } of problem.waits) {
    gains[from] += rate;
    gains[to] -= rate;
  }
  const followers: Pick<Lag, "to" | "ticks">[][] = tasks.map(({ lagsOut }) => [...lagsOut]);
  const lastFreed = new Int32Array(problem.lanes.length);
  for (const task of schedule.order) {
    for (const { index, last } of tasks[task].takes) {
      const previous = lastFreed[schedule.laneOfHold[index]];
      if (previous !== ORIGIN) followers[previous].push({ to: task, ticks: tasks[previous].duration });
      lastFreed[schedule.laneOfHold[index]] = last;
    }
  }
  const slack = (from: number, { to, ticks }: Pick<Lag, "to" | "ticks">): number => start[to] - start[from] - ticks;
  /** Together with all that it would push. */
  const putOff = (first: number): boolean => {
    const group = new Set([first]);
    let [gain, room] = [0, Infinity];
    for (const task of group) {
      if (task === ORIGIN || group.size > LARGEST_GROUP) return false;
      gain += gains[task];
      room = Math.min(room, finishes[tasks[task].urgency] - start[task] - tasks[task].duration);
      for (const lag of followers[task]) if (slack(task, lag) === 0) group.add(lag.to);
    }
    if (gain <= 0 || room === 0) return false;
    for (const task of group)
      for (const lag of followers[task]) if (!group.has(lag.to)) room = Math.min(room, slack(task, lag));
    for (const task of group) start[task] += room;
    return true;
  };
  for (const task of schedule.order.toReversed())
    for (let round = 0; gains[task] > 0 && round < LARGEST_GROUP && putOff(task); round++);
  return { ...schedule, start, order: byStart(schedule.order, start) };
}

export function solutionOf(problem: Problem, earliest: Schedule): Solution {
  const finishes = finishesOf(problem, earliest.start);
  const schedule = problem.waits.length > 0 ? shortenWaits(problem, earliest, finishes) : earliest;
  const { start } = schedule;
  const waitCost = problem.waits.reduce(
    (sum, { from, to, offset, rate }) => sum + rate * (start[to] - start[from] + offset),
    0,
  );
  const makespan = finishes[finishes.length - 1];
  return { problem, schedule, makespan, waitCost, score: [...finishes.slice(0, -1), makespan + waitCost] };
}
