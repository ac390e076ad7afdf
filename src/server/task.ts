// Settles what an upload's options leave open, and reads the files that they name.
import type { Diagnostic } from "../common/diagnostic.ts";
import { LIMIT_NAMES, type Limits } from "../common/limits.ts";
import { DEFAULT_TIME_LIMIT } from "../plan/planner.ts";
import { chooseMain } from "./candidates.ts";
import { runChore } from "./chores.ts";
import { Refusal } from "./errors.ts";
import type { Task } from "./runner.ts";
import type { Upload } from "./upload.ts";

function limitsWithin(most: Limits, asked: Partial<Limits> = {}): Limits {
  const over = LIMIT_NAMES.find((name) => (asked[name] ?? 0) > most[name]);
  if (over) throw new Refusal("bad-request", `options.limits.${over}: this server allows at most ${most[over]}`);
  return { ...most, ...asked };
}

/** Seconds of search for a plan. */
export function searchTimeWithin(most: Limits, asked = Math.min(DEFAULT_TIME_LIMIT, most.time)): number {
  if (asked > most.time) throw new Refusal("bad-request", `timeLimit: this server allows at most ${most.time}`);
  return asked;
}

function refuse(diagnostics: Diagnostic[]): never {
  const [{ at, message }] = diagnostics;
  throw new Refusal("bad-request", `${at.file}:${at.line}:${at.column}: ${message}`, { diagnostics });
}

export interface ReviewedTask extends Task {
  /** About the lab file's drivers. No trace may depend on their settings, so these stand beside it. */
  labWarnings: Diagnostic[];
}

export async function taskFor(upload: Upload, most: Limits, signal: AbortSignal): Promise<ReviewedTask> {
  const { files } = upload;
  let labWarnings: Diagnostic[] = [];
  const { lab, readings, limits, ...given } = upload.options;
  const options: Task["options"] = { ...given, main: chooseMain(upload), limits: limitsWithin(most, limits) };
  if (lab !== undefined) {
    const parsed = await runChore("parseLab", [files.get(lab) ?? "", lab], signal);
    options.lab = parsed.lab ?? refuse(parsed.diagnostics);
    labWarnings = parsed.warnings;
  }
  if (readings !== undefined) {
    const parsed = await runChore("parseReadings", [files.get(readings) ?? "", readings], signal);
    options.readings = parsed.readings ?? refuse(parsed.diagnostics);
  }
  return { files, options, labWarnings };
}
