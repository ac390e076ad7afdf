// set and frozenset. Each operation builds its result by the same route as CPython, since the route decides the order.
import {
  type Comparison,
  comparisonMethods,
  defineConstructor,
  defineMethods,
  dictType,
  forEachItem,
  frozensetType,
  fullHash,
  iterate,
  iteratorType,
  type MethodTable,
  NativeIterator,
  None,
  NotImplemented,
  PyDict,
  PySet,
  type PyType,
  pyError,
  setType,
  showOnce,
  toInt,
  typeError,
  typeName,
  typeOf,
  unwrap,
  type Value,
  variadic,
  variadicMethod,
} from "../core/index.ts";
import { joinReprs } from "./sequence.ts";

const setIteratorType = iteratorType("set_iterator");

function asSet(value: Value): PySet | undefined {
  const inner = unwrap(value);
  return inner instanceof PySet ? inner : undefined;
}

const isExactDict = (value: Value): value is PyDict => value instanceof PyDict && value.cls === dictType;

function addAll(set: PySet, iterable: Value): PySet {
  const other = asSet(iterable);
  if (other) {
    set.merge(other);
    return set;
  }
  if (isExactDict(iterable)) set.expect(iterable.size);
  forEachItem(iterable, (item) => set.add(item));
  return set;
}

export const setFrom = (type: PyType, iterable: Value): PySet => addAll(new PySet(type), iterable);

const copyOf = (set: PySet): PySet => setFrom(set.cls, set);
const toSet = (iterable: Value): PySet => asSet(iterable) ?? setFrom(setType, iterable);
const isSubset = (a: PySet, b: PySet): boolean => a.size <= b.size && a.toArray().every((key) => b.has(key));

function intersection(self: PySet, iterable: Value): PySet {
  const other = asSet(iterable);
  if (other === self) return copyOf(self);
  if (other)
    return other.size > self.size ? self.filteredBy(other, true, self.cls) : other.filteredBy(self, true, self.cls);
  const result = new PySet(self.cls);
  forEachItem(iterable, (item) => self.has(item) && result.add(item));
  return result;
}

function removeAll(self: PySet, iterable: Value): PySet {
  if (asSet(iterable) === self) self.clear();
  else forEachItem(asSet(iterable) ?? iterable, (item) => self.delete(item));
  self.compact();
  return self;
}

function difference(self: PySet, iterable: Value): PySet {
  const other = isExactDict(iterable) ? iterable : asSet(iterable);
  if (!other || self.size >> 2 > other.size) return removeAll(copyOf(self), iterable);
  if (other instanceof PySet) return self.filteredBy(other, false, self.cls);
  const result = new PySet(self.cls);
  for (const key of self.toArray()) if (!other.has(key)) result.add(key);
  return result;
}

function toggleAll(self: PySet, iterable: Value): PySet {
  if (asSet(iterable) === self) self.clear();
  else forEachItem(isExactDict(iterable) ? iterable : toSet(iterable), (item) => self.delete(item) || self.add(item));
  return self;
}

function keepOnly(self: PySet, iterable: Value): PySet {
  self.takeTableOf(intersection(self, iterable));
  return self;
}

const union = (self: PySet, iterable: Value): PySet => addAll(copyOf(self), iterable);
const symmetricDifference = (self: PySet, iterable: Value): PySet => toggleAll(setFrom(self.cls, iterable), self);

export function compareAsSets<Set>(
  comparison: Comparison,
  a: Set,
  b: Set,
  sizeOf: (set: Set) => number,
  isWithin: (a: Set, b: Set) => boolean,
): boolean {
  if (comparison.symbol === "!=") return sizeOf(a) !== sizeOf(b) || !isWithin(a, b);
  return (
    comparison.onNumbers(sizeOf(a), sizeOf(b)) && (comparison.symbol.startsWith(">") ? isWithin(b, a) : isWithin(a, b))
  );
}

/** A set can be looked for in a set, as the frozenset that it equals. */
const asKey = (item: Value): Value =>
  asSet(item)?.cls === setType && typeOf(item).lookup("__hash__") === None ? setFrom(frozensetType, item) : item;

type Combine = (self: PySet, iterable: Value) => PySet;

/** As an operator, an operation takes only sets. */
const operator =
  (combine: Combine, isReflected = false) =>
  (self: PySet, operand: Value): Value => {
    const other = asSet(operand);
    if (!other) return NotImplemented;
    return isReflected ? combine(other, self) : combine(self, other);
  };

const withOthers = (run: (self: PySet, others: Value[]) => Value) =>
  variadicMethod<PySet>((self, others, kwargs) => {
    if (kwargs) throw typeError("set methods take no keyword arguments");
    return run(self, others);
  });

function overAll(combine: Combine, result: (set: PySet, wasGivenNone: boolean) => Value) {
  return withOthers((self, others) => result(others.reduce<PySet>(combine, self), others.length === 0));
}

const fresh = (set: PySet, isSelf: boolean): Value => (isSelf ? copyOf(set) : set);

const sharedMethods: MethodTable<PySet> = {
  ...comparisonMethods<PySet>((self, operand, comparison) => {
    const other = asSet(operand);
    return other ? compareAsSets(comparison, self, other, ({ size }) => size, isSubset) : NotImplemented;
  }),
  "__len__()": (self) => self.size,
  "__contains__(item, /)": (self, item) => self.has(asKey(item)),
  "__iter__()": (self) => {
    let [position, size] = [0, self.size];
    return new NativeIterator(setIteratorType, () => {
      if (self.size !== size) {
        size = -1;
        throw pyError("RuntimeError", "Set changed size during iteration");
      }
      position = self.nextPosition(position);
      return self.keyAt(position++);
    });
  },
  "__repr__()": (self) => {
    const name = typeName(self.owner ?? self);
    if (self.size === 0) return `${name}()`;
    return showOnce(self, `${name}(...)`, () =>
      self.cls === setType && !self.owner
        ? `{${joinReprs(self.toArray())}}`
        : `${name}({${joinReprs(self.toArray())}})`,
    );
  },
  "copy()": (self) => (self.cls === frozensetType && !self.owner ? self : copyOf(self)),
  "union(*others)": withOthers((self, others) => others.reduce<PySet>(addAll, copyOf(self))),
  "intersection(*others)": overAll(intersection, fresh),
  "difference(*others)": withOthers((self, [first, ...others]) =>
    first === undefined ? copyOf(self) : others.reduce<PySet>(removeAll, difference(self, first)),
  ),
  "symmetric_difference(other, /)": symmetricDifference,
  "issubset(other, /)": (self, other) => isSubset(self, toSet(other)),
  "issuperset(other, /)": (self, other) => isSubset(toSet(other), self),
  "isdisjoint(other, /)": (self, other) => {
    const larger = other instanceof PySet && other.size > self.size ? other : undefined;
    const iterator = iterate(larger ? self : other);
    for (let item = iterator.next(); item !== undefined; item = iterator.next())
      if ((larger ?? self).has(item)) return false;
    return true;
  },
};
for (const [stem, combine] of Object.entries({
  or: union,
  and: intersection,
  sub: difference,
  xor: symmetricDifference,
})) {
  sharedMethods[`__${stem}__(other, /)`] = operator(combine);
  sharedMethods[`__r${stem}__(other, /)`] = operator(combine, true);
}

defineConstructor(
  setType,
  "set(*args)",
  variadic(() => new PySet(setType)),
);
setType.members.set("__hash__", None);
defineMethods<PySet>(setType, {
  ...sharedMethods,
  "__init__(iterable?, /)": (self, iterable?: Value) => {
    self.clear();
    if (iterable !== undefined) addAll(self, iterable);
    return None;
  },
  "__ior__(other, /)": operator(addAll),
  "__iand__(other, /)": operator(keepOnly),
  "__isub__(other, /)": operator(removeAll),
  "__ixor__(other, /)": operator(toggleAll),
  "update(*others)": overAll(addAll, () => None),
  "intersection_update(*others)": overAll(keepOnly, () => None),
  "difference_update(*others)": overAll(removeAll, () => None),
  "symmetric_difference_update(other, /)": (self, other) => {
    toggleAll(self, other);
    return None;
  },
  "add(item, /)": (self, item) => {
    self.add(item);
    return None;
  },
  "discard(item, /)": (self, item) => {
    self.delete(asKey(item));
    return None;
  },
  "remove(item, /)": (self, item) => {
    if (!self.delete(asKey(item))) throw pyError("KeyError", item);
    return None;
  },
  "pop()": (self) => {
    const item = self.pop();
    if (item === undefined) throw pyError("KeyError", "pop from an empty set");
    return item;
  },
  "clear()": (self) => {
    self.clear();
    return None;
  },
});

const frozenHashes = new WeakMap<PySet, Value>();

function hashFrozenSet(set: PySet): Value {
  let hash = BigInt(set.size + 1) * 1927868237n;
  for (const key of set.toArray()) {
    const bits = BigInt(fullHash(key));
    hash ^= (bits ^ 89869747n ^ (bits << 16n)) * 3644798167n;
  }
  hash = BigInt.asUintN(64, hash);
  hash = BigInt.asIntN(64, (hash ^ (hash >> 11n) ^ (hash >> 25n)) * 69069n + 907133923n);
  frozenHashes.set(set, hash === -1n ? 590923713 : toInt(hash));
  return frozenHashes.get(set) ?? 0;
}

defineConstructor(frozensetType, "frozenset(iterable?, /)", (iterable: Value = new PySet(setType)) =>
  iterable instanceof PySet && iterable.cls === frozensetType ? iterable : setFrom(frozensetType, iterable),
);
defineMethods<PySet>(frozensetType, {
  ...sharedMethods,
  "__hash__()": (self) => frozenHashes.get(self) ?? hashFrozenSet(self),
});
