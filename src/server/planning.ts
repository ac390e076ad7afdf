// From traces to a rendered plan. This runs in a thread of its own.
import type { Diagnostic } from "../common/diagnostic.ts";
import type { LabFile } from "../lab-file/lab-file.ts";
import { sourcesOf } from "../library/sources.ts";
import { ganttOf } from "../plan/gantt.ts";
import type { Plan } from "../plan/plan.ts";
import { planTraces, type SearchOptions } from "../plan/planner.ts";
import { planHtml } from "../plan/render/html.ts";
import { ganttSvg } from "../plan/render/svg.ts";
import { renderPlan, titleOf } from "../plan/render/text.ts";
import { styleFor } from "../trace/text/style.ts";
import type { Trace } from "../trace/trace.ts";
import type { PlanQuery } from "./api.ts";

interface PlanRequest extends Pick<PlanQuery, "format" | "by">, Pick<SearchOptions, "timeLimit" | "seed"> {
  lab?: LabFile;
  labWarnings?: Diagnostic[];
  files: Map<string, Uint8Array>;
}

/** `render` gives nothing where the format has no way to show what went wrong. */
export const PLAN_FORMATS: Record<
  PlanQuery["format"],
  { mediaType: string; render(plan: Plan, request: PlanRequest, traces: Trace[]): Promise<string> | string | undefined }
> = {
  json: { mediaType: "application/json", render: (plan) => JSON.stringify(plan) },
  text: { mediaType: "text/plain", render: (plan) => renderPlan(plan, styleFor(false)) },
  svg: {
    mediaType: "image/svg+xml",
    render: (plan, { by }) => (plan.ok ? ganttSvg(ganttOf(plan, by), { title: titleOf(plan) }) : undefined),
  },
  html: {
    mediaType: "text/html",
    render: async (plan, { files }, traces) => planHtml(plan, await sourcesOf(traces, Object.fromEntries(files))),
  },
};

/** The traces are JSON text. */
export async function planAndRender(
  traces: string[],
  request: PlanRequest,
): Promise<{ text?: string; diagnostics: Diagnostic[] }> {
  const { lab, labWarnings = [], timeLimit, seed, format } = request;
  const parsed = traces.map((json): Trace => JSON.parse(json));
  const plan = await planTraces(parsed, lab, { timeLimit, seed });
  plan.diagnostics.push(...labWarnings);
  return { text: await PLAN_FORMATS[format].render(plan, request, parsed), diagnostics: plan.diagnostics };
}
