import type { Command } from "commander";
import { type TraceOptions, trace } from "../../index.ts";
import { hasDrivers } from "../../lab-file/lab-file.ts";
import { TRACE_FORMATS, type TraceFormat } from "../../trace/formats.ts";
import { renderBesideRunLog } from "../../trace/run-log.ts";
import { renderDiagnostic } from "../../trace/text/diagnostics.ts";
import { styleFor } from "../../trace/text/style.ts";
import { addTraceOptions, chosenTraceOptions, formatOption, loadReadings, refuseFile } from "../options.ts";
import { printEach, wantsColour } from "../results.ts";

interface Flags {
  format: TraceFormat;
  lab?: string;
  readings?: string;
  watch?: true;
}

async function printTraces(
  command: Command,
  files: string[],
  { format, lab: labFile }: Flags,
  options: TraceOptions,
  dryRun: typeof trace,
): Promise<void> {
  const style = styleFor(wantsColour());
  const read = labFile === undefined ? undefined : await (await import("../../lab-file/read.ts")).readLabFile(labFile);
  const lab = read && (read.lab ?? refuseFile(command, read.diagnostics));
  await printEach(
    files,
    async (file) => {
      const result = await dryRun(file, { ...options, lab, omitsCommands: format === "runlog" });
      const library = format === "html" ? await import("../../library/sources.ts") : undefined;
      return { ...result, text: TRACE_FORMATS[format].render(result, style, await library?.sourcesOf([result])) };
    },
    (result, index) => {
      if (format === "runlog") process.stderr.write(renderBesideRunLog(result, style));
      // A report goes to a file, where a fault would be missed.
      if (format === "html")
        for (const fault of result.diagnostics) process.stderr.write(renderDiagnostic(fault, style));
      return (index > 0 && format !== "json" ? "\n" : "") + result.text;
    },
  );
  // No trace may depend on drivers' settings, so these stand beside it.
  if (!lab || !hasDrivers(lab)) return;
  for (const warning of await (await import("../../run/devices/lab-review.ts")).driverWarnings(lab))
    process.stderr.write(renderDiagnostic(warning, style));
}

export default function addCommand(program: Command): void {
  const command = program
    .command("trace")
    .description("dry-run protocols and print what they would do")
    .argument("<file...>", "protocol files")
    .addOption(formatOption(Object.keys(TRACE_FORMATS)))
    .option("--lab <file>", "hold the steps against this lab's devices and limits")
    .option("--watch", "run again whenever a file that was read changes");
  addTraceOptions(command).action(async (files: string[], flags: Flags) => {
    if (flags.format === "html" && (files.length > 1 || flags.watch))
      command.error("error: --format html makes one report, so give it one protocol and no --watch");
    const options = chosenTraceOptions(command);
    if (!flags.watch) return printTraces(command, files, flags, options, trace);
    await (await import("../watch.ts")).keepWatching(async (watch, signal) => {
      for (const file of [flags.lab, flags.readings]) if (file !== undefined) watch.note(file);
      const readings = flags.readings === undefined ? undefined : await loadReadings(command, flags.readings);
      await printTraces(command, files, flags, { ...options, readings, signal }, watch.trace.bind(watch));
    });
  });
}
