import {
  asSize,
  charge,
  chargeCopy,
  copyOfItems,
  defineConstructor,
  defineMethods,
  forEachItem,
  isIterable,
  isTrue,
  itemsOf,
  iteratorType,
  listType,
  NativeIterator,
  None,
  NotImplemented,
  PyList,
  PySlice,
  positionIn,
  pyError,
  resolveSlice,
  showOnce,
  sortedItems,
  typeError,
  type Value,
  valueError,
  variadic,
} from "../core/index.ts";
import { changing, joinReprs, positionOf, repeatCount, repeated, sequenceMethods } from "./sequence.ts";

const reverseIteratorType = iteratorType("list_reverseiterator");

/** Shifting this many items counts as one step. */
const MOVES_A_STEP = 1024;
/** More arguments than this would strain the JavaScript stack. */
const MOST_SPREAD = 1000;

const chargeShift = (self: PyList, position: number): void =>
  charge(Math.floor((self.items.length - position) / MOVES_A_STEP));

function extend(self: PyList, iterable: Value): void {
  if (iterable instanceof PyList || iterable === self.owner) {
    const added = iterable instanceof PyList ? iterable.items : self.items;
    const count = added.length;
    chargeCopy(count * 2);
    for (let index = 0; index < count; index++) self.items.push(added[index]);
  } else forEachItem(iterable, (item) => self.items.push(item));
}

function assignSlice(self: PyList, slice: PySlice, iterable: Value): void {
  if (!isIterable(iterable)) throw typeError("can only assign an iterable");
  const values = itemsOf(iterable);
  const { start, step, count } = resolveSlice(slice, () => self.items.length);
  if (values.length === count) {
    for (let index = 0; index < count; index++) self.items[start + index * step] = values[index];
  } else if (step === 1 && values.length <= MOST_SPREAD) {
    chargeShift(self, start);
    self.items.splice(start, count, ...values);
  } else if (step === 1) {
    chargeCopy(self.items.length + values.length);
    self.items = self.items.slice(0, start).concat(values, self.items.slice(start + count));
  } else throw valueError(`attempt to assign sequence of size ${values.length} to extended slice of size ${count}`);
}

function deleteSlice(self: PyList, slice: PySlice): void {
  const { start, step, count } = resolveSlice(slice, () => self.items.length);
  if (step === 1) {
    chargeShift(self, start);
    self.items.splice(start, count);
  } else {
    chargeCopy(self.items.length);
    const isInSlice = (position: number): boolean => Number.isInteger(position) && position >= 0 && position < count;
    self.items = self.items.filter((_, index) => !isInSlice((index - start) / step));
  }
}

function removeAt(self: PyList, position: number): Value {
  chargeShift(self, position);
  return (position === 0 ? self.items.shift() : self.items.splice(position, 1)[0]) ?? None;
}

function sort(self: PyList, key: Value, reverse: Value): void {
  // As in CPython, the list looks empty to a key function, and changes to it are refused.
  const { items } = self;
  const standIn: Value[] = [];
  self.items = standIn;
  let sorted = items;
  try {
    sorted = sortedItems(items, key, isTrue(reverse));
    if (self.items !== standIn || standIn.length > 0) throw valueError("list modified during sort");
  } finally {
    self.items = sorted;
  }
}

defineConstructor(
  listType,
  "list(*args)",
  variadic(() => new PyList([])),
);
listType.members.set("__hash__", None);

defineMethods<PyList>(listType, {
  ...sequenceMethods("list", PyList),
  "__init__(iterable?, /)": changing((self, iterable?: Value) => {
    self.items = [];
    if (iterable !== undefined) extend(self, iterable);
  }),
  "__repr__()": (self) => showOnce(self, "[...]", () => `[${joinReprs(self.items)}]`),
  "__setitem__(key, value, /)": changing((self, key, value) => {
    if (key instanceof PySlice) assignSlice(self, key, value);
    else self.items[positionIn("list", self, key, "assignment index")] = value;
  }),
  "__delitem__(key, /)": changing((self, key) =>
    key instanceof PySlice ? deleteSlice(self, key) : removeAt(self, positionIn("list", self, key, "assignment index")),
  ),
  "__iadd__(iterable, /)": (self, iterable) => {
    extend(self, iterable);
    return self;
  },
  "__imul__(factor, /)": (self, factor) => {
    const count = repeatCount(factor);
    if (count === undefined) return NotImplemented;
    self.items = repeated(self.items, count);
    return self;
  },
  "__reversed__()": (self) => {
    let index = self.items.length;
    return new NativeIterator(reverseIteratorType, () => (--index >= 0 ? self.items[index] : undefined));
  },
  "append(item, /)": (self, item) => {
    self.append(item);
    return None;
  },
  "extend(iterable, /)": changing(extend),
  "insert(index, item, /)": changing((self, index, item) => {
    const wanted = asSize(index);
    const position = Math.max(0, Math.min(wanted < 0 ? wanted + self.items.length : wanted, self.items.length));
    chargeShift(self, position);
    if (position === 0) self.items.unshift(item);
    else self.items.splice(position, 0, item);
  }),
  "pop(index?, /)": (self, index?: Value) => {
    const position = index === undefined ? -1 : asSize(index);
    if (self.items.length === 0) throw pyError("IndexError", "pop from empty list");
    return position === -1 ? (self.items.pop() ?? None) : removeAt(self, positionIn("pop", self, position));
  },
  "remove(item, /)": changing((self, item) => {
    const position = positionOf(self, item);
    if (position < 0) throw valueError("list.remove(x): x not in list");
    removeAt(self, position);
  }),
  "clear()": changing((self) => {
    self.items = [];
  }),
  "copy()": (self) => new PyList(copyOfItems(self.items)),
  "reverse()": changing((self) => {
    chargeShift(self, 0);
    self.items.reverse();
  }),
  "sort(*, key?, reverse?)": changing((self, key = None, reverse = false) => sort(self, key, reverse)),
});
