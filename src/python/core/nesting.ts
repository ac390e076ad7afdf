import { PyException } from "./errors.ts";
import { limitPassed, thread, tick } from "./thread.ts";
import type { PyObject } from "./values.ts";

/** Runs one level of a walk through nested data, which counts as a call. */
export function nested<Result>(walk: () => Result): Result {
  tick();
  if (++thread.depth > thread.limits.depth) throw limitPassed("depth");
  try {
    const result = walk();
    thread.depth--;
    return result;
  } catch (error) {
    if (error instanceof PyException) thread.depth--;
    throw error;
  }
}

const beingShown = new Set<PyObject>();

/** The `repr` of a container that may hold itself, in which case the inner one shows as `placeholder`. */
export function showOnce(container: PyObject, placeholder: string, show: () => string): string {
  if (beingShown.has(container)) return placeholder;
  beingShown.add(container);
  try {
    return nested(show);
  } finally {
    beingShown.delete(container);
  }
}
