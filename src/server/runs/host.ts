// The server's lab: starts, resumes and steers runs on it, and interrupts them when the server stops.

import { Pool } from "../../../sandbox/pool.ts";
import { messageOf } from "../../common/errors.ts";
import { quoted } from "../../common/quoted.ts";
import type { LabFile } from "../../lab-file/lab-file.ts";
import { readLabFile } from "../../lab-file/read.ts";
import { faultInAnswer } from "../../run/desk.ts";
import { driverOf } from "../../run/devices/driver-entry.ts";
import { trueName } from "../../run/devices/instruments.ts";
import { RunRefusedError } from "../../run/errors.ts";
import { type Answer, isGoing, type RunSummary } from "../../run/events.ts";
import { Journal } from "../../run/journal/journal.ts";
import type { PreflightMeans } from "../../run/preflight.ts";
import type { Run, RunRequest } from "../../run/run.ts";
import { resumeRun, startRun } from "../../run/start.ts";
import { stopping } from "../admission.ts";
import type { ErrorCode } from "../api.ts";
import { runChore } from "../chores.ts";
import { Refusal, StartError } from "../errors.ts";
import type { Log } from "../log.ts";
import type { Task } from "../runner.ts";
import type { LabInfo, Order, RunState, TimelineChoice } from "./api.ts";
import { Discretion } from "./discretion.ts";
import { Watch } from "./watch.ts";

/** Each holds all the steps of a run, so only the last few that were asked for are kept. */
const MOST_WATCHES = 16;
const STOPPED = "the server was stopped";

export class RunHost {
  /** No run of ours is left, and none will start. */
  hasStopped = false;
  private isStopping = false;
  private readonly runs = new Map<string, Run>();
  /** Settles when a run that is starting or going has let go of its devices. */
  private readonly pending = new Set<Promise<unknown>>();
  private readonly watches = new Map<string, Watch>();
  /** Apart from the pool in which live runs look ahead, so that a runaway upload cannot hold them up. */
  private readonly pool: Pool;

  private constructor(
    private readonly labFile: string,
    readonly journal: Journal,
    workers: number,
    private readonly log: Log,
  ) {
    this.pool = new Pool(workers);
  }

  static async open(labFile: string, store: string, workers: number, log: Log): Promise<RunHost> {
    const fault = (await readLabFile(labFile)).diagnostics.find(({ severity }) => severity === "error");
    if (fault) throw new StartError(`${fault.at.file}:${fault.at.line}:${fault.at.column}: ${fault.message}`);
    try {
      return new RunHost(labFile, new Journal(store), workers, log);
    } catch (error) {
      throw new StartError(messageOf(error));
    }
  }

  async describeLab(): Promise<LabInfo> {
    const { file, description, devices } = await this.lab();
    const workedBy = (use?: string) =>
      use === undefined ? "none" : use === "simulator" || use === "operator" ? use : "instrument";
    return {
      ...{ file, description },
      devices: devices.map((device) => ({ name: device.name, worked: workedBy(driverOf(device)?.use) })),
    };
  }

  summary(id: string): RunSummary {
    const summary = this.journal.summary(id);
    if (!summary) throw new Refusal("not-found", `there is no run ${id}`);
    return summary;
  }

  state(id: string, timeline: TimelineChoice): Promise<RunState> {
    const summary = this.summary(id);
    return this.watch(id).state(summary, timeline);
  }

  /** Gives the run's id. Once it is under way, `signal` no longer stops it. */
  start({ files, options: { main, ...options } }: Task, timeLimit: number, signal: AbortSignal): Promise<string> {
    const planner: PreflightMeans["planner"] = async (traces, lab) => {
      const request = { format: "json", by: "device", timeLimit, lab, seed: options.seed, files: new Map() } as const;
      const { text } = await runChore("plan", [traces.map((trace) => JSON.stringify(trace)), request], signal);
      return JSON.parse(text as string);
    };
    const chosen = { ...options, ...this.ourSide(), files: Object.fromEntries(files), signal };
    return this.launch("run-refused", () => startRun(main, chosen, { pool: this.pool, planner }));
  }

  async resume(id: string): Promise<void> {
    const { lab } = this.summary(id);
    // Devices of the same names in another lab are other instruments, and the samples are not in them.
    if (trueName(this.journal.setup(id).labFile) !== trueName(this.labFile))
      throw new Refusal(
        "wrong-state",
        `the run ${id} began on ${lab}, which is not this server's lab file. lpdl resume ${id} goes on with it`,
      );
    await this.launch("wrong-state", () => resumeRun(id, this.ourSide()));
  }

  async order(id: string, order: Order): Promise<void> {
    const { isCancelling } = await this.going(id);
    if (isCancelling && (order === "pause" || order === "continue"))
      throw new Refusal("wrong-state", `the run ${id} is being cancelled`);
    this.steer(id, { do: order });
  }

  async answer(id: string, subject: string, answer: Answer, asked: number | undefined): Promise<void> {
    const question = (await this.going(id)).questions.find((open) => open.subject === subject);
    if (!question) throw new Refusal("wrong-state", `nothing is asked about ${quoted(subject)}; it may be answered`);
    if (asked !== undefined && asked !== question.asked)
      throw new Refusal("wrong-state", `that question about ${quoted(subject)} is answered, and another is open`);
    const fault = faultInAnswer(question, answer);
    if (fault) throw new Refusal("bad-request", fault);
    this.steer(id, { subject, answer });
  }

  /** Resolves once the devices of our runs are in a safe state. The runs of other processes go on. */
  async interruptAll(): Promise<void> {
    this.isStopping = true;
    for (const run of this.runs.values()) run.interrupt(STOPPED);
    await Promise.allSettled(this.pending);
    this.hasStopped = true;
  }

  close(): void {
    this.pool.close();
    this.journal.close();
  }

  private ourSide() {
    return { lab: this.labFile, store: this.journal.folder, canAsk: true };
  }

  /** It is read for each use, so that a changed port needs no restart. */
  private async lab(): Promise<LabFile> {
    const { lab, diagnostics } = await readLabFile(this.labFile);
    if (lab) return lab;
    // The fault's own message might quote a driver's settings.
    const line = diagnostics.find(({ severity }) => severity === "error")?.at.line;
    const advice = "lpdl plan --lab names the fault";
    throw new Refusal("unavailable", `the server's lab file cannot be used now (${this.labFile}:${line}); ${advice}`);
  }

  private watch(id: string): Watch {
    const watch = this.watches.get(id) ?? new Watch(this.journal, id);
    this.watches.delete(id);
    this.watches.set(id, watch);
    for (const oldest of [...this.watches.keys()].slice(0, -MOST_WATCHES)) this.watches.delete(oldest);
    return watch;
  }

  private async going(id: string): Promise<RunState> {
    const state = await this.state(id, "none");
    if (isGoing(state.status)) return state;
    const advice = state.status === "interrupted" ? "; resume it first" : "";
    throw new Refusal("wrong-state", `the run ${id} is ${state.status}${advice}`);
  }

  private steer(id: string, request: RunRequest): void {
    const run = this.runs.get(id);
    try {
      if (run) run.steer(request);
      else this.journal.request(id, request);
    } catch (error) {
      throw error instanceof RangeError ? new Refusal("wrong-state", error.message) : error;
    }
  }

  /** `code` is for a refusal that is not about a busy device. */
  private async launch(code: ErrorCode, begin: () => Promise<Run>): Promise<string> {
    const discretion = new Discretion((await this.lab()).devices);
    if (this.isStopping) throw stopping();
    const begun = begin();
    const life = begun.then((run) => this.attend(run)).catch(() => undefined);
    this.pending.add(life);
    void life.then(() => this.pending.delete(life));
    try {
      return (await begun).id;
    } catch (error) {
      if (!(error instanceof RunRefusedError)) throw error;
      const diagnostics = error.diagnostics.map((diagnostic) => discretion.diagnostic(diagnostic));
      const message = diagnostics.find(({ severity }) => severity === "error")?.message;
      throw new Refusal(error.reason === "busy" ? "in-use" : code, message ?? discretion.text(error.message), {
        diagnostics,
      });
    }
  }

  private async attend(run: Run): Promise<void> {
    this.runs.set(run.id, run);
    this.log.info({ run: run.id }, "run under way");
    if (this.isStopping) run.interrupt(STOPPED);
    const { status } = await run.finished;
    this.runs.delete(run.id);
    this.log.info({ run: run.id, status }, "run ended");
  }
}
