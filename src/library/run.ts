// Runs on instruments. The journal and the drivers are loaded with the first call.
import type { RunExport } from "../run/archive/archive.ts";
import type { RunReplay } from "../run/archive/replay.ts";
import type { RunSummary } from "../run/events.ts";
import type { Run, RunRequest } from "../run/run.ts";
import type { ResumeOptions, RunOptions, StoreOptions } from "../run/start.ts";

export type { Clock, Driver, DriverCommand, DriverContext, DriverFactory } from "../drivers/driver.ts";
export { DeviceFault } from "../drivers/driver.ts";
export { RunRefusedError } from "../run/errors.ts";
export type { Answer, Question, RunEvent, RunProgress, RunResult, RunStatus, TimelineStep } from "../run/events.ts";
export type { ResumeOptions, Run, RunExport, RunOptions, RunReplay, RunRequest, RunSummary, StoreOptions };

/** Dry-runs and plans the protocol, and starts it. Rejects with `RunRefusedError` if anything stands in the way. */
export async function startRun(file: string, options: RunOptions): Promise<Run> {
  return (await import("../run/start.ts")).startRun(file, options);
}

/** Goes on with an interrupted run. It first asks about each command whose outcome is unknown. */
export async function resumeRun(id: string, options: ResumeOptions = {}): Promise<Run> {
  return (await import("../run/start.ts")).resumeRun(id, options);
}

/** The newest first. */
export async function listRuns(options: StoreOptions = {}): Promise<RunSummary[]> {
  return (await import("../run/archive/archive.ts")).listRuns(options);
}

export async function exportRun(id: string, options: StoreOptions = {}): Promise<RunExport> {
  return (await import("../run/archive/archive.ts")).exportRun(id, options);
}

/** Steers a run that any process on this computer is running. */
export async function steerRun(id: string, request: RunRequest, options: StoreOptions = {}): Promise<void> {
  (await import("../run/archive/archive.ts")).steerRun(id, request, options);
}

/** Runs an exported run's protocol again on its readings, and compares the commands. */
export async function replayRun(exported: unknown): Promise<RunReplay> {
  return (await import("../run/archive/replay.ts")).replayRun(exported);
}
