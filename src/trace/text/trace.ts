// The trace as a table of steps, with what was printed, a summary, and last of all what is wrong.
import type { Location } from "../../common/diagnostic.ts";
import type { Command, Constraint, Decision } from "../../lab/records.ts";
import type { Trace } from "../trace.ts";
import { renderDiagnostic } from "./diagnostics.ts";
import { formatDuration, formatParams, formatValue } from "./quantities.ts";
import { printable, printableLine, type Style } from "./style.ts";
import { renderSummary, renderVerdict } from "./summary.ts";
import { type Column, type Row, renderTable } from "./table.ts";

/** A runaway loop makes steps by the hundred thousand; its first and last ones tell the story. */
const STEPS_SHOWN_AT_EACH_END = 20;

function describeConstraint(constraint: Constraint): string | undefined {
  const earlier = constraint.from === undefined ? "the start" : `#${constraint.from}`;
  if (constraint.kind === "wait_cost") return undefined;
  if (constraint.kind === "direct_after") return `directly after ${earlier}`;
  return `at ${constraint.kind === "min_wait" ? "least" : "most"} ${formatDuration(constraint.seconds)} after ${earlier}`;
}

function describeDecision({ kind, expression, outcome, assumed }: Decision): string {
  const entries = Object.entries(assumed);
  const values = entries.slice(0, 4).map(([reading, value]) => `${reading} = ${formatValue(value)}`);
  const consequence =
    kind === "value" && Object.hasOwn(assumed, expression) ? "" : `, so ${expression} is ${formatValue(outcome)}`;
  return `assuming ${values.join(", ")}${entries.length > values.length ? ", …" : ""}${consequence}`;
}

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => number): Map<number, Item[]> {
  const groups = new Map<number, Item[]>();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return groups;
}

function renderSteps(trace: Trace, style: Style): string[] {
  const columns: Column[] = [
    { title: "#", alignsRight: true, paint: style.dim },
    { title: "Step", widest: 30, paint: style.bold },
    { title: "Device", widest: 30, paint: style.cyan },
    { title: "Labware", widest: 32 },
    { title: "Parameters", widest: 48 },
    { title: "Duration", alignsRight: true },
    { title: "Line", paint: style.dim },
  ];
  const lineOf = ({ file, line }: Location): string =>
    file === trace.file ? String(line) : `${file.slice(file.lastIndexOf("/") + 1)}:${line}`;
  const [constraints, decisions] = [
    groupBy(trace.constraints, ({ to }) => to),
    groupBy(trace.decisions, ({ follows }) => follows),
  ];
  const indent = " ".repeat(String(trace.commands.length).length + 1);
  const rowsOf = (command: Command): Row[] => {
    const { id, action, device, labware, duration, estimated, at } = command;
    const details = [formatParams(command), ...(constraints.get(id) ?? []).map(describeConstraint)]
      .filter(Boolean)
      .join(", ");
    const assumptions = (decisions.get(id) ?? []).map(
      (decision) =>
        `${indent}${style.yellow(`?  ${printable(describeDecision(decision))}`)} ${style.dim(`(line ${printable(lineOf(decision.at))})`)}`,
    );
    return [
      [
        String(id),
        action,
        device,
        labware.join(", "),
        details,
        `${estimated ? "~" : ""}${formatDuration(duration)}`,
        lineOf(at),
      ],
      ...assumptions,
    ];
  };
  const { commands } = trace;
  const leftOut = trace.diagnostics.some(({ code }) => code === "limit")
    ? commands.length - 2 * STEPS_SHOWN_AT_EACH_END
    : 0;
  if (leftOut <= STEPS_SHOWN_AT_EACH_END) return renderTable(columns, commands.flatMap(rowsOf), style.dim);
  const gap = style.dim(`  … ${leftOut} more steps; --format json lists them all`);
  const [first, last] = [commands.slice(0, STEPS_SHOWN_AT_EACH_END), commands.slice(-STEPS_SHOWN_AT_EACH_END)];
  return renderTable(columns, [...first.flatMap(rowsOf), gap, ...last.flatMap(rowsOf)], style.dim);
}

export function renderTrace(trace: Trace, style: Style): string {
  const { file, process, commands, output, diagnostics } = trace;
  const faults = diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, style).trimEnd());
  if (!trace.ok && commands.length === 0 && !output) return `${faults.join("\n\n")}\n`;
  const sections = [
    [style.bold(printable(file)) + (process ? `: ${printable(process.name)}` : "")],
    commands.length > 0 ? renderSteps(trace, style) : [],
    output
      ? [
          style.dim("  Printed"),
          ...output
            .replace(/\n$/, "")
            .split(/\r?\n/)
            .map((line) => `  ${style.dim("|")} ${printableLine(line)}`),
        ]
      : [],
    commands.length > 0 ? renderSummary(trace, style) : [],
    ...faults.map((fault) => [fault]),
    [renderVerdict(trace, style)],
  ];
  return `${sections.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n")}\n`;
}
