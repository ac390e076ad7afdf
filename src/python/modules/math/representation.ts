// The functions of math that take a float apart or step through the floats.
import { exponentOf, isNegative, scaleFloat } from "../../core/index.ts";

export const copysign = (size: number, sign: number): number => (isNegative(sign) ? -Math.abs(size) : Math.abs(size));

export function frexp(x: number): [mantissa: number, exponent: number] {
  const exponent = x === 0 || !Number.isFinite(x) ? 0 : exponentOf(x) + 1;
  return [scaleFloat(x, -exponent), exponent];
}

export function ulp(x: number): number {
  if (!Number.isFinite(x)) return Math.abs(x);
  return x === 0 ? Number.MIN_VALUE : Math.max(scaleFloat(1, exponentOf(x) - 52), Number.MIN_VALUE);
}

export function nextafter(x: number, target: number): number {
  if (Number.isNaN(x) || Number.isNaN(target)) return Number.NaN;
  if (x === target) return target;
  if (x === 0) return copysign(Number.MIN_VALUE, target);
  const float = Float64Array.of(x);
  new BigInt64Array(float.buffer)[0] += x < target === x > 0 ? 1n : -1n;
  return float[0];
}

/** What is left of x after the nearest multiple of y, or the even one of two. Every step is exact. */
export function remainder(x: number, y: number): number {
  const [size, step] = [Math.abs(x), Math.abs(y)];
  const rest = size % step;
  const isOddMultiple = size % (2 * step) >= step;
  const goesUp = rest > step - rest || (rest === step - rest && isOddMultiple);
  return copysign(1, x) * (goesUp ? rest - step : rest);
}
