// The runtime parameters of a protocol, which tell its user what `--param` can set.
import type { RuntimeParameter } from "../../common/runtime-parameter.ts";
import type { Trace } from "../trace.ts";
import { formatValue } from "./quantities.ts";
import type { Style } from "./style.ts";
import { renderTable, type Table } from "./table.ts";

export function describeRange({ minimum, maximum, unit }: RuntimeParameter): string {
  const ends = [minimum === undefined ? [] : `from ${minimum}`, maximum === undefined ? [] : `up to ${maximum}`].flat();
  return [ends.length === 2 ? `${minimum} to ${maximum}` : ends, unit ?? []].flat().join(" ");
}

function describeAllowed(parameter: RuntimeParameter): string {
  const { type, choices } = parameter;
  if (choices) return choices.map(({ value }) => formatValue(value)).join(", ");
  return type === "csv" ? "a CSV file" : type === "bool" ? "True, False" : describeRange(parameter);
}

const COLUMNS = [
  { title: "Parameter" },
  { title: "Value", widest: 30 },
  { title: "Allowed", widest: 40 },
  { title: "Name on the robot" },
];

export function parameterTable({ runtimeParameters = [], implementation }: Trace): Table {
  const values = new Map(Object.entries(implementation.parameters));
  const rows = runtimeParameters.map((parameter) => {
    const value = values.get(parameter.name);
    return [parameter.name, value === undefined ? "" : formatValue(value), describeAllowed(parameter), parameter.label];
  });
  return { columns: COLUMNS, rows };
}

export function renderParameters(trace: Trace, style: Style): string[] {
  const { columns, rows } = parameterTable(trace);
  return rows.length > 0 ? renderTable(columns, rows, style.dim) : [];
}
