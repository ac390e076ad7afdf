import { endOf, startOf } from "../../lab/places.ts";
import type { Resource } from "../../lab/records.ts";
import type { Trace } from "../trace.ts";
import { formatDuration, formatParam } from "./quantities.ts";
import { isRecord } from "./robot-params.ts";
import { setupSections } from "./setup.ts";
import { counted, printable, type Style } from "./style.ts";

const MOST_LISTED = 8;
/** Someone sets the deck up from these lines, so far more are shown. */
const MOST_ON_SHEET = 40;

/** The longest chain of steps and minimum waits: how long the protocol takes if no device is ever busy. */
export function shortestRunTime({ commands, constraints }: Trace): number {
  const waits = new Map<number, { from?: number; seconds: number }[]>();
  for (const wait of constraints)
    if (wait.kind === "min_wait") waits.set(wait.to, [...(waits.get(wait.to) ?? []), wait]);
  const ends = [0];
  for (const { id, after, duration } of commands) {
    const starts = [
      ...after.map((earlier) => ends[earlier]),
      ...(waits.get(id) ?? []).map(({ from = 0, seconds }) => ends[from] + seconds),
    ];
    ends[id] = starts.reduce((a, b) => Math.max(a, b), 0) + duration;
  }
  return ends.reduce((a, b) => Math.max(a, b));
}

function listed(label: string, lines: readonly string[], style: Style, most = MOST_LISTED): string[] {
  const shown = lines.length > most + 1 ? [...lines.slice(0, most), `and ${lines.length - most} more`] : lines;
  return shown.map((line, index) => `  ${style.dim((index === 0 ? label : "").padEnd(9))}${printable(line)}`);
}

function deviceUse({ commands }: Trace): string[] {
  const use = new Map<string, { steps: number; seconds: number }>();
  for (const { device, duration } of commands) {
    const { steps, seconds } = use.get(device) ?? { steps: 0, seconds: 0 };
    use.set(device, { steps: steps + 1, seconds: seconds + duration });
  }
  return [...use]
    .sort(([, a], [, b]) => b.seconds - a.seconds)
    .map(([device, { steps, seconds }]) => `${device}: ${counted(steps, "step")}, ${formatDuration(seconds)}`);
}

function journey(resource: Resource, definition: string | undefined): string {
  const { name: own, lidded, properties } = resource;
  const [start, end, loadName] = [startOf(resource), endOf(resource), definition?.split("/")[1]];
  const name = loadName && !own.startsWith(loadName) ? `${own} (${loadName})` : own;
  const lid = lidded?.end ? ", lid on" : lidded?.start ? ", lid off" : "";
  if (!end) return `${name}: no position given`;
  if (properties.start_place) return `${name}: ${start}${end === start ? "" : `; at the end ${end}`}`;
  return `${name}: ${start ? `starts at ${start}, ` : ""}ends at ${end}${lid}`;
}

/** What an Opentrons robot must have fitted. */
function fittings({ commands }: Trace): string[] {
  const lines = commands.flatMap(({ action, device, params }) => {
    const area = isRecord(params.new_location)
      ? params.new_location.addressable_area_name
      : params.addressable_area_name;
    if (action === "load_pipette" && params.mount) return `${device}: ${params.pipette_name} on the ${params.mount}`;
    if (action === "load_module" && params.module) return `${device}: ${params.module} (${params.model})`;
    const bin = /^movableTrash(.*)/.exec(String(area));
    return [
      ...(params.strategy === "using_gripper" ? [`${device}: gripper`] : []),
      ...(bin
        ? [`${device}: trash bin in ${bin[1]}`]
        : /WasteChute$/.test(String(area))
          ? [`${device}: waste chute`]
          : []),
    ];
  });
  return [...new Set(lines)];
}

function pauses({ commands }: Trace): string[] {
  const count = commands.filter(
    ({ action, params }) => action === "wait_for_resume" || params.strategy === "manual_move_with_pause",
  ).length;
  return count > 0 ? [`plus ${counted(count, "pause")} until someone resumes the run`] : [];
}

/** What instruments are sent although the protocol never said so, such as a reader's temperature. */
function defaultsSent({ commands, implementation }: Trace): string[] {
  const lines = Object.entries(implementation.defaults).flatMap(([key, value]) => {
    const [, name, action] = /^(?!seconds )(\w+) for .+\.(\w+)$/.exec(key) ?? [];
    const step = name && commands.find((command) => command.action === action && command.params[name] === value);
    return step
      ? `${action} is sent ${formatParam(name, value, step.units?.[name])} where the protocol gives none`
      : [];
  });
  return [...new Set(lines)];
}

export type Section = [label: string, lines: string[]];

export function overview(trace: Trace): Section[] {
  const estimates = trace.commands.filter(({ estimated }) => estimated).length;
  const time = `at least ${formatDuration(shortestRunTime(trace))}, if no step has to queue${estimates > 0 ? ` (~ marks ${counted(estimates, "estimate")})` : ""}`;
  const sections: Section[] = [
    ["Time", [time, ...pauses(trace)]],
    ["Devices", deviceUse(trace)],
    ["Defaults", defaultsSent(trace)],
  ];
  return sections.filter(([label, lines]) => label !== "Defaults" || lines.length > 0);
}

export function setupSheet(trace: Trace): Section[] {
  const labware = trace.resources.filter(({ kind }) => kind === "labware");
  const definitions = new Map(trace.setup?.labware.map(({ name, definition }) => [name, definition]));
  return [
    ["Fitted", fittings(trace)],
    ["Labware", labware.map((piece) => journey(piece, definitions.get(piece.name)))],
    ...setupSections(trace.setup),
  ];
}

export function renderSummary(trace: Trace, style: Style): string[] {
  const mostOf = (label: string): number => (label === "Labware" && !trace.setup ? MOST_LISTED : MOST_ON_SHEET);
  return [
    ...overview(trace).flatMap(([label, lines]) => listed(label, lines, style)),
    ...setupSheet(trace).flatMap(([label, lines]) => listed(label, lines, style, mostOf(label))),
  ];
}

export function renderVerdict({ ok, commands, decisions, diagnostics }: Trace, style: Style): string {
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  const counts = [
    counted(commands.length, "step"),
    ...(decisions.length > 0 ? [counted(decisions.length, "decision")] : []),
    ...(errors > 0 ? [counted(errors, "error")] : []),
    ...(diagnostics.length > errors ? [counted(diagnostics.length - errors, "warning")] : []),
  ];
  return `${style.bold(ok ? style.green("OK") : style.red("Failed"))}: ${counts.join(", ")}`;
}
