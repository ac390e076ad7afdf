import { type Command, InvalidArgumentError } from "commander";
import { trace } from "../../index.ts";
import { styleFor } from "../../trace/text/style.ts";
import { renderTrace } from "../../trace/text/trace.ts";
import { addLimitOptions, chosenLimits, collect, formatOption, pythonOption } from "../options.ts";
import { jsonLine, printEach, wantsColour } from "../results.ts";

interface Flags {
  format: string;
  python?: "3.6";
  process?: string;
  param?: Record<string, string>;
  root?: string[];
  opaque?: string[];
  seed?: number;
}

function addParam(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Write it as NAME=VALUE, such as plates=4.");
  return { ...earlier, [text.slice(0, equals).trim()]: text.slice(equals + 1) };
}

function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

export default function addCommand(program: Command): void {
  const command = program
    .command("trace")
    .description("dry-run protocols and print what they would do")
    .argument("<file...>", "protocol files")
    .addOption(formatOption(["text", "json"]))
    .option("--param <name=value>", "set a parameter of the process, or a top-level constant (repeatable)", addParam)
    .option("--process <class>", "the process class to run, where the file has several")
    .option("--root <folder>", "one more folder to import from and read (repeatable)", collect)
    .option("--opaque <package>", "stand in for a vendor package that only builds parameters (repeatable)", collect)
    .option("--seed <n>", "what the random module starts from (default: 0)", wholeNumber)
    .addOption(pythonOption());
  addLimitOptions(command).action((files: string[], { format, python, process, param, root, opaque, seed }: Flags) => {
    const [limits, style] = [chosenLimits(command), styleFor(wantsColour())];
    return printEach(
      files,
      (file) => trace(file, { python, process, params: param, roots: root, opaque, seed, limits }),
      (result, index) => (format === "json" ? jsonLine(result) : (index > 0 ? "\n" : "") + renderTrace(result, style)),
    );
  });
}
