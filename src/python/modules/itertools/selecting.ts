// The tools that pass on some items and leave out others.
import {
  callOrEnd,
  indexValue,
  isTrue,
  iterate,
  None,
  type PyIterator,
  type Value,
  valueError,
} from "../../core/index.ts";
import { tool } from "./tool.ts";

/** The next item whose verdict is false. An undefined verdict ends the search. */
function nextRejected(source: PyIterator, verdictOn: (item: Value) => Value | undefined): Value | undefined {
  for (let item = source.next(); item !== undefined; item = source.next()) {
    const verdict = verdictOn(item);
    if (verdict === undefined) break;
    if (!isTrue(verdict)) return item;
  }
  return undefined;
}

const compress = tool("compress(data, selectors)", (data, selectors) => {
  const [source, verdicts] = [iterate(data), iterate(selectors)];
  const isUnwanted = (): Value | undefined => {
    const verdict = verdicts.next();
    return verdict === undefined ? undefined : !isTrue(verdict);
  };
  return () => nextRejected(source, isUnwanted);
});

const filterfalse = tool("filterfalse(function, iterable, /)", (test, iterable) => {
  const source = iterate(iterable);
  return () => nextRejected(source, (item) => (test === None ? item : callOrEnd(test, [item])));
});

const dropwhile = tool("dropwhile(predicate, iterable, /)", (test, iterable) => {
  const source = iterate(iterable);
  let isDropping = true;
  return () => {
    const item = isDropping ? nextRejected(source, (candidate) => callOrEnd(test, [candidate])) : source.next();
    isDropping = false;
    return item;
  };
});

const takewhile = tool("takewhile(predicate, iterable, /)", (test, iterable) => {
  const source = iterate(iterable);
  return () => {
    const item = source.next();
    return item !== undefined && isTrue(callOrEnd(test, [item]) ?? false) ? item : undefined;
  };
});

function boundOf(bound: Value, fallback: number, lowest: number, complaint: string): number {
  if (bound === None) return fallback;
  const index = indexValue(bound);
  if (index === undefined || index < lowest || index >= 2 ** 63) throw valueError(complaint);
  return Number(index);
}

const MUST_BE_INDEX = "for islice() must be None or an integer: 0 <= x <= sys.maxsize.";

const islice = tool("islice(iterable, start, stop?, step?, /)", (iterable, first, second?: Value, step = None) => {
  const stop = boundOf(second ?? first, Infinity, 0, `Stop argument ${MUST_BE_INDEX}`);
  let wanted = boundOf(second === undefined ? None : first, 0, 0, `Indices ${MUST_BE_INDEX}`);
  const stride = boundOf(step, 1, 1, "Step for islice() must be a positive integer or None.");
  const source = iterate(iterable);
  let taken = 0;
  return () => {
    for (; taken < wanted; taken++) if (source.next() === undefined) return undefined;
    if (taken++ >= stop) return undefined;
    wanted = Math.min(wanted + stride, stop);
    return source.next();
  };
});

export const selectingTools = [compress, filterfalse, dropwhile, takewhile, islice];
