import { callSpecial } from "./call.ts";
import { isTrue } from "./convert.ts";
import type { MethodTable } from "./define.ts";
import { typeError } from "./errors.ts";
import { nested } from "./nesting.ts";
import { charge } from "./thread.ts";
import { type Int, NotImplemented, PyFloat, PyTuple, typeName, typeOf, type Value } from "./values.ts";

export interface Comparison {
  readonly symbol: "==" | "!=" | "<" | "<=" | ">" | ">=";
  readonly method: string;
  readonly reflected: string;
  /** JavaScript compares a bigint with a number exactly, as Python does. */
  readonly onNumbers: (a: Int, b: Int) => boolean;
}

export const COMPARISONS: Record<Comparison["symbol"], Comparison> = {
  "==": { symbol: "==", method: "__eq__", reflected: "__eq__", onNumbers: (a, b) => a <= b && a >= b },
  "!=": { symbol: "!=", method: "__ne__", reflected: "__ne__", onNumbers: (a, b) => !(a <= b && a >= b) },
  "<": { symbol: "<", method: "__lt__", reflected: "__gt__", onNumbers: (a, b) => a < b },
  "<=": { symbol: "<=", method: "__le__", reflected: "__ge__", onNumbers: (a, b) => a <= b },
  ">": { symbol: ">", method: "__gt__", reflected: "__lt__", onNumbers: (a, b) => a > b },
  ">=": { symbol: ">=", method: "__ge__", reflected: "__le__", onNumbers: (a, b) => a >= b },
};

export const isEquality = ({ symbol }: Comparison): boolean => symbol === "==" || symbol === "!=";

/** The six comparison methods of a built-in type, from one function. */
export function comparisonMethods<Self>(
  run: (self: Self, other: Value, comparison: Comparison) => Value,
): MethodTable<Self> {
  const methods: MethodTable<Self> = {};
  for (const comparison of Object.values(COMPARISONS)) {
    methods[`${comparison.method}(other, /)`] = (self, other) => run(self, other, comparison);
  }
  return methods;
}

const ITEMS_A_STEP = 16;
const FIRST_SURROGATE = 0xd800;
/** A longer common start is left to V8. */
const SHORT_PREFIX = 16;
const BEYOND_SURROGATES = /[\ue000-\uffff]/;

/** Negative, zero or positive, by code point; JavaScript's own order is by UTF-16 unit. */
export function orderOfTexts(a: string, b: string): number {
  for (let at = 0; at < SHORT_PREFIX; at++) {
    if (at === a.length || at === b.length) return a.length - b.length;
    const x = a.charCodeAt(at);
    const y = b.charCodeAt(at);
    if (x >= FIRST_SURROGATE || y >= FIRST_SURROGATE) break;
    if (x !== y) return x - y;
  }
  if (a === b) return 0;
  if (!BEYOND_SURROGATES.test(a) && !BEYOND_SURROGATES.test(b)) return a < b ? -1 : 1;
  let at = 0;
  while (a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

export function compareSequences(
  comparison: Comparison,
  a: { items: readonly Value[] },
  b: { items: readonly Value[] },
): Value {
  return nested(() => {
    let at = 0;
    while (at < a.items.length && at < b.items.length && isSameOrEqual(a.items[at], b.items[at])) at++;
    if (at > ITEMS_A_STEP) charge(at / ITEMS_A_STEP);
    if (at >= a.items.length || at >= b.items.length) return comparison.onNumbers(a.items.length, b.items.length);
    return isEquality(comparison) ? comparison.symbol === "!=" : compare(comparison, a.items[at], b.items[at]);
  });
}

function throughMethods(comparison: Comparison, a: Value, b: Value): Value {
  const [leftType, rightType] = [typeOf(a), typeOf(b)];
  const rightFirst = leftType !== rightType && rightType.isSubclassOf(leftType);
  let result = rightFirst ? (callSpecial(b, comparison.reflected, a) ?? NotImplemented) : NotImplemented;
  if (result === NotImplemented) result = callSpecial(a, comparison.method, b) ?? NotImplemented;
  if (result === NotImplemented && !rightFirst) result = callSpecial(b, comparison.reflected, a) ?? NotImplemented;
  if (result !== NotImplemented) return result;
  if (isEquality(comparison)) return (a === b) === (comparison.symbol === "==");
  throw typeError(`'${comparison.symbol}' not supported between instances of '${typeName(a)}' and '${typeName(b)}'`);
}

export function compare(comparison: Comparison, a: Value, b: Value): Value {
  if (typeof a === "string") {
    if (typeof b === "string")
      return comparison.onNumbers(isEquality(comparison) ? Number(a !== b) : orderOfTexts(a, b), 0);
  } else if (a instanceof PyTuple) {
    if (b instanceof PyTuple) return compareSequences(comparison, a, b);
  } else {
    const left = a instanceof PyFloat ? a.value : a;
    const right = b instanceof PyFloat ? b.value : b;
    if (typeof left === "number" && typeof right === "number") return comparison.onNumbers(left, right);
  }
  return throughMethods(comparison, a, b);
}

export function equals(a: Value, b: Value): boolean {
  if (typeof a !== "object" && typeof a === typeof b) return a === b;
  return isTrue(compare(COMPARISONS["=="], a, b));
}

/** How containers compare their items: an object is always found, even NaN. */
export const isSameOrEqual = (a: Value, b: Value): boolean => a === b || equals(a, b);

export function isLess(a: Value, b: Value): boolean {
  if (typeof a === "number" && typeof b === "number") return a < b;
  if (typeof a === "string" && typeof b === "string") return orderOfTexts(a, b) < 0;
  // Records usually differ in their first plain field, and sorting them compares little else.
  if (a instanceof PyTuple && b instanceof PyTuple) {
    for (let at = 0; at < a.items.length && at < b.items.length; at++) {
      const x = a.items[at];
      const y = b.items[at];
      if (typeof x === "object" || typeof x !== typeof y) break;
      if (x !== y) return isLess(x, y);
    }
  }
  return isTrue(compare(COMPARISONS["<"], a, b));
}
