import { asIndex, PyFloat, pyError, unwrap, type Value, valueError } from "../../core/index.ts";

/** A timestamp or a length of time. Beyond 2^53 seconds, the calendar's arithmetic would not be exact. */
export function asSeconds(value: Value): number {
  const inner = unwrap(value);
  const seconds = inner instanceof PyFloat ? inner.value : Number(asIndex(value));
  if (Number.isNaN(seconds)) throw valueError("Invalid value NaN (not a number)");
  if (Math.abs(seconds) >= 2 ** 53) throw pyError("OverflowError", "timestamp out of range for platform time_t");
  return seconds;
}
