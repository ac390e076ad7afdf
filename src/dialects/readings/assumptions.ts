// A dry run has no instruments, so where the protocol needs a reading's value it takes the given one or assumes one, and says so.
import type { Decision, Params } from "../../lab/records.ts";
import { type Frame, isTrue, protocolFrame, type Value } from "../../python/core/index.ts";
import { toJson } from "../json.ts";
import { run } from "../run.ts";
import { givenValue } from "./given.ts";
import { noteDecision, surroundingsOf } from "./influence.ts";
import { Derived, evaluate, type Measured, measuredIn, partsOf, type Reading } from "./reading.ts";
import { currentSite, protocolFrames } from "./sites.ts";
import { type Condition, holds, solve, USUAL_VALUE } from "./solve.ts";

/** A `while` loop on a reading is followed this often before we assume a reading that ends it. */
const LOOP_ROUNDS = 3;
/** A loop that takes new readings has been ended long before this. */
const STUCK_ROUNDS = 1000;
/** At how many passes through a branch we look for readings that take its other side. */
const MOST_ATTEMPTS = 8;

/** By each reading's text. */
const known = new Map<string, Value>();
const conditionsOn = new Map<string, Condition[]>();
/** By source. The search steers one plate, and the others follow it; that also exhausts a protocol's retries. */
const steered = new Map<string, Value>();
/** By source: what the next reading must be for a loop to end. */
const loopEnders = new Map<string, Value>();
const streaks = new WeakMap<Frame, Map<string, { truth: boolean; length: number }>>();
const attemptsLeft = new Map<string, number>();
let steering: Params = {};

export function startSearchPath(readings: Params): void {
  steering = readings;
  run.readings = Object.create(null);
}

const likelyValue = ({ text, source }: Measured): Value =>
  known.get(text) ?? loopEnders.get(source) ?? steered.get(source) ?? USUAL_VALUE;

function remember({ text, source }: Measured, value: Value): void {
  known.set(text, value);
  loopEnders.delete(source);
  if (run.readings) run.readings[text] = toJson(value);
}

/** Gives each reading in the condition a value, so that the condition holds if that can be done. */
function fillIn(wanted: Condition): void {
  const open: Measured[] = [];
  for (const measured of measuredIn(wanted.parts)) {
    if (known.has(measured.text)) continue;
    const value = givenValue(measured);
    if (value === undefined) open.push(measured);
    else remember(measured, value);
    if (value !== undefined && run.readings) steered.set(measured.source, value);
  }
  if (open.length === 0) return;
  const meeting = (condition: Condition) =>
    holds(condition, likelyValue) ? new Map<string, Value>() : solve([condition], open, likelyValue);
  const chosen = meeting(wanted) ?? meeting({ ...wanted, truth: undefined });
  const values = open.map((measured) => chosen?.get(measured.text) ?? likelyValue(measured));
  for (const [index, measured] of open.entries()) remember(measured, values[index]);
}

const hasRisk = (part: Reading): part is Derived => part instanceof Derived && part.risk !== undefined;

let lastRecorded = "";

function settle(reading: Reading, kind: Decision["kind"], wanted: Condition): Value {
  fillIn(wanted);
  const measured = measuredIn(wanted.parts);
  const result = evaluate(wanted.parts, likelyValue);
  const value = kind === "branch" ? isTrue(result) : result;
  const readings = [...new Set(measured.map(({ command }) => command))].sort((a, b) => a - b);
  const { ledger } = run;
  const [at, follows] = [run.location(), ledger.commandCount];
  const holdsAll = noteDecision(readings) ?? wanted.parts.find(hasRisk)?.risk;
  const missing = run.readings ? undefined : measured.find((part) => givenValue(part) === undefined);
  if (missing && kind === "branch" && !run.isLive)
    ledger.report(
      "warning",
      "coverage",
      `the readings give no value for ${missing.text}, so one was assumed and only one side was checked`,
    );
  const signature = `${kind} ${reading.text} ${follows} ${at.file}:${at.line}`;
  if (signature !== lastRecorded) {
    ledger.addDecision({
      id: ledger.decisionCount + 1,
      kind,
      expression: reading.text,
      outcome: toJson(value),
      readings,
      assumed: Object.fromEntries(measured.map((part) => [part.text, toJson(likelyValue(part))])),
      given: run.readings || missing ? undefined : true,
      holdsAll,
      follows,
      at,
    });
  }
  lastRecorded = signature;
  return value;
}

export const assumeValue = (reading: Reading): Value =>
  settle(reading, "value", { parts: partsOf(reading), truth: undefined });

/** The value, if it follows from given readings alone. */
export function valueIfGiven(reading: Reading): Value | undefined {
  const parts = partsOf(reading);
  if (measuredIn(parts).some((measured) => givenValue(measured) === undefined)) return undefined;
  fillIn({ parts, truth: undefined });
  return evaluate(parts, likelyValue);
}

/** Readings that come to this branch by the same way as we did, and then take its other side. */
function readingsAgainst({ parts, truth }: Condition): Params | undefined {
  const free = measuredIn(parts);
  const earlier = new Set(free.flatMap(({ text }) => conditionsOn.get(text) ?? []).reverse());
  const conditions = [{ parts, truth: !truth }, ...earlier];
  const changed = solve(conditions, free, likelyValue);
  if (!changed) return undefined;
  const involved = [...earlier].flatMap((condition) => measuredIn(condition.parts)).concat(free);
  return {
    ...steering,
    ...Object.fromEntries(involved.map((part) => [part.text, toJson(changed.get(part.text) ?? likelyValue(part))])),
  };
}

function noteFork(site: string, taken: Condition & { truth: boolean }): void {
  const side = `${taken.truth} ${site}`;
  const left = attemptsLeft.get(side) ?? MOST_ATTEMPTS;
  if (left > 0) {
    const otherwise = attemptsLeft.has(`${!taken.truth} ${site}`) ? undefined : readingsAgainst(taken);
    attemptsLeft.set(side, otherwise ? 0 : left - 1);
    run.ledger.addFork({ site, truth: taken.truth, decision: run.ledger.decisionCount, otherwise });
  }
  for (const { text } of measuredIn(taken.parts))
    conditionsOn.get(text)?.push(taken) ?? conditionsOn.set(text, [taken]);
}

/** How often the branch has gone the same way, if a `while` loop is running. */
function streakAt(site: string): { truth: boolean; length: number } | undefined {
  const frame = [...protocolFrames()].find((candidate) => surroundingsOf(candidate).isInWhileLoop);
  if (!frame) return undefined;
  const bySite = streaks.get(frame) ?? new Map<string, { truth: boolean; length: number }>();
  const streak = bySite.get(site) ?? { truth: false, length: 0 };
  streaks.set(frame, bySite.set(site, streak));
  run.defaults["rounds of a loop on a reading"] = LOOP_ROUNDS;
  return streak;
}

/** `expected` is the side to assume, where the protocol says which is the usual one. */
export function assumeSide(reading: Reading, expected: boolean | undefined): boolean {
  // The two halves of `low < x < high` have one place.
  const site = `${currentSite()} ${reading instanceof Derived ? (reading.symbol ?? "") : ""}`;
  const [parts, streak, frame] = [partsOf(reading), streakAt(site), protocolFrame()];
  const wanted = streak && streak.length >= LOOP_ROUNDS ? !streak.truth : frame && surroundingsOf(frame).truthToLoop;
  const truth = settle(reading, "branch", { parts, truth: wanted ?? expected }) === true;
  if (run.readings) noteFork(site, { parts, truth });
  if (!streak) return truth;
  // A loop that has just ended starts afresh for the next plate.
  const hasEnded = streak.length >= LOOP_ROUNDS && streak.truth !== truth;
  Object.assign(streak, { truth, length: hasEnded ? 0 : streak.truth === truth ? streak.length + 1 : 1 });
  if (streak.length === STUCK_ROUNDS && frame && surroundingsOf(frame).truthToLoop === truth)
    run.ledger.report(
      "warning",
      "coverage",
      `this loop has tested ${reading.text} ${STUCK_ROUNDS} times over; does it keep the new reading that it takes?`,
    );
  if (streak.length === LOOP_ROUNDS) {
    // The protocol may print its next reading before it tests it, and by then the value must be the right one.
    const measured = measuredIn(parts);
    const newest = measured.reduce((most, { command }) => Math.max(most, command), 0);
    const free = measured.filter(({ command }) => command === newest);
    const enders = solve([{ parts, truth: !truth }], free, likelyValue);
    for (const { text, source } of free) loopEnders.set(source, enders?.get(text) ?? known.get(text) ?? USUAL_VALUE);
  }
  return truth;
}

export const assumeTruth = (reading: Reading): boolean => assumeSide(reading, undefined);
