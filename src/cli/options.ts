// Flags that several commands share.
import { type Command, InvalidArgumentError, Option } from "commander";
import { LIMIT_NAMES, LIMITS, type LimitName, type Limits } from "../common/limits.ts";
import type { TraceOptions } from "../index.ts";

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

/** The flags that say how a protocol is dry-run, limits included. `--lab` is left to each command, which has its own use for it. */
export function addTraceOptions(command: Command): Command {
  command
    .option("--param <name=value>", "set a parameter of the process, or a top-level constant (repeatable)", addParam)
    .option("--process <class>", "the process class to run, where the file has several")
    .option("--root <folder>", "one more folder to import from and read (repeatable)", collect)
    .option("--opaque <package>", "stand in for a vendor package that only builds parameters (repeatable)", collect)
    .option("--seed <n>", "what the random module starts from (default: 0)", wholeNumber)
    .addOption(pythonOption());
  return addLimitOptions(command);
}

export function chosenTraceOptions(command: Command): TraceOptions {
  const { python, process, param, root, opaque, seed } = command.opts();
  return { python, process, params: param, roots: root, opaque, seed, limits: chosenLimits(command) };
}
