import type { DiagnosticCode, Origin } from "./diagnostic.ts";

/** What one dry run may use. Passing any of these ends it with a `limit` diagnostic. */
export interface Limits {
  /** Loop rounds and function calls. Counted, so a runaway stops at the same line on every computer. */
  steps: number;
  /** Seconds of real time. */
  time: number;
  /** Megabytes. */
  memory: number;
  commands: number;
  /** Characters printed. */
  output: number;
  /** Megabytes in any one source or data file. */
  fileSize: number;
  /** Calls within calls. */
  depth: number;
  /** Runs of the protocol in the search for each side of each decision. Passing this one is only a warning. */
  paths: number;
}

export type LimitName = keyof Limits;

export const LIMITS: Record<LimitName, { default: number; flag: string; unit: string }> = {
  steps: { default: 100_000_000, flag: "--max-steps", unit: "loop rounds and calls" },
  time: { default: 30, flag: "--max-time", unit: "seconds" },
  memory: { default: 256, flag: "--max-memory", unit: "MB of memory" },
  commands: { default: 250_000, flag: "--max-commands", unit: "commands" },
  output: { default: 1_000_000, flag: "--max-output", unit: "printed characters" },
  fileSize: { default: 10, flag: "--max-file-size", unit: "MB in one file" },
  depth: { default: 1000, flag: "--max-depth", unit: "nested calls" },
  paths: { default: 200, flag: "--max-paths", unit: "paths through decisions" },
};

export const LIMIT_NAMES = Object.keys(LIMITS) as LimitName[];

export const MEGABYTE = 2 ** 20;

export function withDefaultLimits(chosen: Partial<Limits> = {}): Limits {
  const limits = {} as Limits;
  for (const name of LIMIT_NAMES) {
    limits[name] = chosen[name] ?? LIMITS[name].default;
    if (!Number.isFinite(limits[name]) || limits[name] <= 0) {
      throw new RangeError(`the ${name} limit must be a number above 0, not ${chosen[name]}`);
    }
  }
  return limits;
}

export function limitMessage(name: LimitName, limits: Limits): string {
  const { flag, unit } = LIMITS[name];
  const amount = String(limits[name]).replace(/(?<!\.\d*)\B(?=(\d{3})+$)/g, ",");
  return `the protocol passed the limit of ${amount} ${unit}. If that is intended, raise ${flag}`;
}

/** Ends a run. It is no Python exception, so neither `except` nor `finally` sees it. */
export class Halt {
  constructor(
    readonly code: DiagnosticCode,
    readonly message: string,
    readonly origin?: Origin,
  ) {}
}
