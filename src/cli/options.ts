// Flags that several commands share.
import { type Command, InvalidArgumentError, Option } from "commander";
import { LIMIT_NAMES, LIMITS, type LimitName, type Limits } from "../common/limits.ts";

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
