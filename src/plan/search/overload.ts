// Proves a protocol impossible where many windows open at one moment and a device cannot serve them all in time.
// The complete search would find the same, but only after trying every order of the plates.
import { formatDuration } from "../../trace/text/quantities.ts";
import { type Hold, type Lag, listFor, NEVER, ORIGIN, type Problem, TICKS_PER_SECOND } from "../model/problem.ts";
import { explain, Infeasible } from "../refusal.ts";

/** Fewer windows than this are left to the complete search, which names each. */
const MANY = 4;

/** For each set of lanes, the holds that begin after `anchor` ends and before one of its windows closes, most pressing first. */
function holdsInWindows({ tasks }: Problem, anchor: number): Iterable<{ hold: Hold; window: Lag }[]> {
  const windows = tasks[anchor].lagsIn.filter(({ from }) => from > anchor).sort((a, b) => b.ticks - a.ticks);
  if (windows.length < MANY) return [];
  const followers = new Set(tasks[anchor].lagsOut.flatMap(({ to, isOrder }) => (isOrder ? to : [])));
  const [groups, seen] = [new Map<Hold["lanes"], { hold: Hold; window: Lag }[]>(), new Set<number>()];
  for (const window of windows) {
    const predecessors = tasks[window.from].lagsIn.flatMap(({ from, isOrder }) => (isOrder ? from : []));
    for (const task of [window.from, ...predecessors]) {
      if (seen.has(task) || task === ORIGIN || (anchor !== ORIGIN && !followers.has(task))) continue;
      seen.add(task);
      for (const hold of tasks[task].takes) if (hold.last !== NEVER) listFor(groups, hold.lanes).push({ hold, window });
    }
  }
  return groups.values();
}

/** When the last of some holds begins, all but one on each lane must be over. Throws `Infeasible`. */
export function checkOverload(problem: Problem): void {
  for (const [anchor, { duration }] of problem.tasks.entries()) {
    for (const group of holdsInWindows(problem, anchor)) {
      let [total, longest] = [0, 0];
      for (const [index, { hold, window }] of group.entries()) {
        [total, longest] = [total + hold.length, Math.max(longest, hold.length)];
        if (total / hold.lanes.length - longest <= -window.ticks - duration) continue;
        const crowd = group.slice(0, index + 1);
        const facts = explain(
          problem,
          crowd.map((one) => one.window),
          crowd.map((one) => one.hold),
        ).clashes;
        const need = formatDuration(total / TICKS_PER_SECOND);
        const message = `${crowd.length} such uses take ${need} in all, which does not fit in those windows`;
        throw new Infeasible([...facts, { message, at: facts[facts.length - 1].at }]);
      }
    }
  }
}
