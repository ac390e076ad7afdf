// A run's journal as server-sent events. Each is read from the journal when the client is ready for it, so a slow
// client costs no memory, and none is missed or sent twice.
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { isGoing, type RunStatus } from "../../run/events.ts";
import type { Journal } from "../../run/journal/journal.ts";
import { Discretion } from "./discretion.ts";

const EVENTS_PER_WRITE = 200;
const POLL_MS = 100;
/** A killed process writes no last event, so its lock is looked at this often. */
const STATUS_MS = 1000;
/** Well below the minute after which proxies drop a silent connection. */
const HEARTBEAT_MS = 10_000;

/** Ends when the run does, with an `end` event, or without one when `isOver` says that the server or the client is leaving. */
export async function* eventStream(
  journal: Journal,
  id: string,
  after: number,
  isOver: () => boolean,
): AsyncGenerator<string> {
  let [last, lastWrite, lastLook] = [after, performance.now(), -Infinity];
  let status: RunStatus = "running";
  let discretion = Discretion.of(journal.setup(id));
  yield "retry: 1000\n\n";
  for (;;) {
    // The status comes first: all that happened before a run ended is then in what is read next.
    const isLeaving = isOver();
    if (isLeaving || performance.now() - lastLook >= STATUS_MS)
      [status, lastLook] = [journal.summary(id)?.status ?? "interrupted", performance.now()];
    const events = journal.eventsAfter(id, last, EVENTS_PER_WRITE);
    if (events.some(({ type }) => type === "resumed")) discretion = Discretion.of(journal.setup(id));
    if (events.length > 0) {
      last += events.length;
      yield events.map((event) => `id: ${event.number}\ndata: ${JSON.stringify(discretion.event(event))}\n\n`).join("");
      lastWrite = performance.now();
      if (!isGoing(status) || events.at(-1)?.type === "ended") lastLook = -Infinity;
    } else if (!isGoing(status)) return yield `event: end\ndata: ${JSON.stringify({ status })}\n\n`;
    else if (isLeaving) return;
    else if (performance.now() - lastWrite >= HEARTBEAT_MS) {
      yield ": still here\n\n";
      lastWrite = performance.now();
    }
    await (isLeaving || lastLook === -Infinity || events.length === EVENTS_PER_WRITE ? setImmediate() : sleep(POLL_MS));
  }
}
