// A cell's steps as a table, for a terminal and for a notebook.
import type { Location } from "../../common/diagnostic.ts";
import { escaped } from "../../lab/geometry/drawing.ts";
import type { Command, Decision } from "../../lab/records.ts";
import { formatDuration, formatParams } from "../../trace/text/quantities.ts";
import { counted, printable, type Style } from "../../trace/text/style.ts";
import { type Column, type Row, renderTable } from "../../trace/text/table.ts";
import { describeConstraint, describeDecision, groupBy } from "../../trace/text/trace.ts";
import type { CellResult } from "../cell.ts";

/** Past this many, as from a runaway loop, only the two ends are shown. */
const ROWS = { most: 1000, atEachEnd: 20 };

const columnsFor = (style?: Style): Column[] => [
  { title: "#", alignsRight: true, paint: style?.dim },
  { title: "Step", widest: 30, paint: style?.bold },
  { title: "Device", widest: 30, paint: style?.cyan },
  { title: "Labware", widest: 32 },
  { title: "Parameters", widest: 48 },
  { title: "Duration", alignsRight: true },
  { title: "Line", paint: style?.dim },
];

function rowsOf({ name, commands, constraints, decisions }: CellResult): Row[] {
  const lineOf = ({ file, line }: Location): string => (file === name ? String(line) : `${file}:${line}`);
  const waits = groupBy(constraints, ({ to }) => to);
  const rowOf = (entry: Command | Decision): Row => {
    if ("expression" in entry) return `?  ${describeDecision(entry)} (line ${lineOf(entry.at)})`;
    const { id, action, device, labware, duration, estimated, at } = entry;
    const details = [formatParams(entry), ...(waits.get(id) ?? []).map(describeConstraint)].filter(Boolean);
    const time = (estimated ? "~" : "") + formatDuration(duration);
    return [String(id), action, device, labware.join(", "), details.join(", "), time, lineOf(at)];
  };
  const placeOf = (entry: Command | Decision): number => ("expression" in entry ? entry.follows + 0.5 : entry.id);
  const entries = [...commands, ...decisions].sort((a, b) => placeOf(a) - placeOf(b));
  if (entries.length <= ROWS.most) return entries.map(rowOf);
  const gap = `… ${counted(entries.length - 2 * ROWS.atEachEnd, "more", "more")}`;
  return [...entries.slice(0, ROWS.atEachEnd).map(rowOf), gap, ...entries.slice(-ROWS.atEachEnd).map(rowOf)];
}

/** Empty if the cell made no step and no decision. */
export function stepsText(result: CellResult, style: Style): string {
  const rows = rowsOf(result).map((row) => (typeof row === "string" ? `  ${style.yellow(printable(row))}` : row));
  const lines = renderTable(columnsFor(style), rows, style.dim);
  return (result.commands.length > 0 ? lines : lines.slice(1)).map((line) => `${line}\n`).join("");
}

export function stepsHtml(result: CellResult): string {
  const columns = columnsFor();
  const cell = (tag: string, text: string, column: number, attributes = ""): string =>
    `<${tag}${attributes} style="text-align:${columns[column].alignsRight ? "right" : "left"}">${escaped(printable(text))}</${tag}>`;
  const body = rowsOf(result).map((row) =>
    typeof row === "string"
      ? cell("td", row, 1, ` colspan="${columns.length}"`)
      : row.map((text, column) => cell("td", text, column)).join(""),
  );
  const head = result.commands.length > 0 ? columns.map(({ title }, column) => cell("th", title, column)).join("") : "";
  const table = `<table><thead><tr>${head}</tr></thead><tbody>\n${body.map((row) => `<tr>${row}</tr>\n`).join("")}</tbody></table>`;
  // Jupyter would read text between dollar signs as mathematics.
  return `<div class="tex2jax_ignore mathjax_ignore" style="max-height:30em;overflow:auto">${table}</div>`;
}
