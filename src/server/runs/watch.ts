// How a run stands, from its journal alone, so that it is the same whichever process has the run.
import { setImmediate } from "node:timers/promises";
import { stepOf } from "../../run/archive/report.ts";
import { driverOf } from "../../run/devices/driver-entry.ts";
import { isGoing, type Outlook, type RunEvent, type RunSummary, type TimelineStep } from "../../run/events.ts";
import { type Attempt, History } from "../../run/journal/history.ts";
import type { Journal } from "../../run/journal/journal.ts";
import type { OpenQuestion, RunState, RunStep, TimelineChoice } from "./api.ts";
import { Discretion } from "./discretion.ts";

/** After this many events, the runs that share the thread get their turn. */
const EVENTS_PER_TURN = 1000;
const MOST_DIAGNOSTICS = 100;

export class Watch {
  private readonly history = new History();
  private readonly speed: number | undefined;
  private readonly isSimulated: boolean;
  private readonly asked = new Map<string, number>();
  private discretion: Discretion;
  private isCancelling = false;
  private lastDone: (RunEvent & { key: string }) | undefined;
  /** The steps sent since the last resume. Only those are known to be under way. */
  private readonly sentSince = new Set<string>();
  private outlook: Outlook = { after: 0, steps: [] };
  private plannedEnds = new Map<string, number>();
  private unsent: TimelineStep[] = [];

  constructor(
    private readonly journal: Journal,
    private readonly id: string,
  ) {
    const setup = journal.setup(id);
    const { lab, devices, speed } = setup;
    [this.speed, this.discretion] = [speed, Discretion.of(setup)];
    const used = lab.devices.filter(({ name }) => devices.length === 0 || devices.includes(name));
    this.isSimulated = used.every((device) => (driverOf(device)?.use ?? "simulator") === "simulator");
  }

  /** `summary` must have been read before this is called, so that the events are no older than its status. */
  async state(summary: RunSummary, timeline: TimelineChoice): Promise<RunState> {
    await this.catchUp();
    const { history, unsent, isSimulated } = this;
    const { ending, lastEvent } = history;
    const status = ending?.status ?? summary.status;
    const isLive = isGoing(status);
    const silence = isLive && lastEvent ? Math.max(0, Date.now() - Date.parse(lastEvent.date)) / 1000 : 0;
    const time = (lastEvent?.time ?? 0) + silence * (this.speed ?? 0);
    const delay = this.delayAt(time);
    const ahead = isLive || status === "interrupted" ? unsent : [];
    const ends = [...history.underWay].map((attempt) => attempt.start + attempt.order.duration);
    const end = ahead.reduce((last, step) => Math.max(last, step.end + delay), Math.max(time, ...ends));
    const sent = timeline === "all" ? [...history.attempts.values()] : [];
    return {
      ...{ ...summary, status, message: ending?.message, isSimulated, time, delay },
      isCancelling: isLive && this.isCancelling,
      lastEvent: lastEvent?.number ?? 0,
      done: history.doneCount,
      total: history.attempts.size + (status === "completed" ? 0 : unsent.length),
      timeLeft: isLive ? (this.isCancelling ? Math.max(time, ...ends) : end) - time : 0,
      plan: this.outlook.after,
      questions: isLive && !this.isCancelling ? this.questions() : [],
      diagnostics: history.diagnostics.slice(0, MOST_DIAGNOSTICS),
      timeline: [
        ...sent.map((attempt) => this.stepFor(attempt, time, isLive)),
        ...(timeline === "none" ? [] : ahead).map(
          (step): RunStep => ({ ...step, state: "planned", start: step.start + delay, end: step.end + delay }),
        ),
      ],
    };
  }

  private questions(): OpenQuestion[] {
    const open = [...this.history.questions.values()];
    return open.map((question) => ({ ...question, asked: this.asked.get(question.subject) ?? 0 }));
  }

  private stepFor(attempt: Attempt, time: number, isLive: boolean): RunStep {
    if (attempt.end !== undefined) return { ...stepOf(attempt, attempt.end), state: "done" };
    const state = attempt.failure ? "failed" : isLive && this.sentSince.has(attempt.key) ? "running" : "unknown";
    return { ...stepOf(attempt, Math.max(time, attempt.start + attempt.order.duration)), state };
  }

  /** As late as the last step was, and no step starts in the past. */
  private delayAt(time: number): number {
    const { lastDone, outlook, unsent } = this;
    const due = lastDone && lastDone.number > outlook.after ? this.plannedEnds.get(lastDone.key) : undefined;
    const lateness = lastDone && due !== undefined ? lastDone.time - due : 0;
    return unsent.reduce((most, { start }) => Math.max(most, time - start), lateness);
  }

  private async catchUp(): Promise<void> {
    const { journal, id, history } = this;
    for (;;) {
      const events = journal.eventsAfter(id, history.lastEvent?.number ?? 0, EVENTS_PER_TURN);
      for (const event of events) this.add(event);
      if (events.length < EVENTS_PER_TURN) break;
      await setImmediate();
    }
    const outlook = journal.outlook(id, this.outlook.after);
    if (outlook) {
      [this.outlook, this.unsent] = [outlook, outlook.steps];
      this.plannedEnds = new Map(outlook.steps.map(({ key, end }) => [key, end]));
    }
    this.unsent = this.unsent.filter(({ key }) => !history.attempts.has(key));
  }

  private add(event: RunEvent): void {
    if (event.type === "resumed") {
      this.discretion = Discretion.of(this.journal.setup(this.id));
      this.isCancelling = false;
      this.sentSince.clear();
    }
    if (event.type === "cancelling") this.isCancelling = true;
    if (event.type === "asked") this.asked.set(event.question.subject, event.number);
    if (event.type === "sent") this.sentSince.add(event.key);
    if (event.type === "done") this.lastDone = event;
    this.history.add(this.discretion.event(event));
  }
}
