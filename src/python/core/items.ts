// Subscripts, slices and `in`.
import { findAttribute } from "./attributes.ts";
import { call, callSpecial } from "./call.ts";
import { isSameOrEqual } from "./compare.ts";
import { checkFitsIndex, indexValue, isTrue } from "./convert.ts";
import { PyDict } from "./dict.ts";
import { EMPTY_LIST_HINT, pyError, typeError, valueError, withHint } from "./errors.ts";
import { isIterable, iterate } from "./iteration.ts";
import { charge, reserveItems } from "./thread.ts";
import { None, type PySlice, PyType, typeName, typeOf, type Value } from "./values.ts";

const COPIES_A_STEP = 64;

export function getItem(container: Value, key: Value): Value {
  const item = callSpecial(container, "__getitem__", key);
  if (item !== undefined) return item;
  if (!(container instanceof PyType)) throw typeError(`'${typeName(container)}' object is not subscriptable`);
  const generic = findAttribute(container, "__class_getitem__");
  if (generic === undefined) throw typeError(`type '${container.name}' is not subscriptable`);
  return call(generic, [key]);
}

export function setItem(container: Value, key: Value, value: Value): void {
  if (callSpecial(container, "__setitem__", key, value) === undefined) {
    throw typeError(`'${typeName(container)}' object does not support item assignment`);
  }
}

export function deleteItem(container: Value, key: Value): void {
  if (callSpecial(container, "__delitem__", key) === undefined)
    throw typeError(`'${typeName(container)}' object doesn't support item deletion`);
}

export function contains(container: Value, item: Value): boolean {
  if (container instanceof PyDict) return container.has(item);
  if (typeOf(container).lookup("__contains__") === None)
    throw typeError(`'${typeName(container)}' object is not a container`);
  const answer = callSpecial(container, "__contains__", item);
  if (answer !== undefined) return isTrue(answer);
  if (!isIterable(container)) throw typeError(`argument of type '${typeName(container)}' is not iterable`);
  const iterator = iterate(container);
  for (let next = iterator.next(); next !== undefined; next = iterator.next())
    if (isSameOrEqual(next, item)) return true;
  return false;
}

/** The position that `key` means in a sequence (or in one of that length); negative ones count from its end. `kind` names the sequence in errors. */
export function positionIn(
  kind: string,
  sequence: number | { readonly items: readonly Value[] },
  key: Value,
  role = "index",
): number {
  const index = indexValue(key);
  // Read only now: an `__index__` method may have changed the list.
  const length = typeof sequence === "number" ? sequence : sequence.items.length;
  if (index === undefined) throw typeError(`${kind} indices must be integers or slices, not ${typeName(key)}`);
  const position = Number(checkFitsIndex(index, "IndexError")) + (index < 0 ? length : 0);
  if (position < 0 || position >= length) throw outOfRange(kind, role, length);
  return position;
}

const outOfRange = (kind: string, role: string, length: number) =>
  withHint(pyError("IndexError", `${kind} ${role} out of range`), () => {
    if (kind !== "list") return "";
    return length === 0 ? EMPTY_LIST_HINT : `. The list's last index is ${length - 1}`;
  });

/** One end of a slice, or the `start` or `end` of a search; undefined where it is None or absent. */
export function sliceBound(bound: Value | undefined): number | undefined {
  if (bound === undefined || bound === None) return undefined;
  const index = indexValue(bound);
  if (index === undefined) throw typeError("slice indices must be integers or None or have an __index__ method");
  return Math.max(-Number.MAX_SAFE_INTEGER, Math.min(Number(index), Number.MAX_SAFE_INTEGER));
}

export interface SliceRange {
  readonly start: number;
  readonly stop: number;
  readonly step: number;
  readonly count: number;
}

/** `length` may be a function, for a list that an `__index__` method might change. */
export function resolveSlice(slice: PySlice, length: number | (() => number)): SliceRange {
  const step = sliceBound(slice.step) ?? 1;
  if (step === 0) throw valueError("slice step cannot be zero");
  const [from, to] = [sliceBound(slice.start), sliceBound(slice.stop)];
  const size = typeof length === "number" ? length : length();
  const [lowest, highest] = step > 0 ? [0, size] : [-1, size - 1];
  const clamp = (bound: number): number => Math.max(lowest, Math.min(bound < 0 ? bound + size : bound, highest));
  const start = from === undefined ? (step > 0 ? lowest : highest) : clamp(from);
  const stop = to === undefined ? (step > 0 ? highest : lowest) : clamp(to);
  return { start, stop, step, count: Math.max(0, Math.ceil((stop - start) / step)) };
}

export function takeSlice<Item>(items: readonly Item[], { start, step, count }: SliceRange): Item[] {
  chargeCopy(count);
  if (step === 1) return items.slice(start, start + count);
  if (step === -1) return items.slice(start + 1 - count, start + 1).reverse();
  const taken: Item[] = [];
  for (let index = 0; index < count; index++) taken.push(items[start + index * step]);
  return taken;
}

/** Call before copying this many items into a new array. */
export function chargeCopy(count: number): void {
  reserveItems(count);
  charge(Math.floor(count / COPIES_A_STEP));
}
