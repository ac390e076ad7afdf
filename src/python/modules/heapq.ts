// A heap is a plain list that protocols can read, so items settle exactly where CPython puts them.
import {
  asSize,
  call,
  charge,
  isLess,
  isTrue,
  itemsOf,
  iterate,
  iteratorType,
  NativeIterator,
  None,
  nativeFunctions,
  type PyIterator,
  PyList,
  PyTuple,
  pyError,
  sortedItems,
  takeKeywords,
  typeError,
  typeName,
  unwrap,
  type Value,
  variadic,
} from "../core/index.ts";

interface Heap<Item> {
  readonly items: Item[];
}
type Precedes<Item> = (a: Item, b: Item) => boolean;

/** A comparison can run Python code, which may change the list. */
function precedesAt<Item>(heap: Heap<Item>, precedes: Precedes<Item>, a: number, b: number): boolean {
  const { length } = heap.items;
  const answer = precedes(heap.items[a], heap.items[b]);
  if (heap.items.length !== length) throw pyError("RuntimeError", "list changed size during iteration");
  return answer;
}

function swap<Item>({ items }: Heap<Item>, a: number, b: number): void {
  const item = items[a];
  items[a] = items[b];
  items[b] = item;
}

function raise<Item>(heap: Heap<Item>, precedes: Precedes<Item>, from: number, top: number): void {
  for (let at = from; at > top && precedesAt(heap, precedes, at, (at - 1) >> 1); at = (at - 1) >> 1)
    swap(heap, at, (at - 1) >> 1);
}

/** Takes the item at `top` down to a leaf without looking at it, then raises it to its place. */
function settle<Item>(heap: Heap<Item>, precedes: Precedes<Item>, top: number): void {
  let at = top;
  for (let child = 2 * at + 1; child < heap.items.length; child = 2 * at + 1) {
    if (child + 1 < heap.items.length && !precedesAt(heap, precedes, child, child + 1)) child++;
    swap(heap, at, child);
    at = child;
  }
  raise(heap, precedes, at, top);
}

function heapify<Item>(heap: Heap<Item>, precedes: Precedes<Item>): void {
  charge(heap.items.length);
  for (let top = (heap.items.length >> 1) - 1; top >= 0; top--) settle(heap, precedes, top);
}

function replaceTop<Item>(heap: Heap<Item>, precedes: Precedes<Item>, item: Item): Item {
  if (heap.items.length === 0) throw pyError("IndexError", "index out of range");
  const [top] = heap.items;
  heap.items[0] = item;
  settle(heap, precedes, 0);
  return top;
}

function popTop<Item>(heap: Heap<Item>, precedes: Precedes<Item>): Item {
  const last = heap.items.pop();
  if (last === undefined) throw pyError("IndexError", "index out of range");
  return heap.items.length === 0 ? last : replaceTop(heap, precedes, last);
}

function asHeap(value: Value, role: string): PyList {
  const list = unwrap(value);
  if (!(list instanceof PyList)) throw typeError(`${role} must be list, not ${typeName(value)}`);
  return list;
}

interface Run {
  readonly source: PyIterator;
  readonly order: number;
  item: Value;
  /** The item's key, then what lets the earlier run win a tie. */
  rank: Value;
}

const mergeType = iteratorType("heapq.merge");

const merge = variadic((iterables, kwargs) => {
  const [key = None, reverse = false] = takeKeywords("merge", kwargs, "key", "reverse");
  const isReversed = isTrue(reverse);
  const precedes: Precedes<Run> = (a, b) => (isReversed ? isLess(b.rank, a.rank) : isLess(a.rank, b.rank));
  const moveOn = (run: Run): boolean => {
    const item = run.source.next();
    if (item === undefined) return false;
    run.item = item;
    run.rank = new PyTuple([key === None ? item : call(key, [item]), isReversed ? -1 - run.order : run.order]);
    return true;
  };
  let runs: Heap<Run> | undefined;
  return new NativeIterator(mergeType, () => {
    if (!runs) {
      const all = iterables.map(
        (iterable, order): Run => ({ source: iterate(iterable), order, item: None, rank: None }),
      );
      runs = { items: all.filter(moveOn) };
      heapify(runs, precedes);
    } else if (moveOn(runs.items[0])) settle(runs, precedes, 0);
    else popTop(runs, precedes);
    return runs.items.at(0)?.item;
  });
});

const extremes =
  (isLargest: boolean) =>
  (n: Value, iterable: Value, key: Value = None): Value => {
    const count = asSize(n);
    return new PyList(count > 0 ? sortedItems(itemsOf(iterable), key, isLargest).slice(0, count) : []);
  };

export default (): Record<string, Value> =>
  nativeFunctions({
    "heappush(heap, item, /)": (list, item) => {
      const heap = asHeap(list, "heappush() argument 1");
      raise(heap, isLess, heap.items.push(item) - 1, 0);
      return None;
    },
    "heappop(heap, /)": (list) => popTop(asHeap(list, "heappop() argument"), isLess),
    "heapreplace(heap, item, /)": (list, item) => replaceTop(asHeap(list, "heapreplace() argument 1"), isLess, item),
    "heappushpop(heap, item, /)": (list, item) => {
      const heap = asHeap(list, "heappushpop() argument 1");
      return heap.items.length > 0 && isLess(heap.items[0], item) ? replaceTop(heap, isLess, item) : item;
    },
    "heapify(heap, /)": (list) => {
      heapify(asHeap(list, "heapify() argument"), isLess);
      return None;
    },
    "merge(*iterables, key?, reverse?)": merge,
    "nsmallest(n, iterable, key?)": extremes(false),
    "nlargest(n, iterable, key?)": extremes(true),
  });
