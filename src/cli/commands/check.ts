import type { Command } from "commander";
import { check } from "../../index.ts";
import { renderCheck } from "../../trace/text/diagnostics.ts";
import { styleFor } from "../../trace/text/style.ts";
import { addLimitOptions, chosenLimits, formatOption, pythonOption } from "../options.ts";
import { jsonLine, printEach, wantsColour } from "../results.ts";

export default function addCommand(program: Command): void {
  const command = program
    .command("check")
    .description("report syntax errors; runs nothing")
    .argument("<file...>", "Python files")
    .addOption(formatOption(["text", "json"]))
    .addOption(pythonOption());
  addLimitOptions(command, ["time", "memory", "fileSize"]).action(
    (files: string[], { format, python }: { format: string; python?: "3.6" }) => {
      const [limits, style] = [chosenLimits(command), styleFor(wantsColour())];
      return printEach(
        files,
        (file) => check(file, { python, limits }),
        (result) => (format === "json" ? jsonLine(result) : renderCheck(result, style)),
      );
    },
  );
}
