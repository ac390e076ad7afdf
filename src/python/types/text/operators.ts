// The operators that str and bytes share.
import {
  comparisonMethods,
  type MethodTable,
  NotImplemented,
  orderOfTexts,
  type PySlice,
  PyTuple,
  reserve,
  reserveItems,
  resolveSlice,
  takeSlice,
  type Value,
} from "../../core/index.ts";
import { repeatCount } from "../sequence.ts";
import { countCharacters, repeatText, scan, sliceCharacters } from "./code-points.ts";
import type { TextKind } from "./kinds.ts";

export function sliceText(text: string, slice: PySlice): string {
  const range = resolveSlice(slice, countCharacters(text));
  const { start, step, count } = range;
  if (step === 1 || count === 0) return count === 0 ? "" : sliceCharacters(text, start, start + count);
  const last = start + (count - 1) * step;
  const covered = sliceCharacters(text, Math.min(start, last), Math.max(start, last) + 1);
  reserveItems(covered.length + count);
  scan(covered.length * 8);
  return takeSlice([...covered], { ...range, start: Math.max(0, start - last) }).join("");
}

export function operatorMethods<Self extends Value>({ textOf, make, match }: TextKind<Self>): MethodTable<Self> {
  const multiply = (self: Self, factor: Value): Value => {
    const count = repeatCount(factor);
    return count === undefined ? NotImplemented : make(repeatText(textOf(self), count));
  };
  return {
    ...comparisonMethods<Self>((self, operand, { onNumbers }) => {
      const other = match(operand);
      return other === undefined ? NotImplemented : onNumbers(orderOfTexts(textOf(self), other), 0);
    }),
    "__add__(other, /)": (self, operand) => {
      const other = match(operand);
      if (other === undefined) return NotImplemented;
      reserve(Math.min(textOf(self).length, other.length) * 2);
      return make(textOf(self) + other);
    },
    "__mul__(factor, /)": multiply,
    "__rmul__(factor, /)": multiply,
    "__getnewargs__()": (self) => new PyTuple([make(textOf(self))]),
  };
}
