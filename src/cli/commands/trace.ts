import type { Command } from "commander";
import { trace } from "../../index.ts";
import { TRACE_FORMATS, type TraceFormat } from "../../trace/formats.ts";
import { styleFor } from "../../trace/text/style.ts";
import { addTraceOptions, chosenTraceOptions, formatOption } from "../options.ts";
import { printEach, wantsColour } from "../results.ts";

export default function addCommand(program: Command): void {
  const command = program
    .command("trace")
    .description("dry-run protocols and print what they would do")
    .argument("<file...>", "protocol files")
    .addOption(formatOption(Object.keys(TRACE_FORMATS)));
  addTraceOptions(command).action((files: string[], { format }: { format: TraceFormat }) => {
    const [options, style] = [chosenTraceOptions(command), styleFor(wantsColour())];
    return printEach(
      files,
      (file) => trace(file, options),
      (result, index) => (index > 0 && format !== "json" ? "\n" : "") + TRACE_FORMATS[format].render(result, style),
    );
  });
}
