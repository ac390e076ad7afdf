// The values that a readings file gives, and which reading each of its keys means.
import { didYouMean } from "../../common/nearest-name.ts";
import type { Params } from "../../lab/records.ts";
import type { Value } from "../../python/core/index.ts";
import { fromJson } from "../json.ts";
import { run } from "../run.ts";
import { liveValue } from "./live.ts";
import type { Measured } from "./reading.ts";

export interface NamedStep {
  readonly device: string;
  readonly action: string;
  readonly labware: readonly string[];
  readonly label: string | undefined;
}

const given = new Map<string, Value>();
const usedKeys = new Set<string>();
/** Each key that would have meant a reading whose value was needed. */
const neededKeys = new Set<string>();
/** For each command, the names that a key may call it by, the most exact first. */
const namesOfCommand = new Map<number, string[]>();
const timesSeen = new Map<string, number>();

export function giveReadings(readings: Params): void {
  for (const [key, value] of Object.entries(readings)) given.set(key, fromJson(value));
}

export function nameStep(id: number, { device, action, labware, label }: NamedStep): void {
  // The search itself only uses numbers.
  if (given.size === 0 || run.readings) return;
  const shared = new Set([
    ...(label === undefined ? [] : [label]),
    ...[...labware, device].map((name) => `${name}.${action}`),
    action,
  ]);
  const numbered = [...shared].map((name) => {
    timesSeen.set(name, (timesSeen.get(name) ?? 0) + 1);
    return `${name}@${timesSeen.get(name)}`;
  });
  namesOfCommand.set(id, [`#${id}`, String(id), ...numbered, ...shared]);
}

export const givenValue = (measured: Measured): Value | undefined => liveValue(measured) ?? valueInFile(measured);

function valueInFile({ command, text, whole }: Measured): Value | undefined {
  if (given.size === 0) return undefined;
  const keys = namesOfCommand.get(command)?.map((name) => text.replace(`#${command}`, () => name)) ?? [text];
  let found: Value | undefined;
  for (const key of keys) {
    neededKeys.add(key);
    if (given.has(key)) usedKeys.add(key);
    found ??= given.get(key);
  }
  const ofWhole = whole && valueInFile(whole.reading);
  return found ?? (ofWhole === undefined ? undefined : whole?.take(ofWhole));
}

/** `hasFinished`: the protocol ran to its end, so a step that has not come never will. */
export function reportUnusedKeys(hasFinished: boolean): void {
  const unused = [...given.keys()].filter((key) => !usedKeys.has(key));
  if (unused.length === 0) return;
  const steps = new Set([...namesOfCommand.values()].flat());
  const report = (severity: "error" | "warning", keys: string[], fault: string): void => {
    const listed =
      keys
        .slice(0, 10)
        .map((key) => `'${key}'`)
        .join(", ") + (keys.length > 10 ? ` and ${keys.length - 10} more` : "");
    if (keys.length > 0)
      run.ledger.report(severity, "readings", `readings were given for ${listed}, ${fault}`, { at: run.fallback.at });
  };
  if (!hasFinished) {
    report("warning", unused, "but the run ended without needing them");
    return;
  }
  const unknown = unused.filter((key) => !steps.has(key));
  const hint =
    didYouMean(unknown[0] ?? "", neededKeys) || ". A key is a step's number, label or action, such as 4 or single_read";
  report("error", unknown, `but the protocol needs no such reading${hint}`);
  report(
    "warning",
    unused.filter((key) => steps.has(key)),
    "but nothing in the protocol depends on their values",
  );
}
