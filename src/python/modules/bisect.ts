import {
  asSize,
  call,
  callMethod,
  getItem,
  isLess,
  lengthOf,
  None,
  nativeFunctions,
  tick,
  unsupported,
  type Value,
  valueError,
} from "../core/index.ts";

type Side = "left" | "right";

function search(
  side: Side,
  sequence: Value,
  wanted: Value,
  lo: Value = 0,
  hi: Value = None,
  key: Value = None,
): number {
  let low = asSize(lo);
  let high = hi === None ? -1 : asSize(hi);
  if (low < 0) throw valueError("lo must be non-negative");
  if (high === -1) high = Number(lengthOf(sequence));
  if (Math.max(low, high) > Number.MAX_SAFE_INTEGER) throw unsupported("bisecting more than 2**53 items");
  while (low < high) {
    tick();
    const middle = low + Math.floor((high - low) / 2);
    const item = getItem(sequence, middle);
    const rank = key === None ? item : call(key, [item]);
    if (side === "left" ? isLess(rank, wanted) : !isLess(wanted, rank)) low = middle + 1;
    else high = middle;
  }
  return low;
}

const finding =
  (side: Side) =>
  (sequence: Value, wanted: Value, lo?: Value, hi?: Value, key?: Value): Value =>
    search(side, sequence, wanted, lo, hi, key);

const inserting =
  (side: Side) =>
  (sequence: Value, item: Value, lo?: Value, hi?: Value, key: Value = None): Value => {
    const position = search(side, sequence, key === None ? item : call(key, [item]), lo, hi, key);
    callMethod(sequence, "insert", [position, item]);
    return None;
  };

export default (): Record<string, Value> => {
  const functions = nativeFunctions({
    "bisect_left(a, x, lo?, hi?, *, key?)": finding("left"),
    "bisect_right(a, x, lo?, hi?, *, key?)": finding("right"),
    "insort_left(a, x, lo?, hi?, *, key?)": inserting("left"),
    "insort_right(a, x, lo?, hi?, *, key?)": inserting("right"),
  });
  return { ...functions, bisect: functions.bisect_right, insort: functions.insort_right };
};
