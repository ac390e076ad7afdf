import { sharedPool } from "../sandbox/pool.ts";
import { type CheckOptions, submit, type TraceOptions } from "../sandbox/submit.ts";
import type { CheckResult, Trace } from "./trace/trace.ts";

export { SandboxUnavailableError } from "../sandbox/pool.ts";
export type { Diagnostic, DiagnosticCode, Location } from "./common/diagnostic.ts";
export type { Limits } from "./common/limits.ts";
export type { RuntimeParameter } from "./common/runtime-parameter.ts";
export type { Command, Constraint, Decision, Json, Place, Resource } from "./lab/records.ts";
export type { Implementation } from "./trace/trace.ts";
export type { CheckOptions, CheckResult, Trace, TraceOptions };

/** Dry-runs a protocol in the sandbox. Whatever is wrong with the protocol or its file is in the trace's diagnostics. */
export function trace(file: string, options: TraceOptions = {}): Promise<Trace> {
  return submit(sharedPool, "trace", file, options);
}

/** Looks for syntax errors, and runs nothing. */
export async function check(file: string, options: CheckOptions = {}): Promise<CheckResult> {
  const { ok, diagnostics } = await submit(sharedPool, "check", file, options);
  return { file, ok, diagnostics };
}

export type { LabRules } from "./lab/bounds.ts";
export type { SetupSheet } from "./lab/liquids/setup-sheet.ts";
export type { Side } from "./lab/records.ts";
export * from "./library/cells.ts";
export * from "./library/labware.ts";
export * from "./library/plan.ts";
export * from "./library/run.ts";
export { replayOf } from "./trace/replay.ts";
