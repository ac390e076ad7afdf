// What lists and tuples share.
import {
  charge,
  chargeCopy,
  checkFitsIndex,
  compareSequences,
  comparisonMethods,
  indexValue,
  isEquality,
  isSameOrEqual,
  iteratorType,
  type MethodTable,
  None,
  NotImplemented,
  type PyList,
  PySlice,
  type PyTuple,
  positionIn,
  repr,
  reserve,
  resolveSlice,
  SequenceIterator,
  sliceBound,
  takeSlice,
  tick,
  unwrap,
  type Value,
  valueError,
} from "../core/index.ts";

type Sequence = PyList | PyTuple;

/** A search through this many items counts as one step. */
const ITEMS_A_STEP = 16;

export function positionOf(sequence: Sequence, item: Value, start = 0, stop = Infinity): number {
  let index = start;
  while (index < stop && index < sequence.items.length && !isSameOrEqual(sequence.items[index], item)) index++;
  charge((index - start) / ITEMS_A_STEP);
  return index < stop && index < sequence.items.length ? index : -1;
}

/** How often `sequence * factor` repeats; undefined where the factor is no integer. */
export function repeatCount(factor: Value): number | undefined {
  const count = indexValue(factor);
  return count === undefined ? undefined : Math.max(0, Number(checkFitsIndex(count, "OverflowError")));
}

export function repeated(items: readonly Value[], count: number): Value[] {
  const length = items.length * count;
  chargeCopy(length);
  if (length === 0) return [];
  let result = items.slice();
  while (result.length < length) result = result.concat(result.slice(0, length - result.length));
  return result;
}

export function joinTexts<Item>(items: Iterable<Item>, show: (item: Item) => string): string {
  const texts: string[] = [];
  for (const item of items) {
    tick();
    texts.push(show(item));
  }
  reserve(texts.reduce((sum, text) => sum + text.length, 0));
  return texts.join(", ");
}

export const joinReprs = (items: readonly Value[]): string => joinTexts(items, repr);

/** Makes a method that changes its receiver and returns None. */
export const changing =
  <Self>(change: (self: Self, first: Value, second: Value) => unknown) =>
  (self: Self, first: Value, second: Value): Value => {
    change(self, first, second);
    return None;
  };

export function sequenceMethods<Self extends Sequence>(
  kind: string,
  Holder: new (items: Value[]) => Self,
): MethodTable<Self> {
  const iterator = iteratorType(`${kind}_iterator`);
  const multiply = (self: Self, factor: Value): Value => {
    const count = repeatCount(factor);
    if (count === 1 && kind === "tuple" && !self.owner) return self;
    return count === undefined ? NotImplemented : new Holder(repeated(self.items, count));
  };
  return {
    ...comparisonMethods<Self>((self, operand, comparison) => {
      const other = unwrap(operand);
      if (!(other instanceof Holder)) return NotImplemented;
      const isShortcut = isEquality(comparison) && self.items.length !== other.items.length;
      return isShortcut ? comparison.symbol === "!=" : compareSequences(comparison, self, other);
    }),
    "__len__()": (self) => self.items.length,
    "__iter__()": (self) => new SequenceIterator(iterator, self),
    "__contains__(item, /)": (self, item) => positionOf(self, item) >= 0,
    "__getitem__(key, /)": (self, key) => {
      if (!(key instanceof PySlice)) return self.items[positionIn(kind, self, key)];
      const range = resolveSlice(key, () => self.items.length);
      return new Holder(takeSlice(self.items, range));
    },
    "__add__(other, /)": (self, operand) => {
      const other = unwrap(operand);
      if (!(other instanceof Holder)) return NotImplemented;
      chargeCopy(self.items.length + other.items.length);
      return new Holder(self.items.concat(other.items));
    },
    "__mul__(factor, /)": multiply,
    "__rmul__(factor, /)": multiply,
    "count(item, /)": (self, item) => {
      let count = 0;
      for (let at = positionOf(self, item); at >= 0; at = positionOf(self, item, at + 1)) count++;
      return count;
    },
    "index(item, start?, stop?, /)": (self, item, start?: Value, stop?: Value) => {
      const [from, to] = [sliceBound(start) ?? 0, sliceBound(stop) ?? Infinity].map((bound) =>
        bound < 0 ? Math.max(0, bound + self.items.length) : bound,
      );
      const position = positionOf(self, item, from, to);
      if (position < 0)
        throw valueError(kind === "list" ? `${repr(item)} is not in list` : "tuple.index(x): x not in tuple");
      return position;
    },
  };
}
