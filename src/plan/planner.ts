// From traces and a lab to a plan.
import { type Diagnostic, fileError, hasErrors } from "../common/diagnostic.ts";
import type { LabFile } from "../lab-file/lab-file.ts";
import { formatDuration } from "../trace/text/quantities.ts";
import { workOf } from "./model/steps.ts";
import { PLAN_FORMAT, type Plan, type PlanStep } from "./plan.ts";
import { Infeasible } from "./refusal.ts";
import { reportOf, secondsOf } from "./report.ts";
import { Search } from "./search/search.ts";
import { faultIn } from "./validate.ts";
import { type Protocol, type Workcell, workcellFor } from "./workcell.ts";

export const DEFAULT_TIME_LIMIT = 10;
/** 50 years. Twice this, in microseconds, is still exact in a float. */
const LONGEST_RUN = 50 * 365 * 86_400;
/** How long the search keeps the thread before it lets other work run. */
const TURN_MS = 50;

export interface PlanProgress {
  /** Since planning began. */
  seconds: number;
  /** Of the best plan so far, if there is one. */
  makespan?: number;
  lowerBound: number;
}

export interface SearchOptions {
  /** In seconds. The first attempt is always finished, so 0 gives the first plan. The default is 10. */
  timeLimit?: number;
  seed?: number;
  /** Multiplies how long the search goes on without a gain. The default is 1. */
  patience?: number;
  /** Called many times a second. */
  onProgress?: (progress: PlanProgress) => void;
  /** Aborting stops the search and rejects its promise. */
  signal?: AbortSignal;
}

const endOf = (steps: readonly PlanStep[], protocol: number): number =>
  steps.reduce((last, step) => (step.protocol === protocol ? Math.max(last, step.end) : last), 0);

/** A plan with no steps: what is left when there is an error. */
export function emptyPlan(
  protocols: readonly Pick<Protocol, "file" | "process">[],
  lab: string | undefined,
  diagnostics: Diagnostic[],
): Plan {
  return {
    format: PLAN_FORMAT,
    ok: !hasErrors(diagnostics),
    ...(lab !== undefined && { lab }),
    protocols: protocols.map(({ file, process }) => ({
      file,
      name: process?.name ?? file,
      ...(process && { priority: process.priority }),
      end: 0,
    })),
    makespan: 0,
    lowerBound: 0,
    waitCost: 0,
    devices: [],
    steps: [],
    stays: [],
    diagnostics,
  };
}

function tooLong(protocols: readonly Protocol[]): Diagnostic[] {
  let total = 0;
  for (const { commands, constraints } of protocols) {
    for (const part of [...commands, ...constraints]) {
      total += "duration" in part ? part.duration : part.kind === "min_wait" ? part.seconds : 0;
      const message =
        "the steps and waits up to here add up to more than 50 years, which is the most that can be planned";
      if (total > LONGEST_RUN) return [{ severity: "error", code: "limit", message, at: part.at }];
    }
  }
  return [];
}

function assumption(file: string, { stations }: Workcell, protocols: readonly Protocol[]): Diagnostic[] {
  // A LINQ workflow brings its own workcell, so nothing is assumed.
  if (stations.length === 0 || protocols.every(({ process }) => process?.class === "Workflow")) return [];
  const message =
    "no lab was given, so this plan assumes one: storage and incubators hold all that comes, and any other device the least that the protocol needs. Give --lab for real times";
  return [{ ...fileError("lab", file, message), severity: "warning" }];
}

/** Returns whether the search came to its own end. */
async function drive(
  search: Search,
  began: number,
  { timeLimit = DEFAULT_TIME_LIMIT, onProgress, signal }: SearchOptions,
): Promise<boolean> {
  let lastPause = began;
  for (const _ of search.run()) {
    const now = performance.now();
    if (now - began >= timeLimit * 1000) return false;
    if (now - lastPause < TURN_MS) continue;
    const makespan = search.best && secondsOf(search.best.makespan);
    onProgress?.({ seconds: (now - began) / 1000, makespan, lowerBound: secondsOf(search.bound) });
    await new Promise((resume) => setTimeout(resume));
    signal?.throwIfAborted();
    lastPause = performance.now();
  }
  return true;
}

/** Schedules the assumed paths of these traces together. Without a lab, it assumes one. */
export async function planTraces(
  protocols: readonly Protocol[],
  lab: LabFile | undefined,
  options: SearchOptions = {},
): Promise<Plan> {
  const { seed = 0, patience = 1, timeLimit = DEFAULT_TIME_LIMIT } = options;
  if (!(timeLimit >= 0)) throw new RangeError(`the time limit must be a number from 0 up, not ${timeLimit}`);
  if (!(patience > 0)) throw new RangeError(`patience must be a number above 0, not ${patience}`);
  options.signal?.throwIfAborted();
  const began = performance.now();
  const diagnostics = protocols.flatMap((protocol) => protocol.diagnostics);
  const refused = (...reasons: Diagnostic[]): Plan => emptyPlan(protocols, lab?.file, [...diagnostics, ...reasons]);
  if (hasErrors(diagnostics) || protocols.length === 0) return refused();
  const [{ file }, workcell] = [protocols[0], workcellFor(protocols, lab)];
  diagnostics.push(...(lab ? workcell.diagnostics : assumption(file, workcell, protocols)), ...tooLong(protocols));
  if (hasErrors(diagnostics)) return refused();
  try {
    const search = new Search(workOf(protocols, workcell), workcell, seed, patience);
    const hasEnded = await drive(search, began, options);
    const { best, bound, isOptimal } = search;
    if (!best) {
      const message = `no plan was found within the time limit of ${formatDuration(timeLimit)}. One may still exist: raise --time-limit, or widen the tightest max_wait`;
      return { ...refused(fileError("timeout", file, message)), lowerBound: secondsOf(bound) };
    }
    const [blank, report] = [refused(), reportOf(best)];
    const plan: Plan = {
      ...blank,
      protocols: blank.protocols.map((protocol, number) => ({ ...protocol, end: endOf(report.steps, number) })),
      makespan: secondsOf(best.makespan),
      lowerBound: secondsOf(bound),
      waitCost: secondsOf(best.waitCost),
      search: { seed, stopped: isOptimal ? "optimal" : hasEnded ? "no_improvement" : "time_limit" },
      ...report,
    };
    const fault = faultIn(plan, protocols, workcell);
    return fault
      ? refused(fileError("internal", file, `lpdl made a plan that fails its own check (${fault}); please report it`))
      : plan;
  } catch (error) {
    if (!(error instanceof Infeasible)) throw error;
    return { ...refused(error.diagnostic), clashes: error.clashes };
  }
}
