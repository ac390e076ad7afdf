// The tools that join iterables, or items.
import {
  binaryOperation,
  callOrEnd,
  defineClassMethods,
  isSameOrEqual,
  itemsOf,
  iterate,
  iteratorType,
  NativeIterator,
  None,
  OPERATORS,
  type PyIterator,
  PyTuple,
  takeKeywords,
  type Value,
  wrap,
} from "../../core/index.ts";
import { defineGeneric } from "../../types/generic-alias.ts";
import { type Advance, tool, variadicTool } from "./tool.ts";

function oneAfterAnother(iterables: Value): Advance {
  const sources = iterate(iterables);
  let source: PyIterator | undefined;
  return () => {
    for (;;) {
      const item = source?.next();
      if (item !== undefined) return item;
      source = undefined;
      const iterable = sources.next();
      if (iterable === undefined) return undefined;
      source = iterate(iterable);
    }
  };
}

const chain = variadicTool("chain(*iterables)", (iterables, kwargs) => {
  takeKeywords("chain", kwargs);
  return oneAfterAnother(new PyTuple(iterables));
});
defineClassMethods(chain, {
  "from_iterable(iterable, /)": (type, iterables) => wrap(type, new NativeIterator(chain, oneAfterAnother(iterables))),
});
defineGeneric(chain);

const accumulate = tool("accumulate(iterable, func?, *, initial?)", (iterable, combine = None, initial = None) => {
  const source = iterate(iterable);
  let total: Value | undefined;
  return () => {
    const item = total === undefined && initial !== None ? initial : source.next();
    if (total === undefined || item === undefined) total = item;
    else total = combine === None ? binaryOperation(OPERATORS["+"], total, item) : callOrEnd(combine, [total, item]);
    return total;
  };
});

const starmap = tool("starmap(function, iterable, /)", (fn, iterable) => {
  const source = iterate(iterable);
  return () => {
    const args = source.next();
    return args === undefined ? undefined : callOrEnd(fn, itemsOf(args));
  };
});

const pairwise = tool("pairwise(iterable, /)", (iterable) => {
  const source = iterate(iterable);
  let latest: Value | undefined;
  return () => {
    const previous = latest ?? source.next();
    if (previous === undefined) return undefined;
    latest = source.next();
    return latest === undefined ? undefined : new PyTuple([previous, latest]);
  };
});

const zipLongest = variadicTool("zip_longest(*iterables, fillvalue?)", (iterables, kwargs) => {
  const [filler = None] = takeKeywords("zip_longest", kwargs, "fillvalue");
  const sources: (PyIterator | undefined)[] = iterables.map(iterate);
  let running = sources.length;
  return () => {
    const items = sources.map((source, index) => {
      const item = source?.next();
      if (source && item === undefined) {
        sources[index] = undefined;
        running--;
      }
      return item ?? filler;
    });
    return running > 0 ? new PyTuple(items) : undefined;
  };
});

const groupType = iteratorType("itertools._grouper");

const groupby = tool("groupby(iterable, key?)", (iterable, keyOf = None) => {
  const source = iterate(iterable);
  /** Read from the source, and not yet given out. */
  let waiting: { item: Value; key: Value } | undefined;
  let current: { key: Value } | undefined;
  const peek = (): typeof waiting => {
    if (waiting) return waiting;
    const item = source.next();
    const key = item === undefined || keyOf === None ? item : callOrEnd(keyOf, [item]);
    if (item !== undefined && key !== undefined) waiting = { item, key };
    return waiting;
  };
  const membersOf =
    (group: { key: Value }): Advance =>
    () => {
      const member = group === current ? peek() : undefined;
      if (!member || !isSameOrEqual(group.key, member.key)) return undefined;
      waiting = undefined;
      return member.item;
    };
  return () => {
    // A copy, so that the group given out before no longer counts as current.
    current &&= { key: current.key };
    for (let next = peek(); next; next = peek()) {
      if (!current || !isSameOrEqual(current.key, next.key)) {
        current = { key: next.key };
        return new PyTuple([next.key, new NativeIterator(groupType, membersOf(current))]);
      }
      waiting = undefined;
    }
    return undefined;
  };
});

export const combiningTools = [chain, accumulate, starmap, pairwise, zipLongest, groupby];
