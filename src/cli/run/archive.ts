// What `lpdl runs` and `lpdl replay` do.

import { readFile } from "node:fs/promises";
import { decodeText } from "../../common/decode-text.ts";
import { fileFaultOf } from "../../common/errors.ts";
import { exportRun, listRuns, steerRun } from "../../run/archive/archive.ts";
import { runCsv } from "../../run/archive/csv.ts";
import { replayRun } from "../../run/archive/replay.ts";
import { RunRefusedError } from "../../run/errors.ts";
import { CONTROLS, type Control, type RunSummary } from "../../run/events.ts";
import type { RunRequest } from "../../run/run.ts";
import { renderEvent, renderOutput, renderResult } from "../../run/text.ts";
import { counted, printable, styleFor } from "../../trace/text/style.ts";
import { renderTable } from "../../trace/text/table.ts";
import { EXIT, jsonLine, wantsColour } from "../results.ts";
import { reportRefusal } from "./attend.ts";
import type { RunFlags } from "./options.ts";

export type RunsFlags = Pick<RunFlags, "store" | "answer"> & { format: "text" | "json" | "csv" } & {
  [Name in Control]?: true;
};

function renderList(runs: readonly RunSummary[], store: string): string {
  if (runs.length === 0) return `There are no runs in ${store}.\n`;
  const columns = ["Run", "Status", "Started", "Protocol", "Lab"].map((title) => ({ title }));
  const local = (date: string): string => new Date(date).toLocaleString("sv").slice(0, 16);
  const rows = runs.map(({ id, status, created, file, lab }) => [id, status, local(created), file, lab]);
  return `${renderTable(columns, rows, styleFor(wantsColour()).bold).join("\n")}\n`;
}

/** Not for steering, where someone else's run may have become the newest. */
const runToShow = (id: string, store: string): string => (id === "last" ? (listRuns({ store })[0]?.id ?? id) : id);

function render(id: string | undefined, { format, store }: RunsFlags): string {
  if (id === undefined)
    return format === "json" ? listRuns({ store }).map(jsonLine).join("") : renderList(listRuns({ store }), store);
  const [run, style] = [exportRun(runToShow(id, store), { store }), styleFor(wantsColour())];
  if (format !== "text") return format === "json" ? jsonLine(run) : runCsv(run);
  const output = run.output && `\nOutput\n${renderOutput(run.output).trimEnd()}\n`;
  return `${run.events.map((event) => renderEvent(event, style)).join("")}${output}\n${renderResult(run, style)}`;
}

export function showRuns(id: string | undefined, flags: RunsFlags): void {
  const requests: RunRequest[] = [
    ...Object.entries(flags.answer ?? {}).map(([subject, answer]) => ({ subject, answer })),
    ...CONTROLS.filter((control) => flags[control]).map((control) => ({ do: control })),
  ];
  try {
    if (id === undefined && (requests.length > 0 || flags.format === "csv"))
      throw new RunRefusedError("usage", "name the run: lpdl runs ID ...");
    for (const request of requests) steerRun(id as string, request, flags);
    if (requests.length === 0) process.stdout.write(render(id, flags));
  } catch (error) {
    reportRefusal(error, "text");
  }
}

export async function replayFile(file: string, format: "text" | "json"): Promise<void> {
  try {
    const exported = await readFile(file)
      .then((bytes) => JSON.parse(decodeText(bytes)))
      .catch((error) => Promise.reject(new RunRefusedError("usage", `cannot read ${file}: ${fileFaultOf(error)}`)));
    const replay = await replayRun(exported);
    const verdict = replay.ok
      ? `The protocol gives the same ${counted(replay.commands.length, "step")}.`
      : `The protocol gives other steps: ${counted(replay.differences.length, "difference")}.`;
    process.stdout.write(
      format === "json" ? jsonLine(replay) : `${[...replay.differences.map(printable), verdict].join("\n")}\n`,
    );
    process.exitCode = replay.ok ? EXIT.fine : EXIT.faulty;
  } catch (error) {
    reportRefusal(error, "text");
  }
}
