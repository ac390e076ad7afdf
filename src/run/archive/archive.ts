// Runs as the journal has them: listing, exporting, and word to one that another process is running.
import type { Job } from "../../../sandbox/messages.ts";
import type { LiveReading, Recording } from "../../common/settings.ts";
import type { Params } from "../../lab/records.ts";
import type { Implementation } from "../../trace/trace.ts";
import { faultInAnswer } from "../desk.ts";
import { RunRefusedError } from "../errors.ts";
import { type Booking, RUN_FORMAT, type RunEvent, type RunResult, type RunSummary } from "../events.ts";
import { bookingOf, History } from "../journal/history.ts";
import { Journal } from "../journal/journal.ts";
import type { RunRequest } from "../run.ts";
import { findRun, type StoreOptions } from "../start.ts";
import { resultOf } from "./report.ts";

export interface ExportedCommand extends Booking {
  start: number;
  /** Absent where the outcome is unknown. */
  end?: number;
  reading?: LiveReading;
  by?: "hand" | "skipping";
}

export interface RunExport extends RunResult {
  format: typeof RUN_FORMAT;
  /** In the order in which they were first sent. */
  commands: ExportedCommand[];
  /** The whole journal, with each question and answer. */
  events: RunEvent[];
  /** The dry run's, and what each device said of itself. Drivers' settings may hold secrets, and are left out. */
  implementation: Partial<Implementation> & { devices: { name: string; driver: string; identity: Params }[] };
  /** What `replay` needs. Absent where the commands came cell by cell. */
  sources?: { job: Job; files: Recording["answers"] };
}

function withRun<Result>(
  id: string,
  { store }: StoreOptions,
  use: (journal: Journal, summary: RunSummary) => Result,
): Result {
  const [journal, summary] = findRun(id, store);
  try {
    return use(journal, summary);
  } finally {
    journal.close();
  }
}

/** The newest first. */
export function listRuns({ store }: StoreOptions = {}): RunSummary[] {
  if (!Journal.existsIn(store)) return [];
  const journal = new Journal(store);
  try {
    return journal.list();
  } finally {
    journal.close();
  }
}

export const runResult = (id: string, options: StoreOptions = {}): RunResult =>
  withRun(id, options, (journal, summary) => resultOf(summary, new History(journal.events(id))));

/** All that it says of what happened is taken from the events as `edit` gives them. */
export const exportRun = (id: string, options: StoreOptions = {}, edit = (event: RunEvent) => event): RunExport =>
  withRun(id, options, (journal, summary) => {
    const [events, { protocol }] = [Array.from(journal.events(id), edit), journal.setup(id)];
    const history = new History(events);
    const met = events.flatMap((event) =>
      event.type === "connected" ? [{ name: event.device, driver: event.driver, identity: event.identity }] : [],
    );
    return {
      format: RUN_FORMAT,
      ...resultOf(summary, history),
      commands: [...history.attempts.values()].map((attempt) => {
        const { start, end, reading, by } = attempt;
        return { ...bookingOf(attempt), start, end, reading, by };
      }),
      events,
      // An instrument that was exchanged before a resume is listed beside the first.
      implementation: {
        ...protocol?.implementation,
        devices: [...new Map(met.map((one) => [JSON.stringify(one), one])).values()],
      },
      sources: protocol && { job: protocol.job, files: journal.fileAnswers(id) },
    };
  });

/** Steers a run that any process on this computer is running. It takes effect within a moment. */
export function steerRun(id: string, request: RunRequest, options: StoreOptions = {}): void {
  withRun(id, options, (journal, { status }) => {
    if (status !== "running" && status !== "paused")
      throw new RunRefusedError(
        "faulty",
        `the run ${id} is ${status}${status === "interrupted" ? `; lpdl resume ${id} goes on with it` : ""}`,
      );
    if ("subject" in request) {
      const question = new History(journal.events(id)).questions.get(request.subject);
      const fault = question ? faultInAnswer(question, request.answer) : `nothing is asked about ${request.subject}`;
      if (fault) throw new RunRefusedError("usage", fault);
    }
    journal.request(id, request);
  });
}
