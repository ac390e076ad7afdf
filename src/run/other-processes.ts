// Other processes steer a run, and see its plan, through the journal.
import type { Recorder } from "./journal/recorder.ts";
import type { Run, RunRequest } from "./run.ts";
import type { Agenda } from "./schedule/agenda.ts";
import type { Scheduler } from "./schedule/scheduler.ts";
import { requestSchema } from "./schema.ts";

const POLL_MS = 200;

function obeyRequests(run: Run, { journal }: Recorder): void {
  let requests: unknown[] = [];
  try {
    requests = journal.takeRequests(run.id);
  } catch {
    // The journal is busy, and will be asked again.
  }
  for (const request of requests) {
    try {
      run.steer(requestSchema.parse(request) as RunRequest);
    } catch {
      // Its sender checked it, so the question has changed since. The requests behind it still count.
    }
  }
}

function publishPlan(run: Run, { journal, history }: Recorder): void {
  try {
    journal.setOutlook(run.id, { after: history.lastEvent?.number ?? 0, steps: run.planned() });
  } catch {
    // It is only for show, so the run goes on without it.
  }
}

/** Returns the way to stop. */
export function keepInTouch(run: Run, recorder: Recorder, scheduler: Scheduler): () => void {
  let published: Agenda | undefined;
  const publishIfNew = (): void => {
    if (!scheduler.agenda || scheduler.agenda === published) return;
    published = scheduler.agenda;
    publishPlan(run, recorder);
  };
  publishIfNew();
  const poll = setInterval(() => {
    obeyRequests(run, recorder);
    publishIfNew();
  }, POLL_MS);
  return () => clearInterval(poll);
}
