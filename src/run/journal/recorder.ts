// The one way in which anything happens in a run: into the journal first, and then to its history and its listeners.

import type { Diagnostic } from "../../common/diagnostic.ts";
import { messageOf } from "../../common/errors.ts";
import type { Clock } from "../../drivers/driver.ts";
import type { Ending, Happening, RunEvent } from "../events.ts";
import type { History } from "./history.ts";
import type { Journal } from "./journal.ts";

export interface Stop {
  status: Ending;
  message?: string;
  /** Whether the commands under way are cut short. Otherwise they finish. */
  isAtOnce?: boolean;
}

const identityOf = ({ code, message, at }: Diagnostic): string => `${code} ${at.file}:${at.line} ${message}`;

/** The operator's word outranks an interruption, which would leave the run open to a resume. */
const outranks = ({ status }: Stop, { status: earlier }: Stop): boolean =>
  earlier === "interrupted" && (status === "cancelled" || status === "aborted");

export class Recorder {
  readonly listeners = new Set<(event: RunEvent) => void>();
  stopping: Stop | undefined;
  /** Aborted when no more commands will be sent, and when those under way are to be cut short. */
  readonly stopped = new AbortController();
  readonly cutShort = new AbortController();
  /** Wakes the dispatcher. */
  onChange: () => void = () => undefined;
  /** Events that have happened, and that the journal has refused so far. */
  unwritten: RunEvent[] = [];
  /** A driver that was cut short may still be heard from, after the run has ended. */
  isClosed = false;
  private readonly reported: Set<string>;
  /** Events that not every listener has heard. A listener may cause more, and all must hear them in order. */
  private untold: RunEvent[] = [];

  constructor(
    readonly id: string,
    readonly journal: Journal,
    readonly history: History,
    readonly clock: Clock,
  ) {
    this.reported = new Set(history.diagnostics.map(identityOf));
  }

  /** For what has happened, whether or not it can be written. */
  record(happenings: Happening | readonly Happening[]): void {
    if (this.isClosed) return;
    const events = [happenings].flat().map((happening, index) => this.stamp(happening, index));
    this.unwritten = this.unwritten.concat(events);
    if (!this.write(() => this.flush())) this.write(() => this.flush());
    this.announce(events);
  }

  /** For what may happen only once it is written. Returns whether it may. */
  permit(happening: Happening): boolean {
    const event = this.stamp(happening);
    if (this.stopping || !this.write(() => this.journal.append(this.id, [event]))) return false;
    this.announce([event]);
    return true;
  }

  /** A failure to write stops the run, and frees the room that was kept for its last events. */
  write(act: () => void): boolean {
    if (this.isClosed) return false;
    try {
      act();
      return true;
    } catch (error) {
      this.journal.spendReserve();
      const message = `the journal in ${this.journal.folder} cannot be written (${messageOf(error)}), so no more commands were sent`;
      this.stop({ status: "interrupted", message });
      return false;
    }
  }

  /** The same fault at the same place is recorded once, even if the protocol is replayed. */
  report(diagnostic: Diagnostic): void {
    const identity = identityOf(diagnostic);
    if (this.reported.has(identity)) return;
    this.reported.add(identity);
    this.record({ type: "diagnostic", diagnostic });
  }

  /** The first reason stands unless it is outranked, but any later one can make the stop immediate. */
  stop(stop: Stop): void {
    if (!this.stopping || outranks(stop, this.stopping)) this.stopping = stop;
    this.stopped.abort();
    if (stop.isAtOnce) this.cutShort.abort();
    this.onChange();
  }

  private flush(): void {
    this.journal.append(this.id, this.unwritten);
    this.unwritten = [];
  }

  private stamp(happening: Happening, index = 0): RunEvent {
    const [number, time] = [
      (this.history.lastEvent?.number ?? 0) + 1 + index,
      Math.round(this.clock.now() * 1e6) / 1e6,
    ];
    return { number, time, date: new Date().toISOString(), ...happening };
  }

  private announce(events: readonly RunEvent[]): void {
    const isTelling = this.untold.length > 0;
    for (const event of events) {
      this.history.add(event);
      this.untold.push(event);
    }
    this.onChange();
    if (isTelling) return;
    for (const event of this.untold) this.tell(event);
    this.untold = [];
  }

  private tell(event: RunEvent): void {
    for (const listener of this.listeners) {
      try {
        listener(event);
      } catch (error) {
        // A fault in a display must not strand the samples.
        process.emitWarning(`a listener to run ${this.id} failed: ${messageOf(error)}`);
      }
    }
  }
}
