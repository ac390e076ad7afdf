// The loop of a run: lets the protocol go on, keeps the plan current, starts what can start, and waits.
import { setImmediate } from "node:timers/promises";
import { VirtualClock } from "./clock.ts";
import type { Desk } from "./desk.ts";
import { describeWithLine, type Performer } from "./devices/performer.ts";
import type { Booking, RunEvent } from "./events.ts";
import type { Recorder } from "./journal/recorder.ts";
import type { Feed } from "./protocol/feed.ts";
import { orderOf, type Step } from "./protocol/steps.ts";
import type { Agenda, Entry } from "./schedule/agenda.ts";
import { missedWaits } from "./schedule/missed-waits.ts";
import { Readiness } from "./schedule/readiness.ts";
import type { Scheduler } from "./schedule/scheduler.ts";

/** How often a waiting run looks whether it can afford a better plan. */
const LONGEST_REST_MS = 1000;

export interface Crew {
  readonly recorder: Recorder;
  readonly feed: Feed;
  readonly scheduler: Scheduler;
  readonly performer: Performer;
  readonly desk: Desk;
  /** How many times as fast as real time the clock runs. */
  readonly speed: number;
  /** Makes ready the devices of a new plan. */
  equip(agenda: Agenda): Promise<void>;
  hasDoor(device: string): boolean;
}

export class Dispatcher {
  /** Called whenever all that the protocol has given is done. */
  onIdle: () => void = () => undefined;
  private readonly readiness: Readiness;
  private isWoken = false;
  private wakeUp: () => void = () => undefined;
  private equipped: Agenda | undefined;
  /** The remedies that have been tried since the last command was sent. */
  private remedies = 0;

  constructor(private readonly crew: Crew) {
    this.readiness = new Readiness(crew.scheduler, (device) => crew.hasDoor(device));
    crew.recorder.onChange = () => {
      this.isWoken = true;
      this.wakeUp();
    };
    crew.recorder.listeners.add((event) => this.checkWaits(event));
  }

  /** Resolves when the protocol is done or the run has stopped, and nothing is under way. */
  async run(): Promise<void> {
    const { recorder, feed, performer, scheduler, desk } = this.crew;
    while (!recorder.stopping) {
      this.isWoken = false;
      feed.deliver();
      if (feed.isBusy) await this.rest(Infinity, false);
      else if (performer.active === 0 && !scheduler.worklist.hasGivenUnsent && feed.awaited === undefined) {
        if (feed.hasEnded) return;
        this.onIdle();
        await this.rest(Infinity, false);
      } else if (recorder.history.isPaused || this.isBeingAsked())
        await this.rest(Infinity, desk.questions.length === 0);
      else await this.work();
    }
    await this.windDown();
  }

  /** Lets the commands under way finish, unless they are to be cut short. */
  async windDown(): Promise<void> {
    const { recorder, performer } = this.crew;
    while (performer.active > 0 && !recorder.cutShort.signal.aborted) {
      this.isWoken = false;
      await this.rest(Infinity, true);
    }
  }

  /** While the state of the lab is in doubt, nothing moves. */
  private isBeingAsked(): boolean {
    return this.crew.desk.questions.some(({ kind }) => ["unknown", "safe", "blocked", "warning"].includes(kind));
  }

  private async work(): Promise<void> {
    const { feed, scheduler, performer, desk } = this.crew;
    this.askForReadings();
    performer.sendRetries();
    await scheduler.catchUp(feed.hasEnded);
    const { agenda } = scheduler;
    if (agenda && agenda !== this.equipped) await this.crew.equip(agenda);
    this.equipped = agenda;
    // What has happened meanwhile may change what should start.
    if (this.isWoken) return;
    const soonest = agenda ? this.startSteps(agenda) : Infinity;
    if (scheduler.wantsToPlan) return;
    const isStuck = soonest === Infinity && performer.active === 0 && desk.questions.length === 0 && !this.isWoken;
    if (isStuck) await this.remedy();
    else await this.rest(Math.min(soonest, scheduler.nextAlarm), desk.questions.length === 0);
  }

  /** Returns the time at which the next step can start, as far as that is only a matter of time. */
  private startSteps(agenda: Agenda): number {
    const { recorder } = this.crew;
    let soonest = Infinity;
    for (const device of agenda.work.keys()) {
      for (;;) {
        const { entries, from } = this.readiness.next(agenda, device);
        if (from > recorder.clock.now()) {
          soonest = Math.min(soonest, from);
          break;
        }
        if (!entries.every((entry) => this.start(entry))) return Infinity;
      }
    }
    return soonest;
  }

  private start(entry: Entry): boolean {
    const { recorder, scheduler, performer } = this.crew;
    if (recorder.history.isPaused) return false;
    const { key, round, command } = scheduler.worklist.step(entry.key) as Step;
    const { device, to } = entry;
    const from = command.labware.map((piece) => recorder.history.floor.placeOf(piece) ?? null);
    const booking: Booking = { key, round, order: orderOf(command), device, from, to };
    if (command.effect?.length) booking.pipettes = true;
    this.readiness.noteStart(entry);
    this.readiness.ignoresReturns = false;
    this.remedies = 0;
    return performer.send(booking);
  }

  /** A step that was skipped or done by hand may have no reading, and then a person must give it. */
  private askForReadings(): void {
    const { recorder, feed, desk } = this.crew;
    const attempt = recorder.history.attempts.get(feed.awaited ?? "");
    if (!attempt || attempt.end === undefined || attempt.reading || desk.isOpen(attempt.key)) return;
    const [{ key }, message] = [attempt, `The protocol needs the reading of ${describeWithLine(attempt)}`];
    desk.ask({ subject: key, kind: "reading", message, choices: ["done", "abort"], value: "required" });
  }

  private async remedy(): Promise<void> {
    const { recorder, feed, scheduler, desk } = this.crew;
    const tried = this.remedies++;
    if (tried === 0) this.readiness.ignoresReturns = true;
    else if (tried <= 2) await scheduler.unblock(feed.hasEnded, tried === 2);
    else {
      const obstacle = scheduler.obstacle ?? "no step can start";
      const labware = tried === 3 ? await scheduler.findInTheWay() : undefined;
      if (labware === undefined)
        return recorder.stop({ status: "interrupted", message: `it cannot go on: ${obstacle}` });
      const place = recorder.history.floor.placeOf(labware)?.device;
      const message = `The decisions have left labware blocking each other. Please take ${labware} off ${place} and keep it; you will be told where it goes.`;
      if (!(await desk.ask({ subject: labware, kind: "blocked", message, choices: ["done", "abort"] }))) return;
      recorder.record({ type: "aside", labware });
      this.remedies = 1;
    }
  }

  private checkWaits(event: RunEvent): void {
    if (event.type !== "sent" && event.type !== "done") return;
    const [{ recorder, scheduler, speed }, { history }] = [this.crew, this.crew.recorder];
    const attempt = history.attempts.get(event.key);
    // Our own work takes real time, of which a fast clock makes much.
    const tolerance = speed === Infinity ? 1e-3 : Math.max(1, speed / 10);
    const missed = attempt ? missedWaits(attempt, scheduler.worklist, history, tolerance) : [];
    for (const diagnostic of missed) recorder.report(diagnostic);
  }

  /** Until something happens, or the run's clock shows `until`. Virtual time stands still unless it `mayPass`. */
  private async rest(until: number, mayPass: boolean): Promise<void> {
    const { clock } = this.crew.recorder;
    // Also lets signals and requests in, however busy the run is.
    await setImmediate();
    if (this.isWoken || (clock instanceof VirtualClock && mayPass && clock.advance(until))) return;
    const isReal = !(clock instanceof VirtualClock);
    const delay = isReal
      ? Math.min(LONGEST_REST_MS, ((until - clock.now()) * 1000) / this.crew.speed)
      : LONGEST_REST_MS;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, Math.max(0, delay));
      this.wakeUp = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
