// A plan for the terminal. The tables and sentences serve the HTML report too.
import { renderDiagnostic } from "../../trace/text/diagnostics.ts";
import { formatDuration } from "../../trace/text/quantities.ts";
import { counted, printable, type Style } from "../../trace/text/style.ts";
import { type Column, renderTable, type Table } from "../../trace/text/table.ts";
import { describeAction, labwareNamer } from "../gantt.ts";
import type { Plan } from "../plan.ts";
import { CLASH_HEADING } from "../refusal.ts";

const STOPS = {
  optimal: "No plan is shorter.",
  no_improvement: "The search stopped when it no longer improved.",
  time_limit: "The search stopped at its time limit; a higher --time-limit may find a better plan.",
};

const right = (title: string): Column => ({ title, alignsRight: true });
const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** As h:mm:ss, with tenths if asked for. */
function clockTime(seconds: number, hasTenths: boolean): string {
  const tenths = hasTenths ? Math.round(seconds * 10) : Math.round(seconds) * 10;
  const [minutes, rest] = [Math.floor(tenths / 600), ((tenths % 600) / 10).toFixed(Number(hasTenths))];
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}:${rest.padStart(hasTenths ? 4 : 2, "0")}`;
}

export const titleOf = ({ protocols, lab }: Plan): string =>
  `${protocols.map(({ name }) => name).join(", ")} on ${lab ?? "an assumed lab"}`;

/** The last column is the source line. */
export function stepTable(plan: Plan): Table {
  const nameOf = labwareNamer(plan);
  const hasTenths = plan.steps.some(({ start }) => !Number.isInteger(start));
  const hasOneFile = plan.protocols.length === 1 && plan.steps.every(({ at }) => at.file === plan.protocols[0].file);
  return {
    columns: [
      right("Start"),
      right("Takes"),
      { title: "Device" },
      { title: "Step" },
      { title: "Labware", widest: 40 },
      right("Line"),
    ],
    rows: plan.steps.map((step) => [
      clockTime(step.start, hasTenths),
      `${step.estimated ? "~" : ""}${formatDuration(Number((step.end - step.start).toFixed(6)))}`,
      step.device,
      describeAction(step),
      step.labware.map((name) => nameOf(step.protocol, name)).join(", "),
      hasOneFile ? String(step.at.line) : `${step.at.file.split(/[\\/]/).at(-1)}:${step.at.line}`,
    ]),
  };
}

export const deviceTable = ({ devices }: Plan): Table => ({
  columns: [{ title: "Device" }, right("Steps"), right("Busy"), right("Use"), { title: "Most labware" }],
  rows: devices.map(({ name, steps, busy, use, peak, capacity, assumed }) => [
    name,
    ...(steps > 0 ? [String(steps), formatDuration(busy), percent(use)] : ["", "", ""]),
    peak > 0 ? `${peak} of ${capacity}${assumed ? " (assumed)" : ""}` : "",
  ]),
});

export function summaryOf({
  makespan,
  lowerBound,
  waitCost,
  bottleneck,
  devices,
  search,
  steps,
  protocols,
}: Plan): string[] {
  const excess =
    makespan > lowerBound && lowerBound > 0
      ? `; this plan is ${(100 * (makespan / lowerBound - 1)).toFixed(1)}% above it`
      : "";
  const use = devices.find(({ name }) => name === bottleneck)?.use ?? 0;
  const estimated = steps.filter((step) => step.estimated).length;
  const ends = protocols.map(({ name, priority, end }, number) => {
    return `(${number + 1}) ${name}${priority === undefined ? "" : `, priority ${priority},`} ends after ${formatDuration(end)}.`;
  });
  return [
    `Makespan ${formatDuration(makespan)} for ${counted(steps.length, "step")}. Lower bound ${formatDuration(lowerBound)}${excess}.`,
    ...(protocols.length > 1 ? ends : []),
    ...(bottleneck === undefined ? [] : [`Bottleneck: ${bottleneck}, at ${percent(use)} of what it can do.`]),
    ...(waitCost === 0 ? [] : [`Waiting costs ${Math.round(waitCost).toLocaleString("en")}.`]),
    ...(estimated > 0
      ? [`The protocol gives no duration for ${counted(estimated, "step")}; ~ marks the estimates.`]
      : []),
    ...(search ? [STOPS[search.stopped]] : []),
  ];
}

export function renderPlanDiagnostics({ diagnostics, clashes }: Plan, style: Style): string {
  const facts = clashes?.map(
    ({ message, at }) => `  - ${printable(message)} ${style.dim(`(${printable(at.file)}:${at.line})`)}\n`,
  );
  return diagnostics
    .map((diagnostic) =>
      facts && diagnostic.code === "infeasible"
        ? renderDiagnostic({ ...diagnostic, message: `${CLASH_HEADING}:` }, style) + facts.join("")
        : renderDiagnostic(diagnostic, style),
    )
    .join("");
}

export function renderPlan(plan: Plan, style: Style): string {
  const diagnostics = renderPlanDiagnostics(plan, style);
  if (!plan.ok) return `${diagnostics}\n${style.red(style.bold("NO PLAN"))}\n`;
  const tables = [stepTable(plan), deviceTable(plan)].filter(({ rows }) => rows.length > 0);
  const [headline, ...details] = summaryOf(plan).map(printable);
  return [
    `${style.bold(printable(titleOf(plan)))}\n`,
    ...tables.map(({ columns, rows }) => `${renderTable(columns, rows, style.dim).join("\n")}\n`),
    ...(diagnostics ? [diagnostics] : []),
    `${[style.bold(headline), ...details].join("\n")}\n`,
  ].join("\n");
}
