import { call } from "./call.ts";
import { isLess } from "./compare.ts";
import { charge, reserveItems } from "./thread.ts";
import { None, PyFloat, PyTuple, type Value } from "./values.ts";

/** The keys as plain numbers, if each is one and none is NaN. */
function numbersOf(keys: readonly Value[]): Float64Array | undefined {
  const numbers = new Float64Array(keys.length);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    const number = typeof key === "number" ? key : key instanceof PyFloat ? key.value : Number.NaN;
    if (Number.isNaN(number)) return undefined;
    numbers[index] = number;
  }
  return numbers;
}

/** A stable merge sort of `positions` by number. Calling no comparison function makes it several times faster than V8's. */
function sortByNumber(positions: number[], numbers: Float64Array): number[] {
  const { length } = positions;
  let [from, to] = [positions, positions.slice()];
  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      const middle = Math.min(start + width, length);
      const end = Math.min(middle + width, length);
      for (let left = start, right = middle, out = start; out < end; out++) {
        const takesRight = left === middle || (right < end && numbers[from[right]] < numbers[from[left]]);
        to[out] = takesRight ? from[right++] : from[left++];
      }
    }
    [from, to] = [to, from];
  }
  return from;
}

/** Records mostly differ in their first field, so they are sorted by that alone, and then each run of ties in full. */
function sortRecords(unsorted: number[], keys: readonly Value[], firsts: Float64Array): number[] {
  const positions = sortByNumber(unsorted, firsts);
  for (let start = 0, end = 1; start < positions.length; start = end++) {
    while (end < positions.length && firsts[positions[end]] === firsts[positions[start]]) end++;
    if (end - start === 1) continue;
    const ties = positions.slice(start, end).sort((a, b) => (isLess(keys[a], keys[b]) ? -1 : 0));
    for (let index = start; index < end; index++) positions[index] = ties[index - start];
  }
  return positions;
}

function sortPositions(unsorted: number[], keys: readonly Value[]): number[] {
  const numbers = numbersOf(keys);
  if (numbers) return sortByNumber(unsorted, numbers);
  const firsts = keys.every((key) => key instanceof PyTuple) && numbersOf(keys.map(({ items }) => items[0] ?? None));
  // V8's sort is the same merge sort as CPython's, and asks only "is a before b?".
  return firsts ? sortRecords(unsorted, keys, firsts) : unsorted.sort((a, b) => (isLess(keys[a], keys[b]) ? -1 : 0));
}

/** A new array, sorted stably. */
export function sortedItems(items: readonly Value[], key: Value = None, reverse = false): Value[] {
  reserveItems(3 * items.length);
  charge(items.length);
  const keys = key === None ? items : items.map((item) => call(key, [item]));
  // Below the surrogates, JavaScript's own order of strings is Python's.
  if (key === None && items.every((item) => typeof item === "string" && !/[\ud800-\uffff]/.test(item))) {
    return reverse ? items.toSorted().reverse() : items.toSorted();
  }
  // Reversing before and after keeps equal items in their order.
  const unsorted = items.map((_, index) => (reverse ? items.length - 1 - index : index));
  const positions = sortPositions(unsorted, keys);
  return (reverse ? positions.reverse() : positions).map((position) => items[position]);
}
