import { type PyException, pyError, valueError } from "../../core/index.ts";

export const domainError = (): PyException => valueError("math domain error");

/** Passes on a function's result, unless it is NaN or infinite without one of the operands being so. */
export function checked(result: number, a: number, b = 0): number {
  if (Number.isNaN(result) && !Number.isNaN(a) && !Number.isNaN(b)) throw domainError();
  if (Math.abs(result) === Infinity && Number.isFinite(a) && Number.isFinite(b))
    throw pyError("OverflowError", "math range error");
  return result;
}
