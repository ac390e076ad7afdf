// From a protocol's arguments to plain values.
import { floatValue, None, repr, str, typeError, typeName, type Value, valueError } from "../../python/core/index.ts";
import { assumeValue } from "../readings/assumptions.ts";
import { Reading } from "../readings/reading.ts";

/** Whether an optional argument was left out, or is None. */
export const isAbsent = (value: Value | undefined): value is undefined => value === undefined || value === None;

/** A reading of a pythonLab device is given a value here, which makes it a decision. */
export const resolved = (value: Value): Value => (value instanceof Reading ? assumeValue(value) : value);

export function numberOf(value: Value, role: string): number {
  const number = typeof value === "number" ? value : floatValue(resolved(value));
  if (number === undefined) throw typeError(`${role} must be a number, not ${typeName(value)}`);
  return number;
}

export const textIfGiven = (value: Value | undefined): string | undefined => (isAbsent(value) ? undefined : str(value));

export function finite(value: Value, role: string): number {
  const number = numberOf(value, role);
  if (Number.isFinite(number)) return number;
  throw valueError(`${role} cannot be ${repr(value)}`);
}

export function positive(value: Value, role: string): number {
  const number = finite(value, role);
  if (number > 0) return number;
  throw valueError(`${role} must be more than 0, not ${number}`);
}

export const numberIfGiven = (value: Value | undefined, role: string): number | undefined =>
  isAbsent(value) ? undefined : numberOf(value, role);
