// A trace as a report, to keep with the lab's notes or to print for the bench.
import type { Diagnostic } from "../../common/diagnostic.ts";
import type { Decision } from "../../lab/records.ts";
import { renderDiagnostic } from "../text/diagnostics.ts";
import { parameterTable } from "../text/parameters.ts";
import { type Style, styleFor } from "../text/style.ts";
import { overview, renderVerdict, type Section, setupSheet } from "../text/summary.ts";
import { describeDecision, describeOtherSide, groupBy, lineNamer, stepCells, stepColumns } from "../text/trace.ts";
import type { Trace } from "../trace.ts";
import { escaped, escapedLines, htmlDocument, linked, linksInto, type Sources, tableHtml } from "./document.ts";

const PLAIN = styleFor(false);
/** A browser takes minutes over the table of a runaway loop. */
const MOST_STEPS = 10_000;

type LinkTo = ReturnType<typeof linksInto>;

const titled = (title: string, html: string): string[] => (html ? [`<h2>${title}</h2>\n${html}`] : []);

function diagnosticHtml(diagnostic: Diagnostic, linkTo: LinkTo): string {
  const { severity, at } = diagnostic;
  const [html, place] = [
    escapedLines(renderDiagnostic(diagnostic, PLAIN)).join("\n"),
    escaped(`${at.file}:${at.line}:${at.column}`),
  ];
  return `<pre class="${severity}">${html.startsWith(place) ? linked(place, linkTo(at)) + html.slice(place.length) : html}</pre>`;
}

function sectionsHtml(sections: readonly Section[]): string {
  const rows = sections
    .filter(([, lines]) => lines.length > 0)
    .map(([label, lines]) => `<tr><th>${label}</th><td>${lines.map(escaped).join("<br>")}</td></tr>`);
  return rows.length > 0 ? `<table>\n${rows.join("\n")}\n</table>` : "";
}

function stepsHtml(trace: Trace, linkTo: LinkTo): string {
  const [commands, lineOf] = [trace.commands.slice(0, MOST_STEPS), lineNamer(trace)];
  const decisions = groupBy(trace.decisions, ({ follows }) => follows);
  const decisionHtml = (decision: Decision): string => {
    const line = linked(escaped(`line ${lineOf(decision.at)}`), linkTo(decision.at));
    const heading = `<b>Decision</b> at ${line}: ${escaped(describeDecision(decision))}`;
    return `<pre>${[heading, ...describeOtherSide(decision, lineOf).map(escaped)].join("\n")}</pre>`;
  };
  const table = tableHtml(
    { columns: stepColumns(PLAIN), rows: commands.map(stepCells(trace)) },
    (row) => linkTo(commands[row].at),
    (row) => (decisions.get(commands[row].id) ?? []).map(decisionHtml).join(""),
  );
  const leftOut = trace.commands.length - commands.length;
  return leftOut > 0 ? `${table}\n<p>… ${leftOut} more steps; --format json lists them all</p>` : table;
}

/** Steps, decisions and diagnostics lead to their lines in `sources`. */
export function traceHtml(trace: Trace, _style: Style, sources: Sources = new Map()): string {
  const { file, process, commands, diagnostics, output } = trace;
  const [linkTo, parameters, hasSteps] = [linksInto(sources), parameterTable(trace), commands.length > 0];
  return htmlDocument(
    process ? `${file}: ${process.name}` : file,
    [
      `<p>${renderVerdict(trace, PLAIN)}</p>`,
      ...diagnostics.map((diagnostic) => diagnosticHtml(diagnostic, linkTo)),
      ...titled("Summary", hasSteps ? sectionsHtml(overview(trace)) : ""),
      ...titled("Parameters", parameters.rows.length > 0 ? tableHtml(parameters) : ""),
      ...titled("Set-up", sectionsHtml(setupSheet(trace))),
      ...titled("Steps", hasSteps ? stepsHtml(trace, linkTo) : ""),
      ...titled("Printed", output && `<pre class="output">\n${escapedLines(output).join("\n")}</pre>`),
    ],
    sources,
  );
}
