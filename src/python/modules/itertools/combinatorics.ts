// Each of these steps an array of positions through its arrangements, in lexicographic order.
import {
  asSize,
  charge,
  itemsOf,
  None,
  PyTuple,
  reserveItems,
  takeKeywords,
  type Value,
  valueError,
} from "../../core/index.ts";
import { type Advance, tool, variadicTool } from "./tool.ts";

const NOTHING: Advance = () => undefined;

/** A tuple of this many items counts as one step. */
const ITEMS_A_STEP = 16;

function positionsFrom(length: number, first: (slot: number) => number): number[] {
  reserveItems(2 * length);
  return Array.from({ length }, (_, slot) => first(slot));
}

/** `step` moves on to the next arrangement, and says whether there was one. */
function arrangements(length: number, itemAt: (slot: number) => Value, step: () => boolean): Advance {
  let hasStarted = false;
  return () => {
    if (hasStarted && !step()) return undefined;
    hasStarted = true;
    if (length >= ITEMS_A_STEP) {
      charge(length / ITEMS_A_STEP);
      reserveItems(length);
    }
    const items: Value[] = [];
    for (let slot = 0; slot < length; slot++) items.push(itemAt(slot));
    return new PyTuple(items);
  };
}

function lengthFrom(r: Value): number {
  const length = asSize(r);
  if (length < 0) throw valueError("r must be non-negative");
  return length;
}

const product = variadicTool("product(*iterables, repeat?)", (iterables, kwargs) => {
  const [repeat = 1] = takeKeywords("product", kwargs, "repeat");
  const rounds = asSize(repeat);
  if (rounds < 0) throw valueError("repeat argument cannot be negative");
  const pools = rounds === 0 ? [] : iterables.map(itemsOf);
  if (pools.some((pool) => pool.length === 0)) return NOTHING;
  const positions = positionsFrom(pools.length * rounds, () => 0);
  const step = (): boolean => {
    let slot = positions.length - 1;
    while (slot >= 0 && ++positions[slot] === pools[slot % pools.length].length) positions[slot--] = 0;
    return slot >= 0;
  };
  return arrangements(positions.length, (slot) => pools[slot % pools.length][positions[slot]], step);
});

/** Each position is at least `gap` beyond the one before it. */
const selections =
  (gap: 0 | 1) =>
  (iterable: Value, r: Value): Advance => {
    const length = lengthFrom(r);
    const pool = itemsOf(iterable);
    if (length > 0 && gap * (length - 1) >= pool.length) return NOTHING;
    const positions = positionsFrom(length, (slot) => gap * slot);
    const step = (): boolean => {
      let slot = length - 1;
      while (slot >= 0 && positions[slot] + gap * (length - 1 - slot) === pool.length - 1) slot--;
      if (slot < 0) return false;
      positions[slot]++;
      while (++slot < length) positions[slot] = positions[slot - 1] + gap;
      return true;
    };
    return arrangements(length, (slot) => pool[positions[slot]], step);
  };

const permutations = tool("permutations(iterable, r?)", (iterable, r = None) => {
  const pool = itemsOf(iterable);
  const length = r === None ? pool.length : lengthFrom(r);
  if (length > pool.length) return NOTHING;
  const positions = positionsFrom(length, (slot) => slot);
  const isTaken = new Uint8Array(pool.length).fill(1, 0, length);
  const take = (slot: number, lowest: number): boolean => {
    let position = lowest;
    while (position < pool.length && isTaken[position]) position++;
    if (position === pool.length) return false;
    positions[slot] = position;
    isTaken[position] = 1;
    return true;
  };
  const step = (): boolean => {
    for (let slot = length - 1; slot >= 0; slot--) {
      isTaken[positions[slot]] = 0;
      if (!take(slot, positions[slot] + 1)) continue;
      for (let later = slot + 1; later < length; later++) take(later, later > slot + 1 ? positions[later - 1] : 0);
      return true;
    }
    return false;
  };
  return arrangements(length, (slot) => pool[positions[slot]], step);
});

export const combinatoricTools = [
  product,
  permutations,
  tool("combinations(iterable, r)", selections(1)),
  tool("combinations_with_replacement(iterable, r)", selections(0)),
];
