// The ways into a run: starting one, resuming one, and opening one for cells.

import { resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { TraceOptions } from "../../sandbox/submit.ts";
import type { DiagnosticCode } from "../common/diagnostic.ts";
import { messageOf } from "../common/errors.ts";
import { didYouMean } from "../common/nearest-name.ts";
import type { LabFile } from "../lab-file/lab-file.ts";
import { readLabFile } from "../lab-file/read.ts";
import type { SearchOptions } from "../plan/planner.ts";
import { driverOf } from "./devices/driver-entry.ts";
import type { Instrument } from "./devices/instruments.ts";
import { speedOf } from "./devices/instruments.ts";
import { RunRefusedError } from "./errors.ts";
import type { RunSummary } from "./events.ts";
import { History } from "./journal/history.ts";
import { DEFAULT_STORE, Journal, type RunSetup } from "./journal/journal.ts";
import { LiveRun, type Opening } from "./live-run.ts";
import { objections, type Preflight, type PreflightMeans, preflight, refuseOn } from "./preflight.ts";
import { Forecast } from "./protocol/forecast.ts";
import { foreseer, interpret } from "./protocol/interpret.ts";
import type { OperatorOptions, Run } from "./run.ts";

export interface StoreOptions {
  /** The journal's folder. The default is `.lpdl` in the home folder. */
  store?: string;
}

export interface RunOptions extends Omit<TraceOptions, "lab">, SearchOptions, OperatorOptions, StoreOptions {
  /** The lab file, which is always read from the disk, even with `files`. */
  lab: string;
}

export interface ResumeOptions extends OperatorOptions, StoreOptions {
  /** A lab file whose drivers replace those that the run began with, such as when a port has changed. */
  lab?: string;
}

async function loadLab(file: string): Promise<LabFile> {
  const { lab, diagnostics } = await readLabFile(file);
  refuseOn(diagnostics, "usage");
  return lab as LabFile;
}

/** JSON has no infinity. */
const storable = (speed: number): number | undefined => (speed === Infinity ? undefined : speed);

/** Throws `RunRefusedError` if there is no such run. The caller closes the journal. */
export function findRun(id: string, store = DEFAULT_STORE): [Journal, RunSummary] {
  const journal = Journal.existsIn(store) ? new Journal(store) : undefined;
  const summary = journal?.summary(id);
  if (journal && summary) return [journal, summary];
  const hint = didYouMean(id, journal?.list().map((run) => run.id) ?? []) || ". lpdl runs lists them";
  journal?.close();
  throw new RunRefusedError("usage", `there is no run ${id} in ${store}${hint}`);
}

/** `prepare` may refuse the run, and then all that it has taken is given back. */
async function launch(
  journal: Journal,
  id: string,
  options: OperatorOptions,
  open: () => Opening | Promise<Opening>,
  prepare: (run: LiveRun) => Promise<void>,
): Promise<LiveRun> {
  const claim = journal.claim(id);
  const letGo = (): void => {
    if ("release" in claim) claim.release();
    journal.close();
  };
  let run: LiveRun | undefined;
  try {
    if ("holder" in claim) throw new RunRefusedError("busy", `the run ${id} is still going, in ${claim.holder}`);
    const opening = await open();
    run = new LiveRun(opening, options);
    await prepare(run);
    const job = opening.setup.protocol?.job;
    const conversation = job && interpret(run, job);
    run.conduct(() => {
      conversation?.kill();
      letGo();
    });
    return run;
  } catch (error) {
    await run?.instruments.close();
    letGo();
    throw error;
  }
}

function orRefuse(journal: Journal, write: () => void): void {
  try {
    journal.keepReserve();
    write();
  } catch (error) {
    journal.spendReserve();
    throw new RunRefusedError("usage", `the journal in ${journal.folder} cannot be written: ${messageOf(error)}`);
  }
}

const isReal = ({ use }: Instrument): boolean => !["simulator", "operator", "sandbox"].includes(use);

/** Warnings that mean a step will not do what its author meant. Labs also cause them on purpose, to try an instrument empty. */
const DOUBTS: readonly DiagnosticCode[] = ["location", "lid", "keyword", "duration", "no-effect"];

/** Before the first step on a real instrument, whoever is there gets the chance to stop. */
function askAboutDoubts({ recorder: { history }, instruments, desk }: LiveRun, { canAsk }: OperatorOptions): void {
  const [doubt, ...others] = history.diagnostics.filter(({ code }) => DOUBTS.includes(code));
  if (!doubt || !canAsk || history.attempts.size > 0 || !instruments.all.some(isReal)) return;
  const more = others.length > 0 ? `, and ${others.length} more of its kind` : "";
  const message = `The dry run gave a warning${more}. ${doubt.at.file}:${doubt.at.line}: ${doubt.message}`;
  desk.ask({ subject: "start", kind: "warning", message, choices: ["continue", "abort"] });
}

function checkStaffing(run: LiveRun, { trace, working }: Preflight, { canAsk, answers }: OperatorOptions): void {
  const used = run.instruments.all.filter(({ name }) => working.has(name));
  const person = used.find(({ use }) => use === "operator");
  if (person && !canAsk && !answers)
    throw new RunRefusedError(
      "faulty",
      `the steps of ${person.name} are for a person, and nobody can be asked. Run it in a terminal, or give --ask`,
    );
  const real = used.find(isReal);
  if (real && trace.process?.class === "Workflow" && trace.implementation.parameters.mock === true)
    throw new RunRefusedError("faulty", `mock=true is for simulators, but ${real.name} has the driver ${real.use}`);
}

/** Resolves once the run is under way. Rejects with `RunRefusedError` if anything stands in its way. */
export async function startRun(file: string, options: RunOptions, means?: PreflightMeans): Promise<Run> {
  const lab = await loadLab(options.lab);
  const checked = await preflight(file, lab, options, means);
  const { job, trace, plan, devices, working, fileAnswers } = checked;
  const [id, journal, history] = [Journal.newId(), new Journal(options.store), new History()];
  const protocol = { job, implementation: trace.implementation };
  const setup: RunSetup = {
    lab,
    labFile: resolve(options.lab),
    devices,
    speed: storable(speedOf(lab, devices)),
    protocol,
  };
  const summary = { id, file, lab: lab.file, created: new Date().toISOString() };
  const open = (): Opening => ({ summary, journal, setup, history, foresee: foreseer(job, journal, id, history) });
  return launch(journal, id, options, open, async (run) => {
    const forecast = Forecast.ofDryRun(trace);
    run.worklist.forecast = forecast;
    await run.take(devices, working);
    refuseOn(objections(run, checked));
    // Some drivers learn only from the device what it can do.
    run.onConnected = () => refuseOn(objections(run, checked));
    checkStaffing(run, checked, options);
    options.signal?.throwIfAborted();
    orRefuse(journal, () => journal.create(summary, setup, fileAnswers));
    run.recorder.record({ type: "started" });
    for (const warning of plan.diagnostics) run.recorder.report(warning);
    run.scheduler.begin(plan, trace, forecast);
    askAboutDoubts(run, options);
  });
}

async function withNewDrivers(setup: RunSetup, file: string): Promise<RunSetup> {
  const latest = new Map((await loadLab(file)).devices.map((device) => [device.name, device]));
  const devices = setup.lab.devices.map((device) => {
    const { driver, at } = latest.get(device.name) ?? { ...device, driver: undefined };
    const [before, now] = [device, { ...device, driver }].map((one) => driverOf(one)?.use);
    if (before && now && setup.devices.includes(device.name) && (before === "simulator") !== (now === "simulator"))
      throw new RunRefusedError(
        "usage",
        `${device.name} began this run with the driver ${before}, so it cannot go on with ${now}`,
      );
    return { ...device, driver, at };
  });
  const changed = setup.lab.devices.filter(({ driver }, index) => !isDeepStrictEqual(driver, devices[index].driver));
  const formerDevices = [...(setup.formerDevices ?? []), ...changed];
  return { ...setup, lab: { ...setup.lab, devices }, formerDevices, labFile: resolve(file) };
}

/** Replays the protocol against the journal and goes on. It first asks about each command whose outcome is unknown. */
export async function resumeRun(id: string, options: ResumeOptions = {}): Promise<Run> {
  const [journal, summary] = findRun(id, options.store);
  let opening: Opening;
  const open = async (): Promise<Opening> => {
    const [history, stored] = [new History(journal.events(id)), journal.setup(id)];
    const status = history.ending?.status ?? "interrupted";
    if (status !== "interrupted")
      throw new RunRefusedError("faulty", `the run ${id} is ${status}, so nothing is left to resume`);
    if (!stored.protocol)
      throw new RunRefusedError("faulty", `the run ${id} was driven cell by cell, so it cannot be replayed`);
    const setup = options.lab === undefined ? stored : await withNewDrivers(stored, options.lab);
    opening = { summary, journal, setup, history, foresee: foreseer(stored.protocol.job, journal, id, history) };
    return opening;
  };
  return launch(journal, id, options, open, async (run) => {
    const { setup, history } = opening;
    await run.take(setup.devices, new Set());
    orRefuse(journal, () => {
      journal.changeSetup(id, setup);
      journal.takeRequests(id);
    });
    run.recorder.record({ type: "resumed" });
    run.obeyVerdict();
    if (!history.verdict) askAboutDoubts(run, options);
    for (const attempt of [...history.underWay]) run.performer.inquire(attempt);
    for (const device of history.verdict ? [] : [...history.madeSafe]) {
      const message = `${device} was switched off when the run stopped, and what earlier steps set on it is not set again. Set it by hand if it must be.`;
      run.desk.ask({ subject: device, kind: "safe", message, choices: ["continue", "abort"] });
    }
  });
}

/** A run with no protocol of its own: its commands are fed to it. */
export async function openRun(
  name: string,
  options: OperatorOptions & StoreOptions & { lab: string },
): Promise<LiveRun> {
  const lab = await loadLab(options.lab);
  const [id, journal] = [Journal.newId(), new Journal(options.store)];
  const speed = storable(
    speedOf(
      lab,
      lab.devices.map((device) => device.name),
    ),
  );
  const setup: RunSetup = { lab, labFile: resolve(options.lab), devices: [], speed };
  const summary = { id, file: name, lab: lab.file, created: new Date().toISOString() };
  const open = (): Opening => ({ summary, journal, setup, history: new History() });
  return launch(journal, id, options, open, async (run) => {
    orRefuse(journal, () => journal.create(summary, setup, []));
    run.recorder.record({ type: "started" });
  });
}
