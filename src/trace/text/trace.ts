// The trace as a table of steps, with what was printed, a summary, and last of all what is wrong.
import type { Location } from "../../common/diagnostic.ts";
import type { Command, Constraint, Decision } from "../../lab/records.ts";
import type { Trace } from "../trace.ts";
import { renderDiagnostic } from "./diagnostics.ts";
import { renderParameters } from "./parameters.ts";
import { describeCommand, formatDuration, formatParams, formatValue } from "./quantities.ts";
import { shortAction } from "./robot-params.ts";
import { counted, printable, printableLine, type Style } from "./style.ts";
import { renderSummary, renderVerdict } from "./summary.ts";
import { type Column, type Row, renderTable } from "./table.ts";

/** A runaway loop makes steps by the hundred thousand; its first and last ones tell the story. */
const STEPS_SHOWN_AT_EACH_END = 20;

export function describeConstraint(constraint: Constraint): string | undefined {
  const earlier = constraint.from === undefined ? "the start" : `#${constraint.from}`;
  if (constraint.kind === "wait_cost" || constraint.kind === "reserve") return undefined;
  if (constraint.kind === "direct_after") return `directly after ${earlier}`;
  return `at ${constraint.kind === "min_wait" ? "least" : "most"} ${formatDuration(constraint.seconds)} after ${earlier}`;
}

export function describeDecision({ kind, expression, outcome, assumed, given }: Decision): string {
  const entries = Object.entries(assumed);
  const values = entries.slice(0, 4).map(([reading, value]) => `${reading} = ${formatValue(value)}`);
  const consequence =
    kind === "value" && Object.hasOwn(assumed, expression) ? "" : `, so ${expression} is ${formatValue(outcome)}`;
  return `${given ? "given" : "assuming"} ${values.join(", ")}${entries.length > values.length ? ", …" : ""}${consequence}`;
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => number): Map<number, Item[]> {
  const groups = new Map<number, Item[]>();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return groups;
}

/** A long side is told by its first steps. */
const STEPS_SHOWN_OF_A_SIDE = 10;

/** A decision's other side, as lines to stand under it. */
export function describeOtherSide({ otherSide: side, assumed }: Decision, lineOf: (at: Location) => string): string[] {
  if (!side) return [];
  if (side.status !== "followed")
    return [
      `otherwise: not checked, as ${side.status === "stopped" ? "a limit stopped the search" : "no readings were found for it"}`,
    ];
  const readings = Object.entries(side.readings ?? {});
  const own = readings.filter(([text]) => Object.hasOwn(assumed, text));
  const values = (own.length > 0 ? own : readings).slice(-4).map(([text, value]) => `${text} = ${formatValue(value)}`);
  const shown = side.commands.slice(0, STEPS_SHOWN_OF_A_SIDE);
  const last = shown.at(-1)?.id ?? side.follows ?? 0;
  const forks = side.decisions.filter(({ otherSide }) => otherSide);
  const forksAfter = groupBy(forks, ({ follows }) => Math.min(follows, last));
  const forkLines = (id: number): string[] =>
    (forksAfter.get(id) ?? []).flatMap((fork) => [
      `?  ${describeDecision(fork)} (line ${lineOf(fork.at)})`,
      ...describeOtherSide(fork, lineOf).map((line) => `   ${line}`),
    ]);
  const more = side.commands.length - shown.length + (side.omitted ?? 0);
  const steps = [
    ...forkLines(side.follows ?? 0),
    ...shown.flatMap((command) => [
      `${describeCommand(command)} (line ${lineOf(command.at)})`,
      ...forkLines(command.id),
    ]),
    ...(more > 0 ? [`… ${counted(more, "more step")}`] : []),
  ];
  const ending = side.rejoins
    ? `on to #${side.rejoins}${side.fails ? ", with an error" : ""}`
    : side.fails
      ? "an error"
      : "the end";
  const opening = `otherwise, as with ${values.join(", ")}:`;
  return steps.length === 0
    ? [`${opening} ${ending}`]
    : [opening, ...[...steps, `then ${ending}`].map((line) => `  ${line}`)];
}

export const stepColumns = (style: Style): Column[] => [
  { title: "#", alignsRight: true, paint: style.dim },
  { title: "Step", widest: 30, paint: style.bold },
  { title: "Device", widest: 30, paint: style.cyan },
  { title: "Labware", widest: 32 },
  { title: "Parameters", widest: 48 },
  { title: "Duration", alignsRight: true },
  { title: "Line", paint: style.dim },
];

/** Gives a place as its line, with the name of its file unless that is the protocol. */
export const lineNamer =
  (trace: Trace) =>
  ({ file, line }: Location): string =>
    file === trace.file ? String(line) : `${file.slice(file.lastIndexOf("/") + 1)}:${line}`;

/** Gives a command's text for each of the columns. */
export function stepCells(trace: Trace): (command: Command) => string[] {
  const [constraints, lineOf] = [groupBy(trace.constraints, ({ to }) => to), lineNamer(trace)];
  return (command) => {
    const { id, device, labware, duration, estimated, at } = command;
    const details = [formatParams(command), ...(constraints.get(id) ?? []).map(describeConstraint)]
      .filter(Boolean)
      .join(", ");
    return [
      String(id),
      shortAction(command),
      device,
      labware.join(", "),
      details,
      estimated ? `~${formatDuration(Number(duration.toFixed(duration < 1 ? 2 : 1)))}` : formatDuration(duration),
      lineOf(at),
    ];
  };
}

function renderSteps(trace: Trace, style: Style): string[] {
  const [columns, cellsOf, lineOf] = [stepColumns(style), stepCells(trace), lineNamer(trace)];
  const decisions = groupBy(trace.decisions, ({ follows }) => follows);
  const indent = " ".repeat(String(trace.commands.length).length + 1);
  const rowsOf = (command: Command): Row[] => {
    const assumptions = (decisions.get(command.id) ?? []).flatMap((decision) => [
      `${indent}${style.yellow(`?  ${printable(describeDecision(decision))}`)} ${style.dim(`(line ${printable(lineOf(decision.at))})`)}`,
      ...describeOtherSide(decision, lineOf).map((line) => `${indent}   ${style.dim(printable(line))}`),
    ]);
    return [cellsOf(command), ...assumptions];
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
    renderParameters(trace, style),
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
