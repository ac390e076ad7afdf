// The builtins that walk iterables.
import {
  addInts,
  asIndex,
  asSize,
  binaryOperation,
  COMPARISONS,
  type Comparison,
  call,
  callOrEnd,
  callSpecial,
  compare,
  defineConstructor,
  type FunctionTable,
  forEachItem,
  getItem,
  isCallable,
  isSameOrEqual,
  isTrue,
  itemsOf,
  iterate,
  iteratorOf,
  iteratorType,
  lengthOf,
  NativeIterator,
  None,
  OPERATORS,
  PyBytes,
  PyIterator,
  PyList,
  PyTuple,
  type PyType,
  sortedItems,
  takeKeywords,
  typeError,
  typeName,
  typeOf,
  unlessRaised,
  unwrap,
  type Value,
  valueError,
  variadic,
} from "../core/index.ts";

const [enumerateType, zipType, mapType, filterType, reversedType] = [
  "enumerate",
  "zip",
  "map",
  "filter",
  "reversed",
].map((name) => iteratorType(name, true));
const callableIteratorType = iteratorType("callable_iterator");

export const iteratorClasses: PyType[] = [enumerateType, zipType, mapType, filterType, reversedType];

/** One item from each iterator; shorter where one has ended. */
function nextOfEach(iterators: readonly PyIterator[]): Value[] {
  const items: Value[] = [];
  for (const iterator of iterators) {
    const item = iterator.next();
    if (item === undefined) break;
    items.push(item);
  }
  return items;
}

function checkSameLength(iterators: readonly PyIterator[], endedAt: number): void {
  const odd =
    endedAt > 0 ? endedAt : iterators.findIndex((iterator, index) => index > 0 && iterator.next() !== undefined);
  if (odd > 0)
    throw valueError(
      `zip() argument ${odd + 1} is ${endedAt > 0 ? "shorter" : "longer"} than argument${odd > 1 ? `s 1-${odd}` : " 1"}`,
    );
}

defineConstructor(enumerateType, "enumerate(iterable, start?)", (iterable, start = 0) => {
  let next = asIndex(start);
  const iterator = iterate(iterable);
  return new NativeIterator(enumerateType, () => {
    const item = iterator.next();
    if (item === undefined) return undefined;
    const pair = new PyTuple([next, item]);
    next = addInts(next, 1);
    return pair;
  });
});

defineConstructor(
  zipType,
  "zip(*iterables, strict?)",
  variadic((iterables, kwargs) => {
    const [strict = false] = takeKeywords("zip", kwargs, "strict");
    const iterators = iterables.map(iterate);
    return new NativeIterator(zipType, () => {
      const items = nextOfEach(iterators);
      if (items.length === iterators.length && items.length > 0) return new PyTuple(items);
      if (isTrue(strict)) checkSameLength(iterators, items.length);
      return undefined;
    });
  }),
);

defineConstructor(
  mapType,
  "map(function, *iterables)",
  variadic(([fn, ...iterables], kwargs) => {
    takeKeywords("map", kwargs);
    if (iterables.length === 0) throw typeError("map() must have at least two arguments.");
    const iterators = iterables.map(iterate);
    return new NativeIterator(mapType, () => {
      const items = nextOfEach(iterators);
      return items.length === iterators.length ? callOrEnd(fn, items) : undefined;
    });
  }),
);

defineConstructor(filterType, "filter(function, iterable, /)", (fn, iterable) => {
  const iterator = iterate(iterable);
  return new NativeIterator(filterType, () => {
    for (let item = iterator.next(); item !== undefined; item = iterator.next()) {
      const verdict = fn === None ? item : callOrEnd(fn, [item]);
      if (verdict === undefined) return undefined;
      if (isTrue(verdict)) return item;
    }
    return undefined;
  });
});

defineConstructor(reversedType, "reversed(sequence, /)", (sequence) => {
  const type = typeOf(sequence);
  if ((type.lookup("__reversed__") ?? type.lookup("__getitem__") ?? None) === None)
    throw typeError(`'${type.name}' object is not reversible`);
  const own = callSpecial(sequence, "__reversed__");
  if (own !== undefined) return own;
  let index = asSize(lengthOf(sequence));
  return new NativeIterator(reversedType, () =>
    --index < 0 ? undefined : unlessRaised("IndexError", () => getItem(sequence, index)),
  );
});

const extreme = (name: "min" | "max", comparison: Comparison) =>
  variadic((args, kwargs) => {
    if (args.length === 2 && !kwargs) return isTrue(compare(comparison, args[1], args[0])) ? args[1] : args[0];
    const [key = None, fallback] = takeKeywords(name, kwargs, "key", "default");
    if (args.length === 0) throw typeError(`${name} expected at least 1 argument, got 0`);
    if (args.length > 1 && fallback !== undefined)
      throw typeError(`Cannot specify a default for ${name}() with multiple positional arguments`);
    let best: Value | undefined;
    let bestRank: Value = None;
    const consider = (item: Value): void => {
      const rank = key === None ? item : call(key, [item]);
      if (best !== undefined && !isTrue(compare(comparison, rank, bestRank))) return;
      best = item;
      bestRank = rank;
    };
    if (args.length > 1) args.forEach(consider);
    else forEachItem(args[0], consider);
    const result = best ?? fallback;
    if (result === undefined) throw valueError(`${name}() arg is an empty sequence`);
    return result;
  });

function hasItemWhose(truth: boolean, iterable: Value): boolean {
  const iterator = iterate(iterable);
  for (let item = iterator.next(); item !== undefined; item = iterator.next()) if (isTrue(item) === truth) return true;
  return false;
}

export const iterationFunctions: FunctionTable = {
  "iter(iterable, sentinel?, /)": (source, sentinel?: Value) => {
    if (sentinel === undefined) return iteratorOf(source);
    if (!isCallable(source)) throw typeError("iter(v, w): v must be callable");
    return new NativeIterator(callableIteratorType, () => {
      const item = callOrEnd(source, []);
      return item === undefined || isSameOrEqual(sentinel, item) ? undefined : item;
    });
  },
  "next(iterator, default?, /)": (iterator, fallback?: Value) => {
    if (iterator instanceof PyIterator && fallback !== undefined) return iterator.next() ?? fallback;
    if (typeOf(iterator).lookup("__next__") === undefined)
      throw typeError(`'${typeName(iterator)}' object is not an iterator`);
    const advance = (): Value => callSpecial(iterator, "__next__") ?? None;
    return fallback === undefined ? advance() : (unlessRaised("StopIteration", advance) ?? fallback);
  },
  "all(iterable, /)": (iterable) => !hasItemWhose(false, iterable),
  "any(iterable, /)": (iterable) => hasItemWhose(true, iterable),
  "min(*args, key?, default?)": extreme("min", COMPARISONS["<"]),
  "max(*args, key?, default?)": extreme("max", COMPARISONS[">"]),
  "sum(iterable, /, start?)": (iterable, start = 0) => {
    if (typeof unwrap(start) === "string" || unwrap(start) instanceof PyBytes)
      throw typeError("sum() can't sum strings [use ''.join(seq) instead]");
    let total = start;
    const iterator = iterate(iterable);
    for (let item = iterator.next(); item !== undefined; item = iterator.next())
      total = binaryOperation(OPERATORS["+"], total, item);
    return total;
  },
  "sorted(iterable, /, *, key?, reverse?)": (iterable, key = None, reverse = false) =>
    new PyList(sortedItems(itemsOf(iterable), key, isTrue(reverse))),
};
