import { call } from "./call.ts";
import { isLess, orderOfTexts } from "./compare.ts";
import { charge, reserveItems } from "./thread.ts";
import { None, PyFloat, type Value } from "./values.ts";

type Order = (a: number, b: number) => number;

/** Compares positions in `keys`. V8's sort is the same merge sort as CPython's, and asks only "is a before b?". */
function orderOf(keys: readonly Value[]): Order {
  if (keys.every((key) => typeof key === "number" || key instanceof PyFloat)) {
    const numbers = Float64Array.from(keys, (key) => (typeof key === "number" ? key : key.value));
    return (a, b) => (numbers[a] < numbers[b] ? -1 : 0);
  }
  if (keys.every((key) => typeof key === "string")) return (a, b) => orderOfTexts(keys[a], keys[b]);
  return (a, b) => (isLess(keys[a], keys[b]) ? -1 : 0);
}

/** A new array, sorted stably. */
export function sortedItems(items: readonly Value[], key: Value = None, reverse = false): Value[] {
  reserveItems(3 * items.length);
  charge(items.length);
  const keys = key === None ? items : items.map((item) => call(key, [item]));
  if (key === None && items.every((item) => typeof item === "number")) {
    const numbers = Float64Array.from(items).sort();
    return Array.from(reverse ? numbers.reverse() : numbers, (item) => ((item | 0) === item ? item | 0 : item));
  }
  // Reversing before and after keeps equal items in their order.
  const positions = items.map((_, index) => (reverse ? items.length - 1 - index : index)).sort(orderOf(keys));
  return (reverse ? positions.reverse() : positions).map((position) => items[position]);
}
