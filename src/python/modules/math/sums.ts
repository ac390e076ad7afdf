// Sums that round only once.
import {
  asFloat,
  charge,
  errorOfSum,
  exponentOf,
  forEachItem,
  nearestFloat,
  pyError,
  ratioOfFloat,
  scaleFloat,
  type Value,
  valueError,
  Wide,
} from "../../core/index.ts";

/** Every float is a whole number of the smallest one. */
const UNITS_IN_ONE = 1n << 1074n;

/** Adds to a total that is held exactly, as floats that do not overlap, smallest first. */
function accumulate(parts: number[], addend: number): void {
  let [carried, kept] = [addend, 0];
  for (const part of parts) {
    const error = errorOfSum(carried, part);
    carried += part;
    if (error !== 0) parts[kept++] = error;
  }
  if (!Number.isFinite(carried)) throw pyError("OverflowError", "intermediate overflow in fsum");
  parts.length = kept;
  parts.push(carried);
}

export function fsum(iterable: Value): number {
  const parts: number[] = [];
  let [infinities, hasNaN] = [0, false];
  forEachItem(iterable, (item) => {
    const addend = asFloat(item);
    if (Number.isFinite(addend)) return accumulate(parts, addend);
    parts.length = 0;
    if (Number.isNaN(addend)) hasNaN = true;
    else infinities += addend;
  });
  if (Number.isNaN(infinities)) throw valueError("-inf + inf in fsum");
  if (hasNaN || infinities !== 0) return hasNaN ? Number.NaN : infinities;
  if (parts.length <= 2) return parts.reduce((sum, part) => sum + part, 0);
  const units = parts.map(ratioOfFloat).map(([top, bottom]) => top * (UNITS_IN_ONE / bottom));
  return nearestFloat(
    units.reduce((sum, count) => sum + count),
    UNITS_IN_ONE,
  );
}

/** The length of a vector. */
export function norm(coordinates: readonly number[]): number {
  charge(coordinates.length);
  if (coordinates.some((x) => Math.abs(x) === Infinity)) return Infinity;
  const largest = coordinates.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  if (!(largest > 0)) return largest;
  const doublings = exponentOf(largest);
  const scaled = coordinates.map((x) => scaleFloat(x, -doublings));
  return scaled
    .reduce((sum, x) => sum.plus(new Wide(x).scaled(x)), new Wide(0))
    .squareRoot()
    .rounded(doublings);
}
