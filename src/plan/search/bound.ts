// A time that no plan can beat.
import { type Hold, listFor, NEVER, type Problem } from "../model/problem.ts";

/** For each task, the least time from its start to the end of the run. */
export function tailsOf({ tasks }: Problem): Float64Array {
  const tails = Float64Array.from(tasks, ({ duration }) => duration);
  for (let task = tasks.length - 1; task >= 0; task--)
    for (const { to, ticks } of tasks[task].lagsOut)
      if (to > task) tails[task] = Math.max(tails[task], ticks + tails[to]);
  return tails;
}

interface Load {
  readonly before: number;
  readonly length: number;
  readonly after: number;
}

/** The holds that cannot begin before some time must all fit on the lanes after it. */
function loadBound(loads: Load[], lanes: number): number {
  let [bound, total, leastAfter] = [0, 0, Infinity];
  for (const { before, length, after } of loads.sort((a, b) => b.before - a.before)) {
    total += length;
    leastAfter = Math.min(leastAfter, after);
    bound = Math.max(bound, before + Math.ceil(total / lanes) + leastAfter);
  }
  return bound;
}

/** Of the `turns * lanes + 1` longest holds, one lane gets `turns + 1`. Six equal plates in four places take two turns. */
function turnsBound(loads: Load[], lanes: number): number {
  const sums = [0];
  let [bound, leastBefore, leastAfter] = [0, Infinity, Infinity];
  for (const [index, { before, length, after }] of loads.sort((a, b) => b.length - a.length).entries()) {
    sums.push(sums[index] + length);
    [leastBefore, leastAfter] = [Math.min(leastBefore, before), Math.min(leastAfter, after)];
    const shortest = sums[index + 1] - sums[index - Math.floor(index / lanes)];
    bound = Math.max(bound, leastBefore + shortest + leastAfter);
  }
  return bound;
}

/** The longest chain of steps, or the work of the busiest device or pool with what must come before and after. */
export function lowerBound(problem: Problem, earliest: Float64Array): number {
  const { tasks } = problem;
  const tails = tailsOf(problem);
  let bound = earliest.reduce((most, start, task) => Math.max(most, start + tails[task]), 0);
  const groups = new Map<Hold["lanes"], Load[]>();
  for (const { first, last, length, lanes } of problem.holds) {
    if (last !== NEVER)
      listFor(groups, lanes).push({ before: earliest[first], length, after: tails[last] - tasks[last].duration });
  }
  const startingWith = new Map<number, Hold["lanes"][]>();
  for (const lanes of groups.keys()) listFor(startingWith, lanes[0]).push(lanes);
  for (const lanes of groups.keys()) {
    const own = new Set(lanes);
    const within = lanes
      .flatMap((lane) => startingWith.get(lane) ?? [])
      .filter((other) => other.every((lane) => own.has(lane)));
    const loads = within.flatMap((other) => groups.get(other) ?? []);
    const mirrored = loads.map(({ before, length, after }) => ({ before: after, length, after: before }));
    bound = Math.max(
      bound,
      loadBound(loads, lanes.length),
      loadBound(mirrored, lanes.length),
      turnsBound(loads, lanes.length),
    );
  }
  return bound;
}
