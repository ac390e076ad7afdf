// The float operations where Python and JavaScript differ.
import { pyError } from "./errors.ts";
import { unsupported } from "./thread.ts";

const isNegative = (value: number): boolean => value < 0 || Object.is(value, -0);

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

export function powerOfFloats(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  const areFinite = Number.isFinite(base) && Number.isFinite(exponent);
  if (areFinite && base === 0 && exponent < 0)
    throw pyError("ZeroDivisionError", "0.0 cannot be raised to a negative power");
  if (areFinite && base < 0 && !Number.isInteger(exponent)) {
    throw unsupported("complex numbers, which a negative number to a fractional power would give");
  }
  const result = base ** exponent;
  if (areFinite && !Number.isFinite(result)) throw pyError("OverflowError", 34, "Numerical result out of range");
  return result;
}

export function reprFloat(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) return value.toExponential().replace(/(?<=e[+-])\d$/, "0$&");
  return Number.isInteger(value) ? `${Object.is(value, -0) ? "-" : ""}${value}.0` : String(value);
}
