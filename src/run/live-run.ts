// Puts the parts of a run together, and takes it from its first command to its end.

import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { messageOf } from "../common/errors.ts";
import type { DriverContext } from "../drivers/driver.ts";
import { resultOf, stepOf } from "./archive/report.ts";
import { RunningClock, VirtualClock } from "./clock.ts";
import { Desk } from "./desk.ts";
import { Instruments } from "./devices/instruments.ts";
import { Performer } from "./devices/performer.ts";
import { makeSafe } from "./devices/safe-state.ts";
import { Dispatcher } from "./dispatcher.ts";
import { RunRefusedError } from "./errors.ts";
import type { RunEvent, RunProgress, RunResult, RunStatus, RunSummary, TimelineStep } from "./events.ts";
import type { History } from "./journal/history.ts";
import type { Journal, RunSetup } from "./journal/journal.ts";
import { Recorder, type Stop } from "./journal/recorder.ts";
import { keepInTouch } from "./other-processes.ts";
import { Feed } from "./protocol/feed.ts";
import type { Forecast } from "./protocol/forecast.ts";
import { Worklist } from "./protocol/worklist.ts";
import type { OperatorOptions, Run, RunRequest } from "./run.ts";
import type { Agenda } from "./schedule/agenda.ts";
import { Scheduler } from "./schedule/scheduler.ts";

/** How long commands that were cut short get to notice, before their devices are switched off. */
const LAST_WORD_MS = 1000;

export interface Opening {
  readonly summary: Omit<RunSummary, "status">;
  readonly journal: Journal;
  readonly setup: RunSetup;
  readonly history: History;
  foresee?(signal: AbortSignal): Promise<Forecast>;
}

export class LiveRun implements Run {
  readonly id: string;
  readonly finished: Promise<RunResult>;
  readonly recorder: Recorder;
  readonly worklist: Worklist;
  readonly feed: Feed;
  readonly desk: Desk;
  readonly instruments: Instruments;
  readonly scheduler: Scheduler;
  readonly performer: Performer;
  readonly dispatcher: Dispatcher;
  private finish: (result: RunResult) => void = () => undefined;
  private readonly speed: number;
  /** Called once, when the first devices are connected and nothing has been sent. It may refuse the run. */
  onConnected: (() => void) | undefined;
  private readonly hasStopped: Promise<never[]>;
  private readonly met = new Set<string>();

  constructor(
    private readonly opening: Opening,
    options: OperatorOptions,
  ) {
    const { summary, journal, setup, history, foresee } = opening;
    const speed = setup.speed ?? Infinity;
    // Samples age while a real run is down.
    const real = speed === 1 && history.lastEvent ? (Date.now() - Date.parse(history.lastEvent.date)) / 1000 : 0;
    const origin = (history.lastEvent?.time ?? 0) + Math.max(0, real);
    const recorder = new Recorder(
      summary.id,
      journal,
      history,
      speed === Infinity ? new VirtualClock(origin) : new RunningClock(origin, speed),
    );
    [this.id, this.speed, this.recorder, this.worklist] = [summary.id, speed, recorder, new Worklist(history)];
    this.hasStopped = once(recorder.stopped.signal, "abort").then(() => []);
    this.feed = new Feed(recorder, this.worklist);
    this.desk = new Desk(recorder, options.canAsk ?? false, options.answers);
    this.instruments = new Instruments(setup.lab, setup.labFile, (device, folder) => this.contextFor(device, folder));
    this.scheduler = new Scheduler(recorder, this.worklist, setup.lab, foresee);
    this.performer = new Performer(recorder, this.desk, this.instruments, this.worklist, setup.lab);
    const { feed, scheduler, performer, desk } = this;
    this.dispatcher = new Dispatcher({
      ...{ recorder, feed, scheduler, performer, desk, speed },
      equip: (agenda) => this.equip(agenda),
      hasDoor: (device) => this.instruments.get(device)?.driver.release !== undefined,
    });
    if (options.onEvent) recorder.listeners.add(options.onEvent);
    this.finished = new Promise((resolve) => {
      this.finish = resolve;
    });
  }

  get status(): RunStatus {
    return this.recorder.history.ending?.status ?? (this.recorder.history.isPaused ? "paused" : "running");
  }

  onEvent(listener: (event: RunEvent) => void): () => void {
    this.recorder.listeners.add(listener);
    return () => this.recorder.listeners.delete(listener);
  }

  progress(): RunProgress {
    const { scheduler, recorder, status } = this;
    const { history } = recorder;
    const running = (name: string) => [...history.underWay].filter(({ device }) => device === name);
    return {
      status,
      time: scheduler.now,
      done: history.doneCount,
      total: this.worklist.total,
      timeLeft: history.ending ? 0 : scheduler.timeLeft,
      devices: [...scheduler.stations.keys()]
        .filter((name) => this.instruments.get(name))
        .map((name) => ({
          name,
          running: running(name).map((attempt) => stepOf(attempt, scheduler.expectedEnd(attempt))),
        })),
      questions: this.desk.questions,
    };
  }

  planned(): TimelineStep[] {
    const { agenda, delay, history } = this.scheduler;
    return [...(agenda?.entries.values() ?? [])].flatMap(({ key, device, start, end }) => {
      const command = history.attempts.has(key) ? undefined : this.worklist.step(key)?.command;
      return command
        ? { key, device, action: command.action, labware: command.labware, start: start + delay, end: end + delay }
        : [];
    });
  }

  steer(request: RunRequest): void {
    const { recorder } = this;
    const { verdict, isPaused } = recorder.history;
    if ("subject" in request) this.desk.answer(request.subject, request.answer);
    else if (request.do === "cancel" || request.do === "abort") {
      const isAbort = request.do === "abort";
      if (!verdict) recorder.record({ type: isAbort ? "aborting" : "cancelling" });
      this.obeyVerdict(isAbort);
    } else if (!recorder.stopping && isPaused !== (request.do === "pause"))
      recorder.record({ type: isPaused ? "continued" : "paused" });
  }

  /** Stops the run if the operator has cancelled or aborted it, in this process or in an earlier one. */
  obeyVerdict(isAtOnce = false): void {
    const { verdict } = this.recorder.history;
    if (verdict) this.recorder.stop({ status: verdict, message: `the operator ${verdict} it`, isAtOnce });
  }

  interrupt(message = "the operator interrupted it"): void {
    this.recorder.stop({ status: "interrupted", message, isAtOnce: true });
  }

  leaveUnattended(): void {
    this.desk.close();
  }

  /** Makes the drivers and takes the devices. Throws `RunRefusedError`. */
  async take(devices: readonly string[], working: ReadonlySet<string>): Promise<void> {
    await this.instruments.load(devices, working, (name) => this.resource(name));
    this.instruments.lock(devices, `the run ${this.id} (${this.opening.summary.file}, process ${process.pid})`);
  }

  /** Runs to the end. `letGo` frees what the caller holds for the run. */
  async conduct(letGo: () => void): Promise<void> {
    const { recorder, dispatcher } = this;
    const loseTouch = keepInTouch(this, recorder, this.scheduler);
    try {
      await dispatcher.run();
    } catch (error) {
      const isOurs = !(error instanceof RunRefusedError);
      if (!recorder.stopping) for (const diagnostic of isOurs ? [] : error.diagnostics) recorder.report(diagnostic);
      recorder.stop({
        status: "interrupted",
        message: isOurs ? `lpdl itself failed (${messageOf(error)}); please report it` : error.message,
      });
      await dispatcher.windDown();
    }
    loseTouch();
    const { failure } = this.feed;
    const ending: Stop =
      recorder.stopping ?? (failure ? { status: "failed", message: failure.message } : { status: "completed" });
    recorder.stop(ending);
    let stillOn: string[] = [];
    // A run that stops to wait for an answer leaves its devices as they are, so that a cold block stays cold.
    if (recorder.cutShort.signal.aborted || (ending.status !== "completed" && ending.status !== "interrupted")) {
      for (let waited = 0; this.performer.active > 0 && waited < LAST_WORD_MS; waited += 10) await setTimeout(10);
      stillOn = await makeSafe(this.instruments, recorder);
    }
    await this.instruments.close();
    const lost = recorder.unwritten.filter(({ type }) => type === "done");
    const message =
      ending.message &&
      [
        ending.message,
        ...stillOn.map((device) => `${device} could not be switched off, and may still be on`),
        ...(lost.length > 0 ? [`The journal lacks these results: ${JSON.stringify(lost)}`] : []),
      ].join(". ");
    recorder.record({ type: "ended", status: ending.status, message });
    recorder.isClosed = true;
    letGo();
    this.finish(resultOf({ ...this.opening.summary, status: ending.status }, recorder.history));
  }

  private resource(name: string) {
    const named = (resource: { name: string }): boolean => resource.name === name;
    return this.worklist.given.resources.find(named) ?? this.worklist.forecast?.steps.resources.find(named);
  }

  private async equip(agenda: Agenda): Promise<void> {
    const { instruments, recorder } = this;
    await this.take([...this.scheduler.stations.keys()], new Set(agenda.work.keys()));
    const strangers = instruments.all.filter(({ name, isConnected }) => !isConnected && !this.met.has(name));
    const connected = Promise.all(
      strangers.map(async (instrument) => {
        const { name: device, use: driver } = instrument;
        this.met.add(device);
        try {
          recorder.record({ type: "connected", device, driver, identity: await instruments.connect(instrument) });
          return [];
        } catch (error) {
          return [`${device} cannot be reached: ${messageOf(error)}`];
        }
      }),
    );
    // A device that does not answer must not hold up a stop.
    const faults = (await Promise.race(strangers.length > 0 ? [connected, this.hasStopped] : [connected])).flat();
    if (recorder.stopping) return;
    if (faults.length > 0) throw new RunRefusedError("faulty", faults.join("; "));
    this.onConnected?.();
    this.onConnected = undefined;
  }

  private contextFor(device: string, folder: string): DriverContext {
    const { recorder, speed, id } = this;
    const { journal, clock } = recorder;
    return {
      ...{ device, folder, clock, speed },
      resource: (name) => this.resource(name),
      recall: () => journal.recall(id, device),
      remember(state) {
        if (!recorder.write(() => journal.remember(id, device, state))) journal.remember(id, device, state);
      },
      askOperator: (command, signal) => this.performer.delegate(command, signal),
    };
  }
}
