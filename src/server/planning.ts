// From traces to a rendered plan. This runs in a thread of its own.
import { decodeSource } from "../common/decode-text.ts";
import type { Diagnostic } from "../common/diagnostic.ts";
import type { LabFile } from "../lab-file/lab-file.ts";
import { ganttOf } from "../plan/gantt.ts";
import type { Plan } from "../plan/plan.ts";
import { planTraces, type SearchOptions } from "../plan/planner.ts";
import { planHtml } from "../plan/render/html.ts";
import { ganttSvg } from "../plan/render/svg.ts";
import { renderPlan, titleOf } from "../plan/render/text.ts";
import { styleFor } from "../trace/text/style.ts";
import type { PlanQuery } from "./api.ts";

interface PlanRequest extends Pick<PlanQuery, "format" | "by">, Pick<SearchOptions, "timeLimit" | "seed"> {
  lab?: LabFile;
  files: Map<string, Uint8Array>;
}

function sourcesOf({ steps, stays }: Plan, files: PlanRequest["files"]): Map<string, string> {
  const named = new Set([...steps, ...stays].map(({ at }) => at.file));
  return new Map([...files].filter(([path]) => named.has(path)).map(([path, bytes]) => [path, decodeSource(bytes)]));
}

/** `render` gives nothing where the format has no way to show what went wrong. */
export const PLAN_FORMATS: Record<
  PlanQuery["format"],
  { mediaType: string; render(plan: Plan, request: PlanRequest): string | undefined }
> = {
  json: { mediaType: "application/json", render: (plan) => JSON.stringify(plan) },
  text: { mediaType: "text/plain", render: (plan) => renderPlan(plan, styleFor(false)) },
  svg: {
    mediaType: "image/svg+xml",
    render: (plan, { by }) => (plan.ok ? ganttSvg(ganttOf(plan, by), { title: titleOf(plan) }) : undefined),
  },
  html: { mediaType: "text/html", render: (plan, { files }) => planHtml(plan, sourcesOf(plan, files)) },
};

/** The traces are JSON text. */
export async function planAndRender(
  traces: string[],
  request: PlanRequest,
): Promise<{ text?: string; diagnostics: Diagnostic[] }> {
  const { lab, timeLimit, seed, format } = request;
  const plan = await planTraces(
    traces.map((json) => JSON.parse(json)),
    lab,
    { timeLimit, seed },
  );
  return { text: PLAN_FORMATS[format].render(plan, request), diagnostics: plan.diagnostics };
}
