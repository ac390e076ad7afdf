// Durations, and the relations between steps.
import { didYouMean } from "../../common/nearest-name.ts";
import type { Step } from "../../lab/lab.ts";
import type { Timing } from "../../lab/records.ts";
import { SECONDS_PER_UNIT, unitNamed } from "../../lab/units.ts";
import {
  floatValue,
  itemsOf,
  None,
  PyFloat,
  PyList,
  PyTuple,
  repr,
  str,
  unwrap,
  type Value,
} from "../../python/core/index.ts";
import { timedeltaSeconds } from "../json.ts";
import { Quantity } from "../quantity.ts";
import { assumeValue } from "../readings/assumptions.ts";
import { Reading } from "../readings/reading.ts";
import { run } from "../run.ts";
import { amountOf } from "./units.ts";

const RELATION_KINDS = ["min_wait", "max_wait", "direct_after"];

/** A duration in seconds. A faulty one is reported and counts as 0, so that the dry run can go on. */
export function secondsOf(role: string, given: Value, secondsPerUnit = 1): number {
  if (given instanceof Quantity) {
    const amount = amountOf(role, given, unitNamed("s"));
    return amount === undefined ? 0 : secondsOf(role, amount);
  }
  const value = given instanceof Reading ? assumeValue(given) : given;
  const amount = typeof value === "boolean" ? undefined : floatValue(value);
  const seconds = amount === undefined ? timedeltaSeconds(value) : amount * secondsPerUnit;
  if (seconds !== undefined && seconds >= 0 && seconds < Infinity) return seconds;
  const fault = seconds !== undefined && seconds < 0 ? "cannot be negative" : "must be a number of seconds";
  run.ledger.report("error", "duration", `${role} ${fault}, but it is ${repr(value).slice(0, 80)}`);
  return 0;
}

/** For an estimate: None unless the amount is plainly a length of time. Its faults are for the step to report. */
export function knownSeconds(given: Value, unit: Value): Value {
  const [amount, name] = given instanceof Quantity ? [given.amount, given.unit.symbol] : [given, str(unit)];
  const number = amount instanceof Reading ? undefined : floatValue(amount);
  const seconds =
    timedeltaSeconds(amount) ?? (number ?? Number.NaN) * (SECONDS_PER_UNIT.get(name.toLowerCase()) ?? Number.NaN);
  return seconds >= 0 && seconds < Infinity ? new PyFloat(seconds) : None;
}

export function secondsPer(unit: Value): number {
  const seconds = SECONDS_PER_UNIT.get(str(unit).toLowerCase());
  if (seconds === undefined)
    run.ledger.report("error", "duration", `${repr(unit)} is not a unit of time; use 'ms', 's', 'min', 'h' or 'd'`);
  return seconds ?? 1;
}

export function timingOf(kind: string, amount: Value, unit: Value = None): Timing {
  if (kind === "min_wait" || kind === "max_wait")
    return { kind, seconds: secondsOf(kind, amount, unit === None ? 1 : secondsPer(unit)) };
  const cost = floatValue(amount);
  if (cost === undefined || !Number.isFinite(cost))
    run.ledger.report("error", "duration", `wait_cost must be a number, but it is ${repr(amount)}`);
  return { kind: "wait_cost", cost: cost !== undefined && Number.isFinite(cost) ? cost : 0 };
}

const itemsIfList = (value: Value | undefined): Value[] | undefined => {
  const inner = value === undefined ? undefined : unwrap(value);
  return inner instanceof PyList || inner instanceof PyTuple ? itemsOf(inner) : undefined;
};

function relationOf(entry: Value): Step["relations"][number] | string {
  const [kind, label, amounts, ...rest] = itemsIfList(entry) ?? [];
  if (typeof kind !== "string" || label === undefined)
    return `a relation is written ("min_wait", "label", [seconds]), not ${repr(entry).slice(0, 80)}`;
  if (!RELATION_KINDS.includes(kind))
    return `'${kind}' is no kind of relation${didYouMean(kind, RELATION_KINDS) || `; use ${RELATION_KINDS.join(", ")}`}`;
  if (kind === "direct_after") return { label: str(label), timing: { kind } };
  const [seconds, ...more] = itemsIfList(amounts) ?? [amounts];
  if (seconds === undefined || more.length > 0 || rest.length > 0)
    return `${kind} needs one duration, in seconds or with its unit: ("${kind}", "${str(label)}", [5 * minutes])`;
  return { label: str(label), timing: timingOf(kind, seconds) };
}

export function relationsOf(given: Value): Step["relations"] {
  const entries = itemsIfList(given) ?? [given];
  // One relation may stand without a list around it.
  return (typeof entries[0] === "string" ? [given] : entries).flatMap((entry) => {
    const relation = relationOf(entry);
    if (typeof relation !== "string") return [relation];
    run.ledger.report("error", "relation", relation);
    return [];
  });
}
