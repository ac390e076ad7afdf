// From any Python value to what TypeScript code needs, by Python's rules and with Python's errors.
import { callSpecial } from "./call.ts";
import { pyError, typeError, valueError } from "./errors.ts";
import { reprFloat } from "./floats.ts";
import { intToFloat } from "./integers.ts";
import { type Int, None, PyFloat, PyList, PyTuple, typeName, unwrap, type Value } from "./values.ts";

export function isTrue(value: Value): boolean {
  if (typeof value !== "object") return Boolean(value);
  if (value === None) return false;
  if (value instanceof PyList) return value.items.length > 0;
  if (value instanceof PyFloat) return value.value !== 0;
  const truth = callSpecial(value, "__bool__");
  if (truth === undefined) return value.cls.lookup("__len__") === undefined || lengthOf(value) > 0;
  if (typeof truth !== "boolean") throw typeError(`__bool__ should return bool, returned ${typeName(truth)}`);
  return truth;
}

export function lengthOf(value: Value): Int {
  if (value instanceof PyList || value instanceof PyTuple) return value.items.length;
  const result = callSpecial(value, "__len__");
  if (result === undefined) throw typeError(`object of type '${typeName(value)}' has no len()`);
  const length = asIndex(result);
  if (length < 0) throw valueError("__len__() should return >= 0");
  return checkFitsIndex(length, "OverflowError");
}

/** The value of an int, a bool or an instance of a subclass; undefined for anything else. */
export function intValue(value: Value): Int | undefined {
  const inner = unwrap(value);
  if (typeof inner === "boolean") return Number(inner);
  return typeof inner === "number" || typeof inner === "bigint" ? inner : undefined;
}

/** Like `intValue`, and also accepts an object with `__index__`. */
export function indexValue(value: Value): Int | undefined {
  const direct = intValue(value);
  if (direct !== undefined) return direct;
  const result = callSpecial(value, "__index__");
  if (result === undefined) return undefined;
  const index = intValue(result);
  if (index === undefined) throw typeError(`__index__ returned non-int (type ${typeName(result)})`);
  return index;
}

export function asIndex(value: Value): Int {
  const index = typeof value === "number" ? value : indexValue(value);
  if (index === undefined) throw typeError(`'${typeName(value)}' object cannot be interpreted as an integer`);
  return index;
}

export function checkFitsIndex(value: Int, error: "OverflowError" | "IndexError"): Int {
  if (typeof value === "bigint" && BigInt.asIntN(64, value) !== value)
    throw pyError(error, "cannot fit 'int' into an index-sized integer");
  return value;
}

/** A count or a position. Beyond 2^53 it is approximate, which no real size can tell apart. */
export const asSize = (value: Value): number => Number(checkFitsIndex(asIndex(value), "OverflowError"));

/** The value of a float, an int or anything with `__float__` or `__index__`; undefined for anything else. */
export function floatValue(value: Value): number | undefined {
  if (typeof value === "number") return value;
  const inner = unwrap(value);
  if (inner instanceof PyFloat) return inner.value;
  const result = callSpecial(value, "__float__");
  if (result === undefined) {
    const index = indexValue(value);
    return index === undefined ? undefined : intToFloat(index);
  }
  const float = unwrap(result);
  if (!(float instanceof PyFloat))
    throw typeError(`${typeName(value)}.__float__ returned non-float (type ${typeName(result)})`);
  return float.value;
}

export function asFloat(value: Value): number {
  const float = floatValue(value);
  if (float === undefined) throw typeError(`must be real number, not ${typeName(value)}`);
  return float;
}

/** `role` opens the error: "`role` must be str, not int". */
export function asStr(value: Value, role: string): string {
  const inner = unwrap(value);
  if (typeof inner !== "string") throw typeError(`${role} must be str, not ${typeName(value)}`);
  return inner;
}

function textFrom(value: Value, method: string, ...args: Value[]): string {
  const result = callSpecial(value, method, ...args) ?? None;
  const text = unwrap(result);
  if (typeof text !== "string") throw typeError(`${method} returned non-string (type ${typeName(result)})`);
  return text;
}

export function repr(value: Value): string {
  if (typeof value === "number") return String(value);
  return value instanceof PyFloat ? reprFloat(value.value) : textFrom(value, "__repr__");
}

export function str(value: Value): string {
  if (typeof value === "string") return value;
  return typeof value === "number" || value instanceof PyFloat ? repr(value) : textFrom(value, "__str__");
}

/** `\xe9`, `\u03bc` or `\U0001f9ea`. */
export function escapeCharacter(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const [letter, digits] = code < 0x100 ? ["x", 2] : code < 0x10000 ? ["u", 4] : ["U", 8];
  return `\\${letter}${code.toString(16).padStart(digits, "0")}`;
}

export const ascii = (value: Value): string => repr(value).replace(/\P{ASCII}/gu, escapeCharacter);

export function format(value: Value, spec: string): string {
  if (typeof value === "number" && spec === "d") return String(value);
  const isPlain = typeof value === "string" || typeof value === "number" || value instanceof PyFloat;
  return isPlain && spec === "" ? str(value) : textFrom(value, "__format__", spec);
}
