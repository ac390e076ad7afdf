// Calling a comparison function is most of what a sort costs. So keys are first sorted by a number that
// stands for their beginning, and only the ties that remain are compared as Python compares them.
import { call } from "./call.ts";
import { isLess } from "./compare.ts";
import { charge, reserveItems } from "./thread.ts";
import { None, PyTuple, plainNumber, type Value } from "./values.ts";

/** So many characters fit a float exactly, if each is cut down to one of 257 ranks. */
const RANKED_CHARACTERS = 6;
/** Fewer than this are not worth ranking. */
const FEW = 8;

/** Rises with the text. Nothing after a character beyond Latin-1 can count, since all those share a rank. */
function rankOfText(text: Value): number {
  if (typeof text !== "string") return Number.NaN;
  let [rank, length] = [0, text.length];
  for (let at = 0; at < RANKED_CHARACTERS; at++) {
    const code = at < length ? Math.min(text.charCodeAt(at), 256) : 0;
    if (code === 256) length = 0;
    rank = rank * 257 + code;
  }
  return rank;
}

/** Undefined unless each value has a rank. */
function ranksOf(values: readonly Value[], rankOf: (value: Value) => number): Float64Array | undefined {
  const ranks = new Float64Array(values.length);
  for (let index = 0; index < values.length; index++) {
    ranks[index] = rankOf(values[index]);
    if (Number.isNaN(ranks[index])) return undefined;
  }
  return ranks;
}

/** The indexes of `ranks` in rising order, by a stable merge sort. */
function orderOfRanks(ranks: Float64Array): Int32Array {
  const { length } = ranks;
  let [from, to] = [new Int32Array(length), new Int32Array(length)];
  for (let index = 0; index < length; index++) from[index] = index;
  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      const middle = Math.min(start + width, length);
      const end = Math.min(middle + width, length);
      for (let left = start, right = middle, out = start; out < end; out++) {
        const takesRight = left === middle || (right < end && ranks[from[right]] < ranks[from[left]]);
        to[out] = takesRight ? from[right++] : from[left++];
      }
    }
    [from, to] = [to, from];
  }
  return from;
}

/** Sorts positions in `keys`. For tuples, which then agree in all fields before it, `field` is the one to rank; else -1. */
function sortPositions(positions: number[], keys: readonly Value[], field: number): number[] {
  // V8's sort is the same merge sort as CPython's, and asks only "is a before b?".
  const compareFully = (some: number[]): number[] => some.sort((a, b) => (isLess(keys[a], keys[b]) ? -1 : 0));
  if (positions.length < FEW) return compareFully(positions);
  const values = positions.map((position) =>
    field < 0 ? keys[position] : ((keys[position] as PyTuple).items[field] ?? None),
  );
  const numbers = ranksOf(values, plainNumber);
  const ranks = numbers ?? ranksOf(values, rankOfText);
  if (!ranks) return compareFully(positions);
  const order = orderOfRanks(ranks);
  const sorted = positions.map((_, index) => positions[order[index]]);
  if (numbers && field < 0) return sorted;
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    while (end < sorted.length && ranks[order[end]] === ranks[order[start]]) end++;
    if (end - start === 1) continue;
    const ties = sorted.slice(start, end);
    const settled = numbers && field < FEW ? sortPositions(ties, keys, field + 1) : compareFully(ties);
    for (let index = start; index < end; index++) sorted[index] = settled[index - start];
  }
  return sorted;
}

/** A new array, sorted stably. */
export function sortedItems(items: readonly Value[], key: Value = None, reverse = false): Value[] {
  reserveItems(5 * items.length);
  charge(items.length);
  const keys = key === None ? items : items.map((item) => call(key, [item]));
  // Reversing before and after keeps equal items in their order.
  const unsorted = items.map((_, index) => (reverse ? items.length - 1 - index : index));
  const positions = sortPositions(unsorted, keys, keys.every((each) => each instanceof PyTuple) ? 0 : -1);
  return (reverse ? positions.reverse() : positions).map((position) => items[position]);
}
