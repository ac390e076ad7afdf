import type { Diagnostic } from "../../common/diagnostic.ts";
import { formatDuration } from "../../trace/text/quantities.ts";
import type { Attempt, History } from "../journal/history.ts";
import type { Tie } from "../protocol/steps.ts";
import type { Worklist } from "../protocol/worklist.ts";

/** "Directly" leaves time for the moves that must come between. */
function transportBefore(key: string, from: string | undefined, worklist: Worklist, history: History): number {
  const opened = history.attempts.get(from ?? "")?.start ?? 0;
  const times = (worklist.step(key)?.after ?? []).map((earlier) => {
    const move = earlier === from ? undefined : history.attempts.get(earlier);
    if (!move?.to || move.start < opened) return 0;
    return (move.end ?? move.start) - move.start + transportBefore(earlier, from, worklist, history);
  });
  return times.reduce((a, b) => Math.max(a, b), 0);
}

/** The maximum waits that were missed by the time at which this attempt started, or ended. */
export function missedWaits(attempt: Attempt, worklist: Worklist, history: History, tolerance: number): Diagnostic[] {
  const edge = attempt.end === undefined ? "start" : "end";
  return worklist.tiesTo(attempt.key).flatMap(({ constraint, from }: Tie) => {
    const { kind, fromEdge = "end", toEdge = "start", at } = constraint;
    if ((kind !== "max_wait" && kind !== "direct_after") || toEdge !== edge) return [];
    const opener = history.attempts.get(from ?? "");
    const gap = (attempt[edge] ?? 0) - (from === undefined ? 0 : (opener?.[fromEdge] ?? Infinity));
    const most = "seconds" in constraint ? constraint.seconds : transportBefore(attempt.key, from, worklist, history);
    if (gap <= most + tolerance) return [];
    const [what, since] = [
      `${attempt.order.action} (${attempt.key})`,
      opener ? `${opener.order.action} (${from})` : "the start",
    ];
    const rule = kind === "max_wait" ? `the max_wait is ${formatDuration(most)}` : "it should have followed directly";
    return [
      {
        severity: "warning",
        code: "missed-wait",
        message: `${what} ${edge}ed ${formatDuration(gap)} after ${since}, but ${rule}`,
        at,
      },
    ];
  });
}
