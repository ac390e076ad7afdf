import type { Command } from "commander";
import { trace } from "../../index.ts";
import { styleFor } from "../../trace/text/style.ts";
import { renderTrace } from "../../trace/text/trace.ts";
import { addTraceOptions, chosenTraceOptions, formatOption } from "../options.ts";
import { jsonLine, printEach, wantsColour } from "../results.ts";

export default function addCommand(program: Command): void {
  const command = program
    .command("trace")
    .description("dry-run protocols and print what they would do")
    .argument("<file...>", "protocol files")
    .addOption(formatOption(["text", "json"]));
  addTraceOptions(command).action((files: string[], { format }: { format: string }) => {
    const [options, style] = [chosenTraceOptions(command), styleFor(wantsColour())];
    return printEach(
      files,
      (file) => trace(file, options),
      (result, index) => (format === "json" ? jsonLine(result) : (index > 0 ? "\n" : "") + renderTrace(result, style)),
    );
  });
}
