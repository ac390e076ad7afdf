import { sharedPool } from "../../sandbox/pool.ts";
import { submit, type TraceOptions } from "../../sandbox/submit.ts";
import type { LabFile, LabResult } from "../lab-file/lab-file.ts";
import { hasDrivers } from "../lab-file/lab-file.ts";
import type { Plan } from "../plan/plan.ts";
import type { SearchOptions } from "../plan/planner.ts";
import type { Trace } from "../trace/trace.ts";

export type { LabFile } from "../lab-file/lab-file.ts";
export type { DeviceUse, Plan, PlanStay, PlanStep } from "../plan/plan.ts";
export type { PlanProgress } from "../plan/planner.ts";

export interface PlanOptions extends Omit<TraceOptions, "lab">, SearchOptions {
  /** A lab, or the name of its file, which with `files` must be among those. Without it, a lab is assumed. */
  lab?: string | LabFile;
}

async function loadLab({ lab, files }: PlanOptions): Promise<LabResult> {
  if (typeof lab !== "string") return { lab, diagnostics: [] };
  if (!files) return (await import("../lab-file/read.ts")).readLabFile(lab);
  if (Object.hasOwn(files, lab)) return (await import("../lab-file/parse.ts")).parseLabFile(lab, files[lab]);
  const message = `cannot read the lab file ${lab}: it is not among the files given`;
  return { diagnostics: [{ severity: "error", code: "unreadable", message, at: { file: lab, line: 1, column: 1 } }] };
}

async function traceAndPlan(protocols: string | readonly string[], options: PlanOptions): Promise<[Plan, Trace[]]> {
  const names = [protocols].flat();
  const [{ lab, diagnostics }, { emptyPlan, planTraces }] = await Promise.all([
    loadLab(options),
    import("../plan/planner.ts"),
  ]);
  if (!lab && typeof options.lab === "string")
    return [
      emptyPlan(
        names.map((file) => ({ file })),
        options.lab,
        diagnostics,
      ),
      [],
    ];
  const traces = await Promise.all(names.map((file) => submit(sharedPool, "trace", file, { ...options, lab })));
  const result = await planTraces(traces, lab, options);
  if (lab && hasDrivers(lab))
    result.diagnostics.push(...(await (await import("../run/devices/lab-review.ts")).driverWarnings(lab)));
  return [result, traces];
}

/** Dry-runs the protocols and schedules them together. Whatever stands in the way is in the plan's diagnostics. */
export async function plan(protocols: string | readonly string[], options: PlanOptions = {}): Promise<Plan> {
  return (await traceAndPlan(protocols, options))[0];
}

/** The same, with a self-contained HTML report that lists the protocols' source. */
export async function planReport(
  protocols: string | readonly string[],
  options: PlanOptions = {},
): Promise<{ plan: Plan; html: string }> {
  const [result, traces] = await traceAndPlan(protocols, options);
  const sources = await (await import("./sources.ts")).sourcesOf(traces, options.files);
  return { plan: result, html: (await import("../plan/render/html.ts")).planHtml(result, sources) };
}
