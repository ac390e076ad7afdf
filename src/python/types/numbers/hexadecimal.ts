// float.hex and float.fromhex.
import {
  asStr,
  bitLength,
  charge,
  exponentOf,
  isNegative,
  nearestFloat,
  pyError,
  reprFloat,
  scaleFloat,
  type Value,
  valueError,
} from "../../core/index.ts";
import { parseNonFinite } from "./parsing.ts";

const HEXADECIMAL = /^([+-]?)(?:0x)?(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/;
/** Every float's binary exponent is well within this. */
const BEYOND_RANGE = 1100;

export function floatToHex(value: number): string {
  if (!Number.isFinite(value)) return reprFloat(value);
  const sign = isNegative(value) ? "-" : "";
  if (value === 0) return `${sign}0x0.0p+0`;
  const exponent = Math.max(exponentOf(value), -1022);
  const digits = scaleFloat(Math.abs(value), 52 - exponent)
    .toString(16)
    .padStart(14, "0");
  return `${sign}0x${digits[0]}.${digits.slice(1)}p${exponent < 0 ? "" : "+"}${exponent}`;
}

function scaled(mantissa: bigint, exponent: number): number {
  const size = bitLength(mantissa) + exponent;
  if (mantissa === 0n || size < -BEYOND_RANGE) return 0;
  if (size > BEYOND_RANGE) return Infinity;
  return nearestFloat(mantissa << BigInt(Math.max(exponent, 0)), 1n << BigInt(Math.max(-exponent, 0)));
}

export function floatFromHex(value: Value): number {
  const given = asStr(value, "fromhex() argument");
  charge(given.length);
  const text = /\P{ASCII}/u.test(given) ? "" : given.trim().toLowerCase();
  const nonFinite = parseNonFinite(text);
  if (nonFinite !== undefined) return nonFinite;
  const parts = HEXADECIMAL.exec(text);
  if (!parts) throw valueError("invalid hexadecimal floating-point string");
  const [, sign, whole, fraction = "", exponent = "0"] = parts;
  const magnitude = scaled(BigInt(`0x${whole}${fraction}`), Number(exponent) - 4 * fraction.length);
  if (magnitude === Infinity) throw pyError("OverflowError", "hexadecimal value too large to represent as a float");
  return sign === "-" ? -magnitude : magnitude;
}
