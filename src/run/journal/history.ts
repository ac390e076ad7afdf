// What is known of a run: its events, folded. A resumed run folds the journal's, and so stands where the last one stood.
import type { Diagnostic } from "../../common/diagnostic.ts";
import type { LiveReading } from "../../common/settings.ts";
import type { Answer, Booking, Ending, Part, Question, RunEvent } from "../events.ts";
import { Floor } from "./floor.ts";

/** A command that has been sent at least once. */
export interface Attempt extends Booking {
  start: number;
  end?: number;
  /** Absent if a person did or skipped it, and has given none. */
  reading?: LiveReading;
  by?: "hand" | "skipping";
  /** Of the last try, while nobody has said what to do about it. */
  failure?: { message: string; effect: "none" | "unknown" };
  partsDone?: Part[];
}

export const bookingOf = ({ key, round, order, device, from, to, pipettes }: Booking): Booking => ({
  key,
  round,
  order,
  device,
  from,
  to,
  pipettes,
});

export class History {
  readonly attempts = new Map<string, Attempt>();
  /** Sent, and not known to be done. */
  readonly underWay = new Set<Attempt>();
  readonly floor = new Floor();
  readonly diagnostics: Diagnostic[] = [];
  readonly questions = new Map<string, Question>();
  /** Devices that were told to switch off, until a person has said that the run may go on with them. */
  readonly madeSafe = new Set<string>();
  /** Devices that the run has reached at some time. No other can have had a command. */
  readonly reached = new Set<string>();
  /** How the operator has said that the run must end. It holds even if the process dies first. */
  verdict: "cancelled" | "aborted" | undefined;
  isPaused = false;
  output = "";
  lastEvent: RunEvent | undefined;
  firstPlannedEnd: number | undefined;
  ending: { status: Ending; message?: string } | undefined;

  constructor(events: Iterable<RunEvent> = []) {
    for (const event of events) this.add(event);
  }

  get doneCount(): number {
    return this.attempts.size - this.underWay.size;
  }

  isDone(key: string): boolean {
    return this.attempts.get(key)?.end !== undefined;
  }

  readings(): [key: string, reading: LiveReading][] {
    return [...this.attempts.values()].flatMap<[string, LiveReading]>(({ key, reading }) =>
      reading ? [[key, reading]] : [],
    );
  }

  add(event: RunEvent): void {
    this.lastEvent = event;
    const attempt = "key" in event ? this.attempts.get(event.key) : undefined;
    switch (event.type) {
      case "sent":
        if (attempt) Object.assign(attempt, { start: event.time, failure: undefined });
        else this.begin(event);
        return;
      case "part":
        if (attempt) attempt.partsDone = [...(attempt.partsDone ?? []), event.part];
        return;
      case "failed":
        if (attempt) attempt.failure = { message: event.message, effect: event.effect };
        return;
      case "done":
        if (!attempt) return;
        Object.assign(attempt, { end: event.time, reading: event.reading, by: event.by, failure: undefined });
        this.underWay.delete(attempt);
        this.floor.finish(attempt);
        return;
      case "placed":
        this.floor.declare(event.labware, event.place, event.declared);
        return;
      case "aside":
        this.floor.setAside(event.labware);
        return;
      case "asked":
        this.questions.set(event.question.subject, event.question);
        return;
      case "answered":
        this.takeAnswer(event.subject, event.answer);
        return;
      case "connected":
        this.reached.add(event.device);
        return;
      case "paused":
      case "continued":
        this.isPaused = event.type === "paused";
        return;
      case "cancelling":
        this.verdict ??= "cancelled";
        return;
      case "aborting":
        this.verdict ??= "aborted";
        return;
      case "switching-off":
        for (const device of event.devices) this.madeSafe.add(device);
        return;
      case "safe":
        this.madeSafe.add(event.device);
        return;
      case "output":
        this.output += event.text;
        return;
      case "diagnostic":
        this.diagnostics.push(event.diagnostic);
        return;
      case "planned":
        this.firstPlannedEnd ??= event.end;
        return;
      case "resumed":
        this.ending = undefined;
        this.isPaused = false;
        this.questions.clear();
        return;
      case "ended":
        this.ending = { status: event.status, message: event.message };
        return;
    }
  }

  private takeAnswer(subject: string, { choice, value }: Answer): void {
    const [kind, attempt] = [this.questions.get(subject)?.kind, this.attempts.get(subject)];
    if (choice === "abort") this.verdict ??= "aborted";
    if (kind === "blocked" && choice === "done") this.floor.setAside(subject);
    if (kind === "safe") this.madeSafe.delete(subject);
    if (kind === "reading" && attempt && value !== undefined) attempt.reading = { value };
    this.questions.delete(subject);
  }

  private begin(event: Booking & RunEvent): void {
    const attempt = { ...bookingOf(event), start: event.time };
    this.attempts.set(event.key, attempt);
    this.underWay.add(attempt);
    this.floor.begin(attempt);
  }
}
