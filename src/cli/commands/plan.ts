import { type Command, Option } from "commander";
import type { Plan, PlanOptions, PlanProgress } from "../../library/plan.ts";
import type { GanttView } from "../../plan/gantt.ts";
import { formatDuration } from "../../trace/text/quantities.ts";
import { styleFor } from "../../trace/text/style.ts";
import { addTraceOptions, chosenTraceOptions, formatOption, numberFrom, timeLimitOption } from "../options.ts";
import { EXIT, exitCodeFor, jsonLine, wantsColour } from "../results.ts";

interface Flags {
  format: "text" | "json" | "svg" | "html";
  by: GanttView;
  lab?: string;
  timeLimit?: number;
  patience?: number;
}

const CLEAR_LINE = "\r\x1b[K";

/** A terminal has one line rewritten. A log gets a line every few seconds. */
function progressMeter(): { show: (progress: PlanProgress) => void; clear: () => void } {
  const isTerminal = process.stderr.isTTY && process.env.TERM !== "dumb";
  let shownAt = 0;
  return {
    show({ seconds, makespan, lowerBound }) {
      if (seconds - shownAt < (isTerminal ? 0.2 : 2)) return;
      shownAt = seconds;
      const best = makespan === undefined ? "no plan yet" : `best ${formatDuration(makespan)}`;
      const line = `Planning for ${seconds.toFixed(1)} s: ${best}, lower bound ${formatDuration(lowerBound)}`;
      process.stderr.write(isTerminal ? CLEAR_LINE + line : `${line}\n`);
    },
    clear() {
      if (isTerminal && shownAt > 0) process.stderr.write(CLEAR_LINE);
    },
  };
}

async function planAndRender(files: string[], options: PlanOptions, { format, by }: Flags): Promise<[Plan, string]> {
  const library = await import("../../library/plan.ts");
  if (format === "html") return library.planReport(files, options).then(({ plan, html }) => [plan, html]);
  const plan = await library.plan(files, options);
  if (format === "json") return [plan, jsonLine(plan)];
  const { renderPlan, titleOf } = await import("../../plan/render/text.ts");
  if (format === "text") return [plan, renderPlan(plan, styleFor(wantsColour()))];
  const [{ ganttOf }, { ganttSvg }] = await Promise.all([
    import("../../plan/gantt.ts"),
    import("../../plan/render/svg.ts"),
  ]);
  return [
    plan,
    plan.ok ? ganttSvg(ganttOf(plan, by), { title: `${titleOf(plan)}: ${formatDuration(plan.makespan)}` }) : "",
  ];
}

export default function addCommand(program: Command): void {
  const command = program
    .command("plan")
    .description("schedule protocols together on a lab")
    .argument("<file...>", "protocol files")
    .option("--lab <file>", "the lab's devices, in YAML or JSON (default: assumed from the protocols)")
    .addOption(formatOption(["text", "json", "svg", "html"]))
    .addOption(new Option("--by <rows>", "the rows of the SVG chart").choices(["device", "labware"]).default("device"))
    .addOption(timeLimitOption())
    .option("--patience <factor>", "search this many times as long after the last gain (default: 1)", numberFrom(0.01));
  addTraceOptions(command).action(async (files: string[], flags: Flags) => {
    const { lab, timeLimit, patience, format } = flags;
    const meter = progressMeter();
    const options = { ...chosenTraceOptions(command), lab, timeLimit, patience, onProgress: meter.show };
    const [plan, output] = await planAndRender(files, options, flags).finally(meter.clear);
    // These formats go to a file, where a fault would be missed.
    if (format === "svg" || format === "html")
      process.stderr.write((await import("../../plan/render/text.ts")).renderPlanDiagnostics(plan, styleFor(false)));
    const isLabAtFault = !plan.ok && plan.diagnostics.some(({ code, at }) => code === "lab" && at.file === lab);
    process.exitCode = isLabAtFault ? EXIT.usage : exitCodeFor(plan);
    process.stdout.write(output);
  });
}
