// Integer arithmetic, exact at any size. Results are `number` whenever they are safe integers.
import { pyError, valueError } from "./errors.ts";
import { charge, reserve } from "./thread.ts";
import type { Int } from "./values.ts";

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const LARGE = 1n << 4096n;

export const toInt = (value: bigint): Int => (value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value);

export function bitLength(value: Int): number {
  const hex = (value < 0 ? -value : value).toString(16);
  return (hex.length - 1) * 4 + 32 - Math.clz32(Number.parseInt(hex[0], 16));
}

/** Accounts for a result of so many bits before it is computed, since one bigint operation cannot be interrupted. */
function planFor(bits: number): void {
  reserve(bits / 8);
  charge(bits / 4);
}

const isLarge = (value: Int): boolean => typeof value === "bigint" && (value > LARGE || value < -LARGE);

/** Accounts for converting so many digits to or from an integer, which takes more than linear time. */
export const chargeForDigits = (count: number): void => charge(count * Math.max(Math.log2(count), 1));

/** The digits, after a minus sign if it is negative. */
export function intToText(value: Int, base = 10): string {
  if (isLarge(value)) {
    const digits = bitLength(value) / Math.log2(base);
    reserve(digits);
    if (base === 10) chargeForDigits(digits);
    else charge(digits / 16);
  }
  return value.toString(base);
}

export function addInts(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  return toInt(BigInt(a) + BigInt(b));
}

export const negateInt = (a: Int): Int => (typeof a === "number" ? 0 - a : -a);

export const subtractInts = (a: Int, b: Int): Int => addInts(a, negateInt(b));

export function multiplyInts(a: Int, b: Int): Int {
  // Adding 0 turns -0 into 0.
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a * b)) return a * b + 0;
  if (isLarge(a) && isLarge(b)) planFor(bitLength(a) + bitLength(b));
  return toInt(BigInt(a) * BigInt(b));
}

export function moduloInts(a: Int, b: Int): Int {
  if (b === 0) throw pyError("ZeroDivisionError", "integer modulo by zero");
  if (typeof a === "number" && typeof b === "number") {
    const rest = a % b;
    return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest + 0;
  }
  if (isLarge(a) && isLarge(b)) planFor(bitLength(a));
  const rest = BigInt(a) % BigInt(b);
  return toInt(rest !== 0n && rest < 0n !== b < 0 ? rest + BigInt(b) : rest);
}

export function floorDivideInts(a: Int, b: Int): Int {
  if (b === 0) throw pyError("ZeroDivisionError", "integer division or modulo by zero");
  if (typeof a === "number" && typeof b === "number") {
    const rest = a % b;
    return (a - rest) / b - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0) + 0;
  }
  return toInt((BigInt(a) - BigInt(moduloInts(a, b))) / BigInt(b));
}

/** The integer nearest to top / bottom, a half going to the even one. `bottom` is positive. */
export function divideToNearest(top: bigint, bottom: bigint): bigint {
  if (top < 0n) return -divideToNearest(-top, bottom);
  const quotient = top / bottom;
  return 2n * (top - quotient * bottom) + (quotient & 1n) > bottom ? quotient + 1n : quotient;
}

/** The float nearest to top / bottom, which may be infinite. `bottom` is positive. */
export function nearestFloat(top: bigint, bottom: bigint): number {
  if (top < 0n) return -nearestFloat(-top, bottom);
  const over = (exponent: number): [bigint, bigint] =>
    exponent < 0 ? [top << BigInt(-exponent), bottom] : [top, bottom << BigInt(exponent)];
  const size = bitLength(top) - bitLength(bottom);
  const [a, b] = over(size);
  const lastPlace = Math.max(size - (a < b ? 53 : 52), -1074);
  return Number(divideToNearest(...over(lastPlace))) * 2 ** lastPlace;
}

/** The float nearest to a / b, also where neither fits a float. */
export function divideInts(a: Int, b: Int): number {
  if (b === 0) throw pyError("ZeroDivisionError", "division by zero");
  if (typeof a === "number" && typeof b === "number") return a / b;
  const quotient = b < 0 ? -nearestFloat(BigInt(a), BigInt(-b)) : nearestFloat(BigInt(a), BigInt(b));
  if (!Number.isFinite(quotient)) throw pyError("OverflowError", "integer division result too large for a float");
  return quotient;
}

/** For exponents from 0 up. */
export function powerOfInts(base: Int, exponent: Int): Int {
  if (exponent === 2) return multiplyInts(base, base);
  if (base === 0 || base === 1 || base === -1)
    return toInt(BigInt(base) ** (exponent === 0 ? 0n : 2n + (BigInt(exponent) & 1n)));
  const bitsOfBase = typeof base === "number" ? Math.log2(Math.abs(base)) : bitLength(base);
  planFor(bitsOfBase * Number(exponent));
  return toInt(BigInt(base) ** BigInt(exponent));
}

export function shiftLeft(a: Int, count: Int): Int {
  if (count < 0) throw valueError("negative shift count");
  if (a === 0) return 0;
  if (count < 53) return multiplyInts(a, 2 ** Number(count));
  reserve(Number(count) / 8);
  return toInt(BigInt(a) << BigInt(count));
}

export function shiftRight(a: Int, count: Int): Int {
  if (count < 0) throw valueError("negative shift count");
  return typeof a === "number" ? Math.floor(a / 2 ** Math.min(Number(count), 64)) : toInt(a >> BigInt(count));
}

const fits32 = (a: Int): a is number => typeof a === "number" && (a | 0) === a;

export const andInts = (a: Int, b: Int): Int => (fits32(a) && fits32(b) ? a & b : toInt(BigInt(a) & BigInt(b)));
export const orInts = (a: Int, b: Int): Int => (fits32(a) && fits32(b) ? a | b : toInt(BigInt(a) | BigInt(b)));
export const xorInts = (a: Int, b: Int): Int => (fits32(a) && fits32(b) ? a ^ b : toInt(BigInt(a) ^ BigInt(b)));

export function intToFloat(value: Int): number {
  const float = Number(value);
  if (!Number.isFinite(float)) throw pyError("OverflowError", "int too large to convert to float");
  return float;
}

/** Towards zero. */
export function floatToInt(value: number): Int {
  if (Number.isNaN(value)) throw valueError("cannot convert float NaN to integer");
  if (!Number.isFinite(value)) throw pyError("OverflowError", "cannot convert float infinity to integer");
  const whole = Math.trunc(value);
  return Number.isSafeInteger(whole) ? whole + 0 : BigInt(whole);
}
