// Durations and parameters as a scientist would write them.
import { describePlace } from "../../lab/places.ts";
import type { Command, Json } from "../../lab/records.ts";
import { formatDuration, KELVIN_AT_ZERO_CELSIUS, withoutNoise } from "../../lab/units.ts";
import { robotWords } from "./robot-params.ts";

/** These are shown as the move's route. */
const ROUTE_PARAMS = ["target", "position", "source", "source_position", "lidded"];

const tidy = (number: number): string => String(withoutNoise(number));

export { formatDuration };

export function formatValue(value: Json): string {
  if (typeof value === "number") return tidy(value);
  if (typeof value === "string") return /^\p{L}[\p{L}\d_.-]*$/u.test(value) ? value : `"${value}"`;
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value === null) return "None";
  if (Array.isArray(value)) return `[${value.map(formatValue).join(", ")}]`;
  const entries = Object.entries(value);
  const [tag, content] = entries[0] ?? [];
  if (entries.length === 1 && typeof content === "string" && /^(reading|int|float|class)$/.test(tag)) return content;
  if (entries.length === 2 && tag === "reading" && "value" in value) return `${content} = ${formatValue(value.value)}`;
  const { class: name, args, kwargs } = value;
  if (typeof name === "string" && Array.isArray(args) && typeof kwargs === "object" && kwargs) {
    const keywords = Object.entries(kwargs).map(([key, item]) => `${key}=${formatValue(item)}`);
    return `${name.slice(name.lastIndexOf(".") + 1)}(${[...args.map(formatValue), ...keywords].join(", ")})`;
  }
  return `{${entries.map(([key, item]) => `${key}: ${formatValue(item)}`).join(", ")}}`;
}

export function formatParam(name: string, value: Json, unit: string | undefined): string {
  if (value === true) return name;
  if (name === "args" && Array.isArray(value)) return value.map(formatValue).join(", ");
  if (unit === "s" && typeof value === "number") return `${name} ${formatDuration(value)}`;
  const inCelsius =
    unit === "K" && typeof value === "number"
      ? ` (${tidy(Number((value - KELVIN_AT_ZERO_CELSIUS).toFixed(2)))} °C)`
      : "";
  const text = `${formatValue(value)}${unit ? ` ${unit}` : ""}${inCelsius}`;
  return name === unit ? text : `${name} ${text}`;
}

export function formatParams(command: Omit<Command, "id" | "after">): string {
  const { params, units = {}, move, label } = command;
  const words = robotWords(command);
  const route =
    move && !words.has("new_location")
      ? [
          `${move.from ? `${describePlace(move.from)} ` : ""}→ ${describePlace(move.to)}`,
          ...(move.lid ? [`lid ${move.lid}`] : []),
        ]
      : [];
  const others = Object.entries(params)
    .filter(([name]) => !words.has(name) && (!move || !ROUTE_PARAMS.includes(name)))
    .map(([name, value]) => formatParam(name, value, Object.hasOwn(units, name) ? units[name] : undefined));
  return [
    ...route,
    ...[...words.values()].filter(Boolean),
    ...others,
    ...(label === undefined ? [] : [`label ${formatValue(label)}`]),
  ].join(", ");
}

/** A whole command in one line. */
export function describeCommand(command: Omit<Command, "id" | "after">): string {
  const { action, labware, device } = command;
  const details = formatParams(command);
  return `${[action, labware.join(", "), `on ${device}`].filter(Boolean).join(" ")}${details ? `: ${details}` : ""}`;
}
