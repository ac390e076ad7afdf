import {
  asSize,
  builtinType,
  call,
  charge,
  compareSequences,
  comparisonMethods,
  defineConstructor,
  defineMethods,
  defineProperties,
  type ExceptionName,
  forEachItem,
  indexValue,
  isEquality,
  isSameOrEqual,
  iteratorOf,
  iteratorType,
  NativeIterator,
  None,
  NotImplemented,
  PyList,
  PyTuple,
  positionIn,
  pyError,
  repr,
  reserveItems,
  showOnce,
  sliceBound,
  tick,
  toInt,
  typeError,
  typeName,
  unwrap,
  type Value,
  valueError,
  variadic,
} from "../../core/index.ts";
import { defineGeneric } from "../../types/generic-alias.ts";
import { changing, joinReprs, repeatCount } from "../../types/sequence.ts";
import { outer, recipeFor } from "./rebuilding.ts";
import { Deque } from "./ring.ts";

export const dequeType = builtinType("collections.deque", Deque, { subclassable: true });
const dequeIteratorType = iteratorType("_collections._deque_iterator");

function checkUnchanged(self: Deque, version: number, error: ExceptionName = "RuntimeError"): void {
  if (self.version !== version) throw pyError(error, "deque mutated during iteration");
}

function walk(self: Deque, isBackwards: boolean): Value {
  const { version, length } = self;
  let taken = 0;
  return new NativeIterator(dequeIteratorType, () => {
    if (!isBackwards || taken < length) checkUnchanged(self, version);
    if (taken++ === length) return undefined;
    return self.at(isBackwards ? length - taken : taken - 1);
  });
}

function find(self: Deque, wanted: Value, start: number, stop: number, ifChanged?: ExceptionName): number {
  const { version } = self;
  for (let position = start; position < Math.min(stop, self.length); position++) {
    tick();
    const isFound = isSameOrEqual(self.at(position), wanted);
    checkUnchanged(self, version, ifChanged);
    if (isFound) return position;
  }
  return -1;
}

function found(position: number, wanted: Value): number {
  if (position < 0) throw valueError(`${repr(wanted)} is not in deque`);
  return position;
}

function positionOf(self: Deque, key: Value): number {
  const index = indexValue(key);
  if (index === undefined) throw typeError(`sequence index must be integer, not '${typeName(key)}'`);
  return positionIn("deque", self.length, index);
}

const clamped = (self: Deque, bound: number): number =>
  Math.max(0, Math.min(bound < 0 ? bound + self.length : bound, self.length));

const detached = (self: Deque, iterable: Value): Value =>
  unwrap(iterable) === self ? new PyList(self.toArray()) : iterable;

function extend(self: Deque, iterable: Value): Deque {
  forEachItem(detached(self, iterable), (item) => self.push(item));
  return self;
}

function repeat(self: Deque, count: number): Deque {
  const items = self.toArray();
  const rounds = items.length === 0 ? 0 : Math.min(count, Math.ceil(self.maxLength / items.length));
  reserveItems(rounds * items.length);
  charge(rounds * items.length);
  self.clear();
  for (let round = 0; round < rounds; round++) for (const item of items) self.push(item);
  return self;
}

function copyOf(self: Deque): Deque {
  const args = self.maxLength === Infinity ? [outer(self)] : [outer(self), self.maxLength];
  const copy = unwrap(call(self.owner?.cls ?? dequeType, args));
  if (!(copy instanceof Deque))
    throw typeError(`${typeName(outer(self))}() must return a deque, not ${typeName(copy)}`);
  return copy;
}

const multiplying =
  (target: (self: Deque) => Deque) =>
  (self: Deque, factor: Value): Value => {
    const count = repeatCount(factor);
    return count === undefined ? NotImplemented : outer(repeat(target(self), count));
  };

function nonEmpty(self: Deque): Deque {
  if (self.length === 0) throw pyError("IndexError", "pop from an empty deque");
  return self;
}

const maxLengthOf = ({ maxLength }: Deque): Value => (maxLength === Infinity ? None : toInt(BigInt(maxLength)));

defineConstructor(
  dequeType,
  "deque(*args, **kwargs)",
  variadic(() => new Deque()),
);
defineGeneric(dequeType);
dequeType.members.set("__hash__", None);
defineProperties<Deque>(dequeType, { maxlen: maxLengthOf });
defineMethods<Deque>(dequeType, {
  ...comparisonMethods<Deque>((self, operand, comparison) => {
    const other = unwrap(operand);
    if (!(other instanceof Deque)) return NotImplemented;
    if (isEquality(comparison) && self.length !== other.length) return comparison.symbol === "!=";
    return compareSequences(comparison, { items: self.toArray() }, { items: other.toArray() });
  }),
  "__init__(iterable?, maxlen?)": changing((self, iterable?: Value, maxlen: Value = None) => {
    const maxLength = maxlen === None ? Infinity : asSize(maxlen);
    if (maxLength < 0) throw valueError("maxlen must be non-negative");
    self.maxLength = maxLength;
    self.clear();
    if (iterable !== undefined) extend(self, iterable);
  }),
  "__len__()": (self) => self.length,
  "__iter__()": (self) => walk(self, false),
  "__reversed__()": (self) => walk(self, true),
  "__contains__(item, /)": (self, item) => find(self, item, 0, Infinity) >= 0,
  "__getitem__(index, /)": (self, key) => self.at(positionOf(self, key)),
  "__setitem__(index, item, /)": changing((self, key, item) => self.put(positionOf(self, key), item)),
  "__delitem__(index, /)": changing((self, key) => self.removeAt(positionOf(self, key))),
  "__repr__()": (self) =>
    showOnce(self, "[...]", () => {
      const limit = self.maxLength === Infinity ? "" : `, maxlen=${maxLengthOf(self)}`;
      return `${typeName(outer(self))}([${joinReprs(self.toArray())}]${limit})`;
    }),
  "__add__(other, /)": (self, other) =>
    unwrap(other) instanceof Deque ? outer(extend(copyOf(self), other)) : NotImplemented,
  "__iadd__(iterable, /)": extend,
  "__mul__(factor, /)": multiplying(copyOf),
  "__rmul__(factor, /)": multiplying(copyOf),
  "__imul__(factor, /)": multiplying((self) => self),
  "__reduce__()": (self) =>
    recipeFor(
      self,
      self.maxLength === Infinity ? [] : [new PyTuple([]), maxLengthOf(self)],
      iteratorOf(outer(self)),
      None,
    ),
  "__copy__()": (self) => outer(copyOf(self)),
  "copy()": (self) => outer(copyOf(self)),
  "append(item, /)": changing((self, item) => self.push(item)),
  "appendleft(item, /)": changing((self, item) => self.pushLeft(item)),
  "pop()": (self) => nonEmpty(self).pop(),
  "popleft()": (self) => nonEmpty(self).popLeft(),
  "extend(iterable, /)": changing(extend),
  "extendleft(iterable, /)": changing((self, iterable) =>
    forEachItem(detached(self, iterable), (item) => self.pushLeft(item)),
  ),
  "clear()": changing((self) => self.clear()),
  "count(item, /)": (self, item) => {
    let count = 0;
    for (let at = find(self, item, 0, Infinity); at >= 0; at = find(self, item, at + 1, Infinity)) count++;
    return count;
  },
  "index(item, start?, stop?, /)": (self, item, start?: Value, stop?: Value) => {
    const [from, to] = [sliceBound(start) ?? 0, sliceBound(stop) ?? Infinity];
    return found(find(self, item, clamped(self, from), clamped(self, to)), item);
  },
  "insert(index, item, /)": changing((self, index, item) => {
    const position = clamped(self, asSize(index));
    if (self.length === self.maxLength) throw pyError("IndexError", "deque already at its maximum size");
    self.insertAt(position, item);
  }),
  "remove(item, /)": changing((self, item) => self.removeAt(found(find(self, item, 0, Infinity, "IndexError"), item))),
  "reverse()": changing((self) => {
    const items = self.toArray();
    self.clear();
    for (const item of items) self.pushLeft(item);
  }),
  "rotate(n?, /)": changing((self, steps: Value = 1) => self.rotate(asSize(steps))),
});
