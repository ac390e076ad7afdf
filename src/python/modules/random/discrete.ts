// Random integers, and picking from sequences.
import {
  addInts,
  asFloat,
  asIndex,
  asSize,
  binaryOperation,
  call,
  callMethod,
  charge,
  dictType,
  floatToInt,
  floorDivideInts,
  frozensetType,
  getItem,
  type Int,
  intValue,
  isInstance,
  isLess,
  itemsOf,
  lengthOf,
  type MethodTable,
  multiplyInts,
  None,
  negateInt,
  OPERATORS,
  PyFloat,
  PyList,
  pyError,
  reserveItems,
  setItem,
  setType,
  subtractInts,
  tick,
  typeError,
  typeOf,
  unwrap,
  type Value,
  valueError,
} from "../../core/index.ts";
import type { PyRandom } from "./generator.ts";

/** Whole floats are accepted until Python 3.12. */
function rangeArgument(value: Value, role: string): Int {
  const inner = unwrap(value);
  if (!(inner instanceof PyFloat)) return asIndex(value);
  const whole = floatToInt(inner.value);
  if (!Number.isInteger(inner.value)) throw valueError(`non-integer ${role} for randrange()`);
  return whole;
}

function randrange(self: PyRandom, first: Value, second: Value = None, third: Value = 1): Int {
  const start = rangeArgument(first, "arg 1");
  if (second === None) {
    if (third !== 1) throw typeError("Missing a non-None stop argument");
    if (start <= 0) throw valueError("empty range for randrange()");
    return self.below(start);
  }
  const [stop, step] = [rangeArgument(second, "stop"), rangeArgument(third, "step")];
  if (step === 0) throw valueError("zero step for randrange()");
  const width = subtractInts(stop, start);
  const count = negateInt(floorDivideInts(negateInt(width), step));
  if (count <= 0) throw valueError(`empty range for randrange()${step === 1 ? ` (${start}, ${stop}, ${width})` : ""}`);
  return addInts(start, multiplyInts(step, self.below(count)));
}

function shuffle(self: PyRandom, sequence: Value, source: Value = None): Value {
  for (let last = Number(lengthOf(sequence)) - 1; last > 0; last--) {
    tick();
    const other = source === None ? self.below(last + 1) : floatToInt(asFloat(call(source)) * (last + 1));
    const [picked, displaced] = [getItem(sequence, other), getItem(sequence, last)];
    setItem(sequence, last, picked);
    setItem(sequence, other, displaced);
  }
  return None;
}

function listOf<Item>(count: number, make: (index: number) => Item): Item[] {
  const length = Math.max(count, 0);
  reserveItems(length);
  charge(length);
  return Array.from({ length }, (_, index) => make(index));
}

/** Python shrinks a pool when that takes less memory than a set of the picks. The two ways draw differently. */
function distinctIndexes(self: PyRandom, size: Int, count: number): Int[] {
  if (count < 0 || count > size) throw valueError("Sample larger than population or is negative");
  let tableSize = 0;
  if (count > 5) for (tableSize = 1; tableSize < 3 * count; ) tableSize *= 4;
  if (size <= 21 + tableSize) {
    const pool = listOf(Number(size), (index) => index);
    return listOf(count, (taken) => {
      const at = Number(self.below(pool.length - taken));
      const picked = pool[at];
      pool[at] = pool[pool.length - taken - 1];
      return picked;
    });
  }
  reserveItems(count * 4);
  const picks = new Set<Int>();
  while (picks.size < count) picks.add(self.below(size));
  return [...picks];
}

function runningTotals(weights: Value): Value[] {
  const totals = itemsOf(weights);
  charge(totals.length);
  for (let at = 1; at < totals.length; at++) totals[at] = binaryOperation(OPERATORS["+"], totals[at - 1], totals[at]);
  return totals;
}

/** The first position whose running total passes `mark`, or else the last. */
function positionOfMark(totals: readonly Value[], mark: Value): number {
  let [low, high] = [0, totals.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isLess(mark, totals[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

function sample(self: PyRandom, given: Value, wanted: Value, counts: Value = None): Value {
  // Sets were accepted until Python 3.11.
  const isSet = isInstance(given, setType) || isInstance(given, frozensetType);
  const population = isSet ? new PyList(itemsOf(given)) : given;
  if (isInstance(given, dictType) || typeOf(population).lookup("__getitem__") === undefined)
    throw typeError("Population must be a sequence.  For dicts or sets, use sorted(d).");
  const [size, count] = [lengthOf(population), asSize(wanted)];
  if (counts === None) return new PyList(distinctIndexes(self, size, count).map((at) => getItem(population, at)));
  const totals = runningTotals(counts);
  if (totals.length !== size) throw valueError("The number of counts does not match the population");
  const total = intValue(getItem(new PyList(totals), -1));
  if (total === undefined) throw typeError("Counts must be integers");
  if (total <= 0) throw valueError("Total of counts must be greater than zero");
  return new PyList(distinctIndexes(self, total, count).map((at) => getItem(population, positionOfMark(totals, at))));
}

function choices(self: PyRandom, population: Value, weights = None, cumulative = None, wanted: Value = 1): Value {
  const size = Number(lengthOf(population));
  const pickWith = (position: (fraction: number) => Int): Value =>
    new PyList(listOf(asSize(wanted), () => getItem(population, position(self.fraction()))));
  if (weights === None && cumulative === None) return pickWith((fraction) => floatToInt(fraction * size));
  if (weights !== None && cumulative !== None) throw typeError("Cannot specify both weights and cumulative weights");
  if (typeof weights === "number") throw typeError(`The number of choices must be a keyword argument: k=${weights}`);
  const totals = weights === None ? itemsOf(cumulative) : runningTotals(weights);
  if (totals.length !== size) throw valueError("The number of weights does not match the population");
  const total = asFloat(getItem(new PyList(totals), -1));
  if (total <= 0) throw valueError("Total of weights must be greater than zero");
  if (!Number.isFinite(total)) throw valueError("Total of weights must be finite");
  return pickWith((fraction) => positionOfMark(totals, new PyFloat(fraction * total)));
}

export const discreteMethods: MethodTable<PyRandom> = {
  "randrange(start, stop?, step?)": randrange,
  "randint(a, b)": (self, low, high) => randrange(self, low, binaryOperation(OPERATORS["+"], high, 1)),
  "randbytes(n)": (self, size) =>
    callMethod(callMethod(self.owner ?? self, "getrandbits", [asSize(size) * 8]), "to_bytes", [size, "little"]),
  "choice(seq)": (self, sequence) => {
    const size = lengthOf(sequence);
    if (size === 0) throw pyError("IndexError", "Cannot choose from an empty sequence");
    return getItem(sequence, self.below(size));
  },
  "choices(population, weights?, *, cum_weights?, k?)": choices,
  "sample(population, k, *, counts?)": sample,
  "shuffle(x, random?)": shuffle,
};
