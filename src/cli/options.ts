// Flags that several commands share.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Diagnostic } from "../common/diagnostic.ts";
import { LIMIT_NAMES, LIMITS, type LimitName, type Limits } from "../common/limits.ts";
import type { TraceOptions } from "../index.ts";
import { renderDiagnostic } from "../trace/text/diagnostics.ts";
import { styleFor } from "../trace/text/style.ts";

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function positiveNumber(text: string): number {
  const value = Number(text.replaceAll("_", ""));
  if (!Number.isFinite(value) || value <= 0) throw new InvalidArgumentError("It must be a number above 0.");
  return value;
}

const limitOption = (name: LimitName): Option =>
  new Option(`${LIMITS[name].flag} <n>`, LIMITS[name].unit)
    .argParser(positiveNumber)
    .default(LIMITS[name].default)
    .helpGroup("Limits:");

export function addLimitOptions(command: Command, names: readonly LimitName[] = LIMIT_NAMES): Command {
  for (const name of names) command.addOption(limitOption(name));
  return command;
}

export const chosenLimits = (command: Command): Partial<Limits> =>
  Object.fromEntries(LIMIT_NAMES.map((name) => [name, command.getOptionValue(limitOption(name).attributeName())]));

export const formatOption = (formats: readonly string[]): Option =>
  new Option("--format <format>", "what to print").choices(formats).default("text");

export const numberFrom =
  (least: number) =>
  (text: string): number => {
    if (text.trim() !== "" && Number.isFinite(Number(text)) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a number from ${least} up.`);
  };

export const timeLimitOption = (): Option =>
  new Option("--time-limit <seconds>", "the longest that the search for a plan may take (default: 10)").argParser(
    numberFrom(0),
  );

export const pythonOption = (): Option =>
  new Option("--python <version>", "refuse syntax that came after this version").choices(["3.6"]);

function addParam(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Write it as NAME=VALUE, such as plates=4.");
  return { ...earlier, [text.slice(0, equals).trim()]: text.slice(equals + 1) };
}

function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

/** Ends the command over a file that a flag names. */
export const refuseFile = (command: Command, diagnostics: readonly Diagnostic[]): never =>
  command.error(
    diagnostics
      .map((fault) => renderDiagnostic(fault, styleFor(false)))
      .join("")
      .trimEnd(),
  );

export async function loadReadings(command: Command, file: string): Promise<TraceOptions["readings"]> {
  const { readings, diagnostics } = await (await import("../lab-file/read.ts")).readReadingsFile(file);
  return readings ?? refuseFile(command, diagnostics);
}

/** The flags that say how a protocol is dry-run, limits included. `--lab` is left to each command, which has its own use for it. */
export function addTraceOptions(command: Command): Command {
  command
    .option("--param <name=value>", "set a parameter of the protocol, or a top-level constant (repeatable)", addParam)
    .option("--process <class>", "the process class to run, where the file has several");
  return addSandboxOptions(command);
}

/** Those of the flags that need no protocol file. */
export function addSandboxOptions(command: Command, limits?: readonly LimitName[]): Command {
  command
    .option("--root <folder>", "one more folder to import from and read (repeatable)", collect)
    .option("--labware <folder>", "labware definitions (repeatable; default: labware/ beside the file)", collect)
    .option("--opaque <package>", "stand in for a vendor package that only builds parameters (repeatable)", collect)
    .option("--readings <file>", "take readings from this YAML or JSON file, and follow only their path")
    .option("--seed <n>", "what the random module starts from (default: 0)", wholeNumber)
    .addOption(pythonOption());
  return addLimitOptions(command, limits).hook("preAction", async () => {
    const file = command.getOptionValue("readings");
    // A watch reads the file anew for each run.
    if (file !== undefined && !command.getOptionValue("watch"))
      command.setOptionValue("readings", await loadReadings(command, file));
  });
}

export function chosenTraceOptions(command: Command): TraceOptions {
  const { python, process, param, root, opaque, seed, readings, labware } = command.opts();
  return {
    python,
    process,
    params: param,
    roots: root,
    opaque,
    seed,
    readings,
    labware,
    limits: chosenLimits(command),
  };
}
