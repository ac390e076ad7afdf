// Finding values for readings that make conditions come out as wanted.
//
// A condition may hold any Python operation, so this tries values and evaluates: first those around the points where a
// comparison tips over, which bisection finds, and then the expression's own constants.
import { withoutNoise } from "../../lab/units.ts";
import { isTrue, None, PyException, PyFloat, type Value } from "../../python/core/index.ts";
import { fromJson } from "../json.ts";
import { Derived, evaluate, type Measured, type Reading } from "./reading.ts";

export interface Condition {
  readonly parts: readonly Reading[];
  /** Undefined where it only has to have a value. */
  readonly truth: boolean | undefined;
}

/** Values by the text of each reading. */
export type Assignment = ReadonlyMap<string, Value>;
type LookUp = (measured: Measured) => Value;

/** One is safe to divide by, and to use as a count. */
export const USUAL_VALUE = 1;
const MAGNITUDES = [1e-9, 1e-3, 0.1, 1, 10, 100, 1e3, 1e6, 1e12];
const GRID = [...MAGNITUDES.map((size) => -size).reverse(), 0, ...MAGNITUDES];
const COMPARISON = /^([<>]=?|[=!]=)$/;
/** These keep the cost of one decision in proportion to the size of its expression. */
const MOST_COMPARISONS = 6;
const MOST_CONSTANTS = 8;
const MOST_VARIED_ALONE = 4;
const LONGEST_LIST = 10_000;

const numberIn = (value: Value): number =>
  typeof value === "number" ? value : value instanceof PyFloat ? value.value : Number.NaN;
const isLength = ({ text }: Measured): boolean => text.startsWith("len(");

/** Our own guess must not be the cause of a fault, so one that raises is just no answer. */
function attempt(parts: readonly Reading[], lookUp: LookUp, finish = (value: Value) => value): Value | undefined {
  try {
    return finish(evaluate(parts, lookUp));
  } catch (error) {
    if (error instanceof PyException) return undefined;
    throw error;
  }
}

export const holds = ({ parts, truth }: Condition, lookUp: LookUp): boolean =>
  truth === undefined ? attempt(parts, lookUp) !== undefined : attempt(parts, lookUp, isTrue) === truth;

function zerosOf(gap: (x: number) => number): number[] {
  const gaps = GRID.map(gap);
  const signs = gaps.map(Math.sign);
  return GRID.flatMap((start, index) => {
    if (signs[index] === 0) return start;
    if (signs[index] * signs[index + 1] !== -1) return [];
    let [low, high] = [start, GRID[index + 1]];
    // Most conditions are linear, and then this is the answer already.
    const rise = gaps[index + 1] - gaps[index];
    const onLine = withoutNoise(low - (gaps[index] * (high - low)) / rise);
    if (Math.abs(gap(onLine)) <= Math.abs(rise) * 1e-13) return onLine;
    for (let round = 0; round < 64; round++) {
      const middle = (low + high) / 2;
      if (Math.sign(gap(middle)) === signs[index]) low = middle;
      else high = middle;
    }
    return withoutNoise(high);
  });
}

function tippingPoints({ parts }: Condition, varying: (value: Value) => LookUp): number[] {
  const root = parts.at(-1);
  const difference =
    root instanceof Derived && COMPARISON.test(root.symbol ?? "")
      ? [
          ...parts.slice(0, -1),
          new Derived(
            root.operands,
            ([a, b]) => new PyFloat(numberIn(a) - numberIn(b)),
            () => "",
          ),
        ]
      : parts;
  return zerosOf((x) => numberIn(attempt(difference, varying(new PyFloat(x))) ?? ""));
}

/** The likeliest first: an instrument seldom reads zero or less, and a protocol that compares with whole numbers may be counting. */
function* candidatesFor(conditions: readonly Condition[], varying: (value: Value) => LookUp): Generator<Value> {
  const nearest = conditions.slice(0, MOST_COMPARISONS);
  const constants = nearest.flatMap(({ parts }) =>
    parts.flatMap((part) => (part instanceof Derived ? part.operands : [])),
  );
  const texts = constants.filter((constant) => typeof constant === "string");
  if (texts.length > 0) yield* ["", ...texts, "other"];
  yield USUAL_VALUE;
  const points = nearest.flatMap((condition) => tippingPoints(condition, varying));
  const sorted = points.toSorted((a, b) => a - b);
  const numbers = constants.map(numberIn).filter(Number.isFinite).slice(-MOST_CONSTANTS);
  const around = [
    ...points.flatMap((point) =>
      [point * 1.1, point * 0.9, Math.floor(point) + 1, Math.ceil(point) - 1].map((x) =>
        Number.isInteger(x) ? x : Number(x.toPrecision(2)),
      ),
    ),
    ...sorted.slice(1).map((point, index) => withoutNoise((point + sorted[index]) / 2)),
    ...points,
    ...[2, 0, 3, -1, 0.5],
    ...numbers.flatMap((number) => [number, number + 1, number - 1, number * 2, number / 2]),
    ...GRID,
  ];
  const mayBeCount = !constants.some((constant) => constant instanceof PyFloat);
  const rank = (x: number): number => (x < 0 ? 3 : mayBeCount ? Number(!Number.isInteger(x)) : Number(x === 0));
  yield* [...new Set(around)]
    .filter(Number.isFinite)
    .sort((a, b) => rank(a) - rank(b))
    .map(fromJson);
  if (constants.includes(true)) yield false;
  yield* constants.filter((constant) => constant === None || typeof constant === "boolean");
}

/** New values for some of `free` under which all conditions hold. The first condition is the one that matters most. */
export function solve(
  conditions: readonly Condition[],
  free: readonly Measured[],
  current: LookUp,
): Assignment | undefined {
  const values = free.filter((measured) => !isLength(measured));
  const alone = values.length > 1 ? new Set([values[0], ...values.slice(1 - MOST_VARIED_ALONE).reverse()]) : [];
  for (const group of [values, ...[...alone].map((measured) => [measured]), free.filter(isLength)]) {
    if (group.length === 0) continue;
    const texts = new Set(group.map(({ text }) => text));
    const varying =
      (value: Value): LookUp =>
      (measured) =>
        texts.has(measured.text) ? value : current(measured);
    for (const candidate of candidatesFor(conditions, varying)) {
      if (isLength(group[0]) && !(typeof candidate === "number" && candidate >= 0 && candidate <= LONGEST_LIST))
        continue;
      if (conditions.every((condition) => holds(condition, varying(candidate))))
        return new Map([...texts].map((text) => [text, candidate]));
    }
  }
  return undefined;
}
