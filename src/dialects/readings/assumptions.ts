// A dry run has no instruments, so where the protocol needs a reading's value it assumes one, and says so.
import type { Decision, Params } from "../../lab/records.ts";
import {
  type Frame,
  floatValue,
  isTrue,
  None,
  PyException,
  PyFloat,
  protocolFrame,
  type Value,
} from "../../python/core/index.ts";
import type { Span } from "../../syntax/source.ts";
import { toJson } from "../json.ts";
import { run } from "../run.ts";
import { isInWhileLoop, noteDecision } from "./influence.ts";
import { Derived, measuredIn, partsOf, Reading } from "./reading.ts";

/** One is safe to divide by, and to use as a count. */
const USUAL_VALUE = 1;
/** A `while` loop on a reading is followed this often before we assume a reading that ends it. */
const LOOP_ROUNDS = 3;

const assumed = new Map<string, Value>();
const streaks = new WeakMap<Frame, Map<Span, { truth: boolean; length: number }>>();

function evaluate(parts: readonly Reading[], unknown: Value): Value {
  const values = new Map<Value, Value>();
  let value: Value = None;
  for (const part of parts) {
    value =
      part instanceof Derived
        ? part.compute(part.operands.map((operand) => values.get(operand) ?? operand))
        : (assumed.get(part.text) ?? unknown);
    values.set(part, value);
  }
  return value;
}

/** Values worth trying for what is unknown: the usual one, then those around the constants in the expression. */
function candidatesFor(parts: readonly Reading[]): Value[] {
  const constants = parts.flatMap((part) =>
    part instanceof Derived ? part.operands.filter((operand) => !(operand instanceof Reading)) : [],
  );
  const texts = constants.filter((constant) => typeof constant === "string");
  const numbers = constants
    .slice(-8)
    .flatMap((constant) =>
      typeof constant === "number" || constant instanceof PyFloat ? (floatValue(constant) ?? []) : [],
    );
  const near = [
    0,
    2,
    -1,
    ...numbers.flatMap((number) => [number, number + 1, number - 1, number * 2, number / 2]),
    1e9,
    -1e9,
  ];
  return [
    ...(texts.length > 0 ? ["", ...texts] : []),
    USUAL_VALUE,
    ...near.map((number) => (Number.isSafeInteger(number) ? number + 0 : new PyFloat(number))),
  ];
}

function choose(parts: readonly Reading[], wantedTruth: boolean | undefined): Value {
  const candidates = candidatesFor(parts);
  const suits = (candidate: Value, truth: boolean | undefined): boolean => {
    try {
      const value = evaluate(parts, candidate);
      return truth === undefined || isTrue(value) === truth;
    } catch (error) {
      // Our own guess must not be the cause of a fault.
      if (error instanceof PyException) return false;
      throw error;
    }
  };
  return (
    candidates.find((candidate) => suits(candidate, wantedTruth)) ??
    candidates.find((candidate) => suits(candidate, undefined)) ??
    USUAL_VALUE
  );
}

let lastRecorded = "";

function settle(reading: Reading, kind: Decision["kind"], wantedTruth?: boolean): Value {
  const parts = partsOf(reading);
  const measured = measuredIn(parts);
  const choice = measured.every(({ text }) => assumed.has(text)) ? None : choose(parts, wantedTruth);
  const values: Params = {};
  for (const { text } of measured) {
    if (!assumed.has(text)) assumed.set(text, choice);
    values[text] = toJson(assumed.get(text) ?? None);
  }
  const result = evaluate(parts, choice);
  const value = kind === "branch" ? isTrue(result) : result;
  const readings = [...new Set(measured.map(({ command }) => command))].sort((a, b) => a - b);
  const { ledger } = run;
  const [at, follows] = [run.location(), ledger.commandCount];
  noteDecision(readings);
  const signature = `${kind} ${reading.text} ${follows} ${at.file}:${at.line}`;
  if (signature !== lastRecorded) {
    ledger.addDecision({
      id: ledger.decisionCount + 1,
      kind,
      expression: reading.text,
      outcome: toJson(value),
      readings,
      assumed: values,
      follows,
      at,
    });
  }
  lastRecorded = signature;
  return value;
}

export const assumeValue = (reading: Reading): Value => settle(reading, "value");

export function assumeTruth(reading: Reading): boolean {
  const frame = protocolFrame();
  if (!frame || !isInWhileLoop(frame)) return settle(reading, "branch") === true;
  const { at } = frame;
  const byPlace = streaks.get(frame) ?? new Map<Span, { truth: boolean; length: number }>();
  streaks.set(frame, byPlace);
  const streak = byPlace.get(at);
  const truth = settle(reading, "branch", streak && streak.length >= LOOP_ROUNDS ? !streak.truth : undefined) === true;
  run.defaults["rounds of a loop on a reading"] = LOOP_ROUNDS;
  byPlace.set(at, { truth, length: streak?.truth === truth ? streak.length + 1 : 1 });
  return truth;
}
