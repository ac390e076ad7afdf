// A plan as one HTML file that needs nothing else: no script, no font, no request.
import { escaped, escapedLines, htmlDocument, linksInto, type Sources, tableHtml } from "../../trace/html/document.ts";
import { styleFor } from "../../trace/text/style.ts";
import { ganttOf } from "../gantt.ts";
import type { Plan } from "../plan.ts";
import { ganttSvg } from "./svg.ts";
import { deviceTable, renderPlanDiagnostics, stepTable, summaryOf, titleOf } from "./text.ts";

/** The sources are listed at the end, and bars lead to their lines. */
export function planHtml(plan: Plan, sources: Sources = new Map()): string {
  const linkTo = linksInto(sources);
  const diagnostics = escapedLines(renderPlanDiagnostics(plan, styleFor(false)).trimEnd()).join("\n");
  const sections = [
    `<h2>By device</h2>\n${ganttSvg(ganttOf(plan, "device"), { linkTo })}`,
    `<h2>By labware</h2>\n${ganttSvg(ganttOf(plan, "labware"), { linkTo })}`,
    `<h2>Devices</h2>\n${tableHtml(deviceTable(plan))}`,
    `<h2>Steps</h2>\n${tableHtml(stepTable(plan), (row) => linkTo(plan.steps[row].at))}`,
  ];
  const parts = [
    ...(plan.ok ? summaryOf(plan) : ["There is no plan."]).map((sentence) => `<p>${escaped(sentence)}</p>`),
    ...(diagnostics ? [`<pre>${diagnostics}</pre>`] : []),
    ...(plan.steps.length > 0 ? sections : []),
  ];
  return htmlDocument(titleOf(plan), parts, sources);
}
