// A plan as one HTML file that needs nothing else: no script, no font, no request.
import type { Location } from "../../common/diagnostic.ts";
import { styleFor } from "../../trace/text/style.ts";
import { ganttOf } from "../gantt.ts";
import type { Plan } from "../plan.ts";
import { escaped, ganttSvg } from "./svg.ts";
import { deviceTable, renderPlanDiagnostics, stepTable, summaryOf, type Table, titleOf } from "./text.ts";

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1f2630; background: #fff; max-width: 1200px; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.4rem; overflow-wrap: anywhere } h2 { font-size: 1.1rem; margin-top: 2rem; overflow-wrap: anywhere }
p { margin: 0.2rem 0 } h1 + p { font-weight: 600 }
svg { width: 100%; height: auto } svg a:hover rect { stroke: #1f2630; stroke-width: 1.5 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.15rem 0.8rem; text-align: left; border-bottom: 1px solid #e3e7ec } .right { text-align: right }
pre { white-space: pre-wrap; background: #fff6e5; padding: 0.8rem; font-size: 13px }
ol { font: 13px/1.5 ui-monospace, monospace; padding-left: 4em } li { white-space: pre-wrap; scroll-margin: 40vh }
li::marker { color: #6b7480 } li:target { background: #ffe9a8 }`;

function tableHtml({ columns, rows }: Table, linkOf?: (row: number) => string | undefined): string {
  const cell = (tag: string, html: string, column: number): string =>
    `<${tag}${columns[column].alignsRight ? ' class="right"' : ""}>${html}</${tag}>`;
  const body = rows.map((row, number) => {
    const cells = row.map((text, column) => {
      const link = column === row.length - 1 ? linkOf?.(number) : undefined;
      return cell("td", link ? `<a href="${link}">${escaped(text)}</a>` : escaped(text), column);
    });
    return `<tr>${cells.join("")}</tr>`;
  });
  return `<table>\n<tr>${columns.map(({ title }, column) => cell("th", title, column)).join("")}</tr>\n${body.join("\n")}\n</table>`;
}

function listing(file: string, text: string, number: number): string {
  const lines = text.replace(/(\r\n?|\n)$/, "").split(/\r\n?|\n/);
  const items = lines.map(
    (line, index) => `<li id="s${number}-${index + 1}">${escaped(line.replaceAll("\t", "    ")) || " "}</li>`,
  );
  return `<h2>${escaped(file)}</h2>\n<ol>\n${items.join("\n")}\n</ol>`;
}

/** `sources` has the text of files by their names in the plan. They are listed at the end, and bars lead to their lines. */
export function planHtml(plan: Plan, sources: ReadonlyMap<string, string> = new Map()): string {
  const numbers = new Map([...sources.keys()].map((file, number) => [file, number]));
  const linkTo = ({ file, line }: Location) => (numbers.has(file) ? `#s${numbers.get(file)}-${line}` : undefined);
  const diagnostics = renderPlanDiagnostics(plan, styleFor(false)).trimEnd().split("\n").map(escaped).join("\n");
  const sections = [
    `<h2>By device</h2>\n${ganttSvg(ganttOf(plan, "device"), { linkTo })}`,
    `<h2>By labware</h2>\n${ganttSvg(ganttOf(plan, "labware"), { linkTo })}`,
    `<h2>Devices</h2>\n${tableHtml(deviceTable(plan))}`,
    `<h2>Steps</h2>\n${tableHtml(stepTable(plan), (row) => linkTo(plan.steps[row].at))}`,
  ];
  return `${[
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${escaped(titleOf(plan))}</title>\n<style>${STYLE}\n</style>`,
    `<h1>${escaped(titleOf(plan))}</h1>`,
    ...(plan.ok ? summaryOf(plan) : ["There is no plan."]).map((sentence) => `<p>${escaped(sentence)}</p>`),
    ...(diagnostics ? [`<pre>${diagnostics}</pre>`] : []),
    ...(plan.steps.length > 0 ? sections : []),
    ...[...sources].map(([file, text], number) => listing(file, text, number)),
    "</html>",
  ].join("\n")}\n`;
}
