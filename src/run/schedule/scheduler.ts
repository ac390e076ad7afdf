// Keeps a plan for what is left of a run: looks ahead when a reading has come, and plans again when it must.
import type { LabFile } from "../../lab-file/lab-file.ts";
import type { Plan } from "../../plan/plan.ts";
import { planTraces } from "../../plan/planner.ts";
import { type Protocol, type Station, workcellFor } from "../../plan/workcell.ts";
import type { Happening, RunEvent } from "../events.ts";
import type { Attempt, History } from "../journal/history.ts";
import type { Recorder } from "../journal/recorder.ts";
import type { Forecast } from "../protocol/forecast.ts";
import type { Worklist } from "../protocol/worklist.ts";
import { Agenda } from "./agenda.ts";
import { type Allowances, type Remainder, remainderOf, type Situation, UNDER_WAY } from "./remainder.ts";

type Reason = Extract<Happening, { type: "planned" }>["reason"];

/** A protocol up to this long is always looked ahead in. A longer one gets at most a fifth of the real time for it. */
const SMALL_RUN = 2000;
const REST_PER_EFFORT = 4;
/** Devices stand idle while we plan, so the search is short. */
const SEARCH = { timeLimit: 1, patience: 0.1 };
/** If no plan keeps every maximum wait, the next of these is tried. */
const ALLOWANCES: readonly Allowances[] = [
  { begun: 0, later: 0 },
  { begun: 60, later: 0 },
  { begun: Infinity, later: 0 },
  { begun: Infinity, later: Infinity },
];
/** Seconds that an answer from the operator is assumed to take, at the least. */
const ANSWER_TIME = 600;

/** How far a step may miss its time before the plan is made again. */
const slackFor = (duration: number): number => Math.min(60, Math.max(5, duration / 10));

export class Scheduler implements Situation {
  agenda: Agenda | undefined;
  readonly stations = new Map<string, Station>();
  /** Seconds that the run is behind its plan, or ahead of it if negative. */
  delay = 0;
  /** Why the last attempt gave no plan. */
  obstacle: string | undefined;
  private wanted: Reason | undefined;
  private isForecastStale = true;
  /** If no plan could be found for this delay, none is looked for again. */
  private delayPlannedFor = 0;
  private longest = 0;
  private restUntil = 0;
  private readonly expectedEnds = new WeakMap<Attempt, number>();

  constructor(
    private readonly recorder: Recorder,
    readonly worklist: Worklist,
    private readonly lab: LabFile,
    private readonly foresee: ((signal: AbortSignal) => Promise<Forecast>) | undefined,
  ) {
    recorder.listeners.add((event) => this.notice(event));
  }

  get history(): History {
    return this.recorder.history;
  }

  get now(): number {
    return this.recorder.clock.now();
  }

  get wantsToPlan(): boolean {
    return this.wanted !== undefined;
  }

  get timeLeft(): number {
    const ends = [...this.history.underWay].map((attempt) => this.expectedEnd(attempt));
    return Math.max(0, ends.reduce((a, b) => Math.max(a, b), (this.agenda?.end ?? 0) + this.delay) - this.now);
  }

  /** When the first step under way will count as late. */
  get nextAlarm(): number {
    let alarm = Infinity;
    for (const attempt of this.history.underWay)
      alarm = Math.min(alarm, this.expectedEnd(attempt) + slackFor(attempt.order.duration));
    return alarm;
  }

  expectedEnd(attempt: Attempt): number {
    return this.expectedEnds.get(attempt) ?? attempt.start + attempt.order.duration;
  }

  /** Asks for a new plan if the times of this one no longer hold. Returns whether one will be made. */
  refreshIfAdrift(): boolean {
    const isAdrift = Math.abs(this.delay) >= slackFor(0) && this.delay !== this.delayPlannedFor;
    if (!isAdrift || !this.canAfford(this.agenda?.entries.size ?? 0)) return false;
    this.delayPlannedFor = this.delay;
    this.wanted ??= "drift";
    return true;
  }

  /** Takes over the plan that was made before the start. */
  begin(plan: Plan, protocol: Protocol, forecast: Forecast): void {
    this.worklist.forecast = forecast;
    this.longest = protocol.commands.length;
    this.adopt(plan, { protocol, steps: new Map(forecast.steps.list.map((step) => [step.command.id, step])) }, "start");
  }

  /** `isFinal`: the protocol has ended, so there is nothing to look ahead to. */
  async catchUp(isFinal: boolean): Promise<void> {
    const { worklist } = this;
    if (
      !isFinal &&
      (this.isForecastStale || !worklist.forecast) &&
      this.canAfford(Math.max(this.longest, worklist.total))
    )
      await this.lookAhead();
    if (worklist.isOffPlan && !this.agenda?.covers(worklist.unsent(), this.history)) {
      this.wanted = this.history.firstPlannedEnd === undefined ? "start" : "decision";
      this.agenda = undefined;
    }
    worklist.isOffPlan = false;
    if (this.now >= this.nextAlarm) this.expectDelays();
    const { wanted } = this;
    this.wanted = undefined;
    if (wanted && (!this.agenda || this.canAfford(this.agenda.entries.size))) await this.replan(wanted);
  }

  /** For when nothing can start and nothing is under way. It plans with what is cheap to know, or with all that can be known. */
  async unblock(isFinal: boolean, isThorough: boolean): Promise<void> {
    if (isThorough && !isFinal) await this.lookAhead();
    else if (this.isForecastStale) this.worklist.forecast = undefined;
    this.agenda = undefined;
    await this.replan("blocked");
  }

  /** A piece whose removal would let the others go on. */
  async findInTheWay(): Promise<string | undefined> {
    const next = new Map<string, boolean>();
    for (const { command } of this.worklist.unsent())
      for (const piece of command.labware) if (!next.has(piece)) next.set(piece, command.move !== undefined);
    const { floor } = this.history;
    const movers = [...next].filter(([piece, moves]) => moves && floor.placeOf(piece) && floor.turnsOf(piece) > 0);
    for (const [aside] of movers)
      if ((await this.attempt({ begun: Infinity, later: Infinity, aside })).plan.ok) return aside;
    return undefined;
  }

  private notice(event: RunEvent): void {
    if (event.type === "continued" || event.type === "aside") this.wanted ??= "drift";
    if (event.type === "failed") this.expectDelays();
    if (event.type === "answered") this.isForecastStale = true;
    if (!("key" in event)) return;
    const entry = this.agenda?.entries.get(event.key);
    const attempt = this.history.attempts.get(event.key);
    if (event.type === "sent" && attempt && this.expectedEnds.delete(attempt)) this.wanted ??= "drift";
    if (attempt?.reading && this.worklist.forecast?.open.has(event.key)) this.isForecastStale = true;
    if (event.type !== "done" || !attempt) return;
    // Without a plan, or with one that waits for longer than this took.
    if (!this.agenda || this.expectedEnd(attempt) - event.time > ANSWER_TIME / 2) this.wanted ??= "drift";
    this.delay = event.time - (entry?.end ?? this.expectedEnd(attempt));
  }

  private canAfford(size: number): boolean {
    return size <= SMALL_RUN || performance.now() >= this.restUntil;
  }

  private async atACost<Result>(work: () => Promise<Result>): Promise<Result> {
    const began = performance.now();
    const result = await work();
    const now = performance.now();
    this.restUntil = Math.max(this.restUntil, now) + REST_PER_EFFORT * (now - began);
    return result;
  }

  private async lookAhead(): Promise<void> {
    const { foresee, worklist, history } = this;
    if (!foresee) return;
    const forecast = await this.atACost(() => foresee(this.recorder.stopped.signal));
    this.longest = forecast.steps.list.length;
    // One that was cut short before it came as far as the protocol is of no use.
    worklist.forecast = this.longest >= worklist.given.list.length ? forecast : undefined;
    worklist.isOffPlan = true;
    this.isForecastStale = [...forecast.open.keys()].some((key) => history.attempts.get(key)?.reading);
  }

  /** A step that is overdue is expected to take as long again as it is overdue. */
  private expectDelays(): void {
    for (const attempt of this.history.underWay) {
      const [slack, { start, order, failure }] = [slackFor(attempt.order.duration), attempt];
      const overdue = this.now - start - order.duration;
      if (!failure && this.now < this.expectedEnd(attempt) + slack) continue;
      this.expectedEnds.set(attempt, this.now + Math.max(failure ? ANSWER_TIME : slack, overdue));
      this.wanted ??= "drift";
    }
  }

  /** A capacity that nobody gave stays as it was first assumed, or a later plan could put two plates in one reader. */
  private labNow(): LabFile {
    const devices = this.lab.devices.map((device) => {
      const station = this.stations.get(device.name);
      return !station || station.isBoundless
        ? device
        : { ...device, capacity: station.capacity, processCapacity: station.processCapacity };
    });
    return { ...this.lab, devices };
  }

  private async attempt(allowances: Allowances): Promise<{ plan: Plan; remainder: Remainder }> {
    const remainder = remainderOf(this, allowances);
    const options = { ...SEARCH, signal: this.recorder.stopped.signal };
    return { remainder, plan: await planTraces([remainder.protocol], this.labNow(), options) };
  }

  private async replan(reason: Reason): Promise<void> {
    if (this.worklist.unsent().length === 0) return;
    for (const allowances of ALLOWANCES) {
      const origin = this.now;
      const isLarge = this.worklist.total - this.history.attempts.size > SMALL_RUN;
      const { plan, remainder } = await (isLarge
        ? this.atACost(() => this.attempt(allowances))
        : this.attempt(allowances));
      this.obstacle = plan.diagnostics.find(({ severity }) => severity === "error")?.message;
      if (plan.ok) return this.adopt(plan, remainder, reason, origin);
      if (!remainder.protocol.constraints.some(({ to }) => remainder.steps.has(to))) return;
    }
  }

  private adopt(plan: Plan, { protocol, steps }: Remainder, reason: Reason, origin = this.now): void {
    const { recorder, history } = this;
    for (const station of workcellFor([protocol], this.labNow()).stations)
      if (station.name !== UNDER_WAY && (station.isBoundless || !this.stations.has(station.name)))
        this.stations.set(station.name, station);
    const starts = new Map(this.worklist.resources().map(({ name, start }) => [name, start]));
    const placings = plan.stays.flatMap<Happening>(({ labware, device, position, command }) => {
      const declared = starts.get(labware);
      if (command !== undefined || !declared || history.floor.isSettled(labware, declared)) return [];
      return [{ type: "placed", labware, place: { device, ...(position !== undefined && { position }) }, declared }];
    });
    this.agenda = new Agenda(plan, steps, protocol.constraints, origin, history);
    this.delay = 0;
    recorder.record([...placings, { type: "planned", reason, steps: steps.size, end: this.agenda.end }]);
  }
}
