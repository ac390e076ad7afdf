import type { Command } from "commander";
import { trace } from "../../index.ts";
import { TRACE_FORMATS, type TraceFormat } from "../../trace/formats.ts";
import { renderBesideRunLog } from "../../trace/run-log.ts";
import { styleFor } from "../../trace/text/style.ts";
import { addTraceOptions, chosenTraceOptions, formatOption, refuseFile } from "../options.ts";
import { printEach, wantsColour } from "../results.ts";

export default function addCommand(program: Command): void {
  const command = program
    .command("trace")
    .description("dry-run protocols and print what they would do")
    .argument("<file...>", "protocol files")
    .addOption(formatOption(Object.keys(TRACE_FORMATS)))
    .option("--lab <file>", "hold the steps against this lab's devices and limits");
  addTraceOptions(command).action(async (files: string[], { format, lab }: { format: TraceFormat; lab?: string }) => {
    const [options, style] = [chosenTraceOptions(command), styleFor(wantsColour())];
    if (lab !== undefined) {
      const result = await (await import("../../lab-file/read.ts")).readLabFile(lab);
      options.lab = result.lab ?? refuseFile(command, result.diagnostics);
    }
    return printEach(
      files,
      (file) => trace(file, options),
      (result, index) => {
        if (format === "runlog") process.stderr.write(renderBesideRunLog(result, style));
        return (index > 0 && format !== "json" ? "\n" : "") + TRACE_FORMATS[format].render(result, style);
      },
    );
  });
}
