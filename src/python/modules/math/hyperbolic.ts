// The hyperbolic functions. The GNU C library does not round these to the nearest float, but works them out in
// floats from exp, log, expm1 and log1p. The same identities over the same ranges give its last digit.
import { nearestExponential, Wide } from "../../core/index.ts";
import { domainError } from "./errors.ts";
import { exp, log } from "./exponentials.ts";

/** Beyond this, e ** -x is lost beside e ** x. */
const ONE_SIDED = 22;
/** Beyond this, 1 is lost beside the square of x. */
const HUGE = 2 ** 28;
const LARGEST_EXPONENT = 709.78;

export const { expm1, tanh } = Math;

export function log1p(x: number): number {
  if (x <= -1) throw domainError();
  return Math.log1p(x);
}

function halfExponential(x: number): number {
  if (x < LARGEST_EXPONENT) return exp(x) / 2;
  const root = nearestExponential(new Wide(Math.min(x, 2 * LARGEST_EXPONENT) / 2));
  return (root / 2) * root;
}

export const sinh = (x: number): number =>
  Math.abs(x) >= ONE_SIDED ? Math.sign(x) * halfExponential(Math.abs(x)) : Math.sinh(x);

export function cosh(x: number): number {
  const size = Math.abs(x);
  if (size >= ONE_SIDED) return halfExponential(size);
  return size > Math.LN2 / 2 ? exp(size) / 2 + 0.5 / exp(size) : Math.cosh(x);
}

export function asinh(x: number): number {
  const size = Math.abs(x);
  if (size <= 2) return Math.asinh(x);
  return Math.sign(x) * (size > HUGE ? log(size) + Math.LN2 : log(2 * size + 1 / (Math.sqrt(x * x + 1) + size)));
}

export function acosh(x: number): number {
  if (x <= 2) return Math.acosh(x);
  return x > HUGE ? log(x) + Math.LN2 : log(2 * x - 1 / (x + Math.sqrt(x * x - 1)));
}

export function atanh(x: number): number {
  if (Math.abs(x) >= 1) throw domainError();
  return Math.atanh(x);
}
