// The decimal digits of a finite float from 0 up, rounded as CPython does: from its exact value, and ties to even.
// JavaScript's own methods are as exact, but they round ties up and refuse long results.
import { charge } from "../../../core/index.ts";
import { repeatText } from "../code-points.ts";

const MOST_NATIVE_DIGITS = 99;
const STEPS_FOR_EXACT_DIGITS = 20;

/** The value is `digits` with `places` of them after the point. */
function exactDecimal(value: number): { digits: string; places: number } {
  charge(STEPS_FOR_EXACT_DIGITS);
  let [whole, places] = [value, 0];
  for (; !Number.isInteger(whole); places++) whole *= 2;
  return { digits: (BigInt(whole) * 5n ** BigInt(places)).toString(), places };
}

/** The first `count` digits, from 1 up. A carry may make them one more. */
function roundDigits(digits: string, count: number): string {
  if (count >= digits.length) return digits + repeatText("0", count - digits.length);
  const kept = digits.slice(0, count);
  const isTie = /^50*$/.test(digits.slice(count));
  const roundsUp = isTie ? Number(kept.at(-1)) % 2 === 1 : digits[count] >= "5";
  return roundsUp ? (BigInt(kept) + 1n).toString().padStart(count, "0") : kept;
}

const withPoint = (digits: string, places: number): string =>
  places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;

export function fixedNotation(value: number, precision: number): string {
  if (precision <= MOST_NATIVE_DIGITS && value < 1e21) {
    const isTie = (value * 2 ** (precision + 1)) % 2 === 1;
    if (!isTie) return value.toFixed(precision);
  }
  const { digits, places } = exactDecimal(value);
  const padded = digits.padStart(places + 1, "0");
  return withPoint(roundDigits(padded, padded.length - places + precision), precision);
}

/** The first `count` significant digits, and the power of ten of the first. */
function significantDigits(value: number, count: number): [string, number] {
  if (count <= MOST_NATIVE_DIGITS && !value.toExponential(count).includes("5e")) {
    const [mantissa, exponent] = value.toExponential(count - 1).split("e");
    return [mantissa.replace(".", ""), Number(exponent)];
  }
  const { digits, places } = exactDecimal(value);
  const rounded = roundDigits(digits, count);
  return [rounded.slice(0, count), digits.length - places - 1 + (rounded.length - count)];
}

const withExponent = (digits: string, exponent: number): string =>
  `${withPoint(digits, digits.length - 1)}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;

export const scientificNotation = (value: number, precision: number): string =>
  withExponent(...significantDigits(value, precision + 1));

/** No float has more significant digits. */
const MOST_DIGITS = 800;

/** `g`. With `showsFraction`, a result without an exponent has at least one digit after its point. */
export function generalNotation(value: number, precision: number, keepsZeros: boolean, showsFraction: boolean): string {
  const count = Math.max(1, keepsZeros ? precision : Math.min(precision, MOST_DIGITS));
  const [all, exponent] = significantDigits(value, count);
  let length = all.length;
  while (!keepsZeros && length > 1 && all[length - 1] === "0") length--;
  const digits = all.slice(0, length);
  if (exponent < -4 || exponent >= count - Number(showsFraction)) return withExponent(digits, exponent);
  if (exponent < 0) return `0.${"0".repeat(-exponent - 1)}${digits}`;
  const padded = digits.padEnd(exponent + 1 + Number(showsFraction), "0");
  return withPoint(padded, padded.length - exponent - 1);
}
