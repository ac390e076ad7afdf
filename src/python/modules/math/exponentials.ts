// Exponentials, logarithms and roots, each giving what CPython gives with the GNU C library.
import {
  exponentOf,
  nearestExponential,
  scaleFloat,
  uncheckedPower,
  WIDE_LN2,
  Wide,
  wideLogarithm,
} from "../../core/index.ts";
import { checked, domainError } from "./errors.ts";

/** log10(2) in two parts, of which the first can be multiplied by any exponent exactly. */
const [LOG10_2_HIGH, LOG10_2_LOW] = [0.30102999566361177, 3.694239077158931e-13];

export const exp = (x: number): number =>
  Number.isFinite(x) ? checked(nearestExponential(new Wide(x)), x) : Math.exp(x);

export function pow(base: number, exponent: number): number {
  if (base === 0 && exponent < 0 && exponent > -Infinity) throw domainError();
  return checked(uncheckedPower(base, exponent), base, exponent);
}

export const sqrt = (x: number): number => checked(Math.sqrt(x), x);

const logarithm =
  (ofPositive: (x: number) => number) =>
  (x: number): number => {
    if (x <= 0) throw domainError();
    return Number.isFinite(x) ? ofPositive(x) : x;
  };

export const log = logarithm((x) => wideLogarithm(x).high);

export const log2 = logarithm((x) => wideLogarithm(x).over(WIDE_LN2).high);

/** The C library rounds after each of these steps. The nearest float would differ from its answer more often. */
export const log10 = logarithm((x) => {
  const doublings = exponentOf(x) + (x < 1 ? 1 : 0);
  return doublings * LOG10_2_LOW + Math.LOG10E * log(scaleFloat(x, -doublings)) + doublings * LOG10_2_HIGH;
});

export function cbrt(x: number): number {
  if (x === 0 || !Number.isFinite(x)) return x;
  return Math.sign(x) * nearestExponential(wideLogarithm(Math.abs(x)).over(new Wide(3)));
}
