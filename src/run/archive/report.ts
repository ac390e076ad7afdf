// A run's history, in the forms that people and programs are given.
import type { Booking, RunResult, RunSummary, TimelineStep } from "../events.ts";
import type { History } from "../journal/history.ts";

export function resultOf(summary: RunSummary, history: History): RunResult {
  const { ending, output, doneCount: done, lastEvent, firstPlannedEnd: planned, diagnostics, questions } = history;
  const isOver = summary.status !== "running" && summary.status !== "paused" && summary.status !== "interrupted";
  const seconds = lastEvent?.time ?? 0;
  return {
    ...summary,
    message: ending?.message,
    output,
    done,
    seconds,
    planned,
    diagnostics,
    questions: isOver ? [] : [...questions.values()],
  };
}

export function stepOf({ key, device, order, start }: Booking & { start: number }, end: number): TimelineStep {
  return { key, device, action: order.action, labware: order.labware, start, end };
}
