// The float operations where Python and JavaScript differ.
import { pyError } from "./errors.ts";
import { unsupported } from "./thread.ts";
import { nearestPower } from "./wide.ts";

const bits = new DataView(new ArrayBuffer(8));

export const isNegative = (value: number): boolean => value < 0 || Object.is(value, -0);

/** The whole part of the binary logarithm of a finite value other than zero. */
export function exponentOf(value: number): number {
  bits.setFloat64(0, value);
  const biased = (bits.getUint16(0) >> 4) & 0x7ff;
  return biased === 0 ? exponentOf(value * 2 ** 64) - 64 : biased - 1023;
}

function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** value * 2 ** exponent, rounded once, also where that power is no float. */
export function scaleFloat(value: number, exponent: number): number {
  if (Math.abs(exponent) <= 1022) return value * powerOfTwo(exponent);
  if (value === 0 || !Number.isFinite(value)) return value;
  const own = exponentOf(value);
  const size = Math.max(Math.min(own + exponent, 1100), -1100);
  const mantissa = value * powerOfTwo(-own >> 1) * powerOfTwo(-own - (-own >> 1));
  return mantissa * powerOfTwo(size >> 1) * powerOfTwo(size - (size >> 1));
}

/** A finite value as a fraction in lowest terms. */
export function ratioOfFloat(value: number): [top: bigint, bottom: bigint] {
  if (Number.isInteger(value)) return [BigInt(value), 1n];
  const places = 52 - exponentOf(value);
  const top = BigInt(scaleFloat(value, places));
  const common = top & -top;
  return [top / common, (1n << BigInt(places)) / common];
}

export function divideFloats(a: number, b: number): number {
  if (b === 0) throw pyError("ZeroDivisionError", "float division by zero");
  return a / b;
}

export function moduloFloats(a: number, b: number): number {
  if (b === 0) throw pyError("ZeroDivisionError", "float modulo");
  const rest = a % b;
  if (rest === 0) return b < 0 ? -0 : 0;
  return rest < 0 !== b < 0 ? rest + b : rest;
}

export function floorDivideFloats(a: number, b: number): number {
  if (b === 0) throw pyError("ZeroDivisionError", "float floor division by zero");
  const rest = a % b;
  const quotient = (a - rest) / b - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0);
  if (quotient === 0) return isNegative(a / b) ? -0 : 0;
  const floor = Math.floor(quotient);
  return quotient - floor > 0.5 ? floor + 1 : floor;
}

/** As C's `pow`, which answers with NaN or an infinity where Python raises. */
export function uncheckedPower(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  if (base === 0 || !Number.isFinite(base) || !Number.isFinite(exponent)) return base ** exponent;
  if (base > 0) return nearestPower(base, exponent);
  return Number.isInteger(exponent) ? nearestPower(-base, exponent) * (exponent % 2 === 0 ? 1 : -1) : Number.NaN;
}

export function powerOfFloats(base: number, exponent: number): number {
  const result = uncheckedPower(base, exponent);
  if (Number.isFinite(result) || !Number.isFinite(base) || !Number.isFinite(exponent)) return result;
  if (base === 0) throw pyError("ZeroDivisionError", "0.0 cannot be raised to a negative power");
  if (Number.isNaN(result))
    throw unsupported("complex numbers, which a negative number to a fractional power would give");
  throw pyError("OverflowError", 34, "Numerical result out of range");
}

export function reprFloat(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) return value.toExponential().replace(/(?<=e[+-])\d$/, "0$&");
  return Number.isInteger(value) ? `${Object.is(value, -0) ? "-" : ""}${value}.0` : String(value);
}
