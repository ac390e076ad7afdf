// range and slice.
import {
  addInts,
  asIndex,
  compare,
  comparisonMethods,
  defineConstructor,
  defineMethods,
  defineProperties,
  equals,
  floorDivideInts,
  fullHash,
  type Int,
  indexValue,
  isEquality,
  isSameOrEqual,
  iterate,
  iteratorType,
  moduloInts,
  multiplyInts,
  NativeIterator,
  None,
  NotImplemented,
  negateInt,
  PyIterator,
  PyRange,
  PySlice,
  PyTuple,
  pyError,
  rangeType,
  repr,
  sliceType,
  subtractInts,
  tick,
  typeError,
  typeName,
  type Value,
  valueError,
} from "../core/index.ts";
import { joinReprs } from "./sequence.ts";

const rangeIteratorType = iteratorType("range_iterator");

/** The usual case, in which every item is a safe integer. */
class RangeIterator extends PyIterator {
  constructor(
    private item: number,
    private readonly step: number,
    private left: number,
  ) {
    super();
    this.cls = rangeIteratorType;
  }

  next(): Value | undefined {
    if (this.left === 0) return undefined;
    tick();
    const { item } = this;
    this.left--;
    this.item += this.step;
    return item;
  }
}

function walk(first: Int, step: Int, count: Int): PyIterator {
  const isSmall = (value: Int): value is number => typeof value === "number" && Math.abs(value) < 2 ** 26;
  if (isSmall(first) && isSmall(step) && isSmall(count)) return new RangeIterator(first, step, count);
  let [next, left] = [first, count];
  return new NativeIterator(rangeIteratorType, () => {
    if (left === 0) return undefined;
    const item = next;
    next = addInts(next, step);
    left = addInts(left, -1);
    return item;
  });
}

/** `slice.indices`, exact for integers of any size. */
function exactIndices(slice: PySlice, length: Int): [start: Int, stop: Int, step: Int] {
  const step = slice.step === None ? 1 : asIndex(slice.step);
  if (step === 0) throw valueError("slice step cannot be zero");
  const [lowest, highest] = step > 0 ? [0, length] : [-1, addInts(length, -1)];
  const clamp = (bound: Value, fallback: Int): Int => {
    if (bound === None) return fallback;
    const index = asIndex(bound);
    const position = index < 0 ? addInts(index, length) : index;
    if (position < lowest) return lowest;
    if (position > highest) return highest;
    return position;
  };
  return [clamp(slice.start, step > 0 ? lowest : highest), clamp(slice.stop, step > 0 ? highest : lowest), step];
}

function* positionsOf(range: PyRange, item: Value): Generator<Int> {
  if (typeof item !== "object" && typeof item !== "string") {
    const offset = subtractInts(asIndex(item), range.start);
    const position = floorDivideInts(offset, range.step);
    if (moduloInts(offset, range.step) === 0 && position >= 0 && position < range.length) yield position;
    return;
  }
  const iterator = iterate(range);
  for (let position = 0, next = iterator.next(); next !== undefined; position++, next = iterator.next())
    if (isSameOrEqual(next, item)) yield position;
}

/** What tells two ranges apart. */
const essenceOf = ({ length, start, step }: PyRange): PyTuple =>
  new PyTuple([length, length > 0 ? start : None, length > 1 ? step : None]);

defineConstructor(rangeType, "range(start, stop?, step?, /)", (start, stop?: Value, step: Value = 1) => {
  const [from, to, stride] =
    stop === undefined ? [0, asIndex(start), 1] : [asIndex(start), asIndex(stop), asIndex(step)];
  if (stride === 0) throw valueError("range() arg 3 must not be zero");
  return new PyRange(from, to, stride);
});
defineProperties<PyRange>(rangeType, {
  start: ({ start }) => start,
  stop: ({ stop }) => stop,
  step: ({ step }) => step,
});
defineMethods<PyRange>(rangeType, {
  ...comparisonMethods<PyRange>((self, other, comparison) =>
    other instanceof PyRange && isEquality(comparison)
      ? equals(essenceOf(self), essenceOf(other)) === (comparison.symbol === "==")
      : NotImplemented,
  ),
  "__hash__()": (self) => fullHash(essenceOf(self)),
  "__len__()": ({ length }) => length,
  "__bool__()": ({ length }) => length > 0,
  "__iter__()": ({ start, step, length }) => walk(start, step, length),
  "__reversed__()": (self) => walk(self.at(addInts(self.length, -1)), negateInt(self.step), self.length),
  "__contains__(item, /)": (self, item) => !positionsOf(self, item).next().done,
  "__repr__()": ({ start, stop, step }) => `range(${start}, ${stop}${step === 1 ? "" : `, ${step}`})`,
  "__getitem__(key, /)": (self, key) => {
    if (key instanceof PySlice) {
      const [start, stop, step] = exactIndices(key, self.length);
      return new PyRange(self.at(start), self.at(stop), multiplyInts(step, self.step));
    }
    const index = indexValue(key);
    if (index === undefined) throw typeError(`range indices must be integers or slices, not ${typeName(key)}`);
    const position = index < 0 ? addInts(index, self.length) : index;
    if (position < 0 || position >= self.length) throw pyError("IndexError", "range object index out of range");
    return self.at(position);
  },
  "count(item, /)": (self, item) => [...positionsOf(self, item)].length,
  "index(item, /)": (self, item) => {
    for (const position of positionsOf(self, item)) return position;
    throw valueError(`${repr(item)} is not in range`);
  },
});

const partsOf = ({ start, stop, step }: PySlice): PyTuple => new PyTuple([start, stop, step]);

defineConstructor(sliceType, "slice(start, stop?, step?, /)", (start, stop?: Value, step = None) =>
  stop === undefined ? new PySlice(None, start, None) : new PySlice(start, stop, step),
);
sliceType.members.set("__hash__", None);
defineProperties<PySlice>(sliceType, {
  start: ({ start }) => start,
  stop: ({ stop }) => stop,
  step: ({ step }) => step,
});
defineMethods<PySlice>(sliceType, {
  ...comparisonMethods<PySlice>((self, other, comparison) =>
    other instanceof PySlice ? compare(comparison, partsOf(self), partsOf(other)) : NotImplemented,
  ),
  "__repr__()": (self) => `slice(${joinReprs(partsOf(self).items)})`,
  "indices(length, /)": (self, size) => {
    const length = asIndex(size);
    if (length < 0) throw valueError("length should not be negative");
    return new PyTuple(exactIndices(self, length));
  },
});
