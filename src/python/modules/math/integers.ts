// The functions of math that work on integers of any size.
import {
  addInts,
  asIndex,
  bitLength,
  charge,
  type FunctionTable,
  floatToInt,
  floorDivideInts,
  type Int,
  moduloInts,
  multiplyInts,
  None,
  negateInt,
  PyFloat,
  pyError,
  shiftLeft,
  shiftRight,
  subtractInts,
  takeKeywords,
  tick,
  type Value,
  valueError,
  variadic,
} from "../../core/index.ts";

const MOST_FACTORS = 2n ** 63n - 1n;
const BITS_A_STEP = 256;

const sizeOf = (value: Int): Int => (value < 0 ? negateInt(value) : value);

function gcd(first: Int, second: Int): Int {
  const stepsARound = typeof second === "number" ? 1 : bitLength(second) / BITS_A_STEP;
  let [a, b] = [sizeOf(first), sizeOf(second)];
  for (; b !== 0; [a, b] = [b, moduloInts(a, b)]) charge(stepsARound);
  return a;
}

const lcm = (a: Int, b: Int): Int => (a === 0 || b === 0 ? 0 : sizeOf(multiplyInts(floorDivideInts(a, gcd(a, b)), b)));

/** top * (top - 1) * ..., by halves so that the large factors are few. */
function fallingProduct(top: Int, count: number): Int {
  tick();
  if (count <= 1) return count === 0 ? 1 : top;
  const half = Math.floor(count / 2);
  return multiplyInts(fallingProduct(top, half), fallingProduct(subtractInts(top, half), count - half));
}

function arrangements(top: Int, count: Int, role: string): Int {
  if (count > MOST_FACTORS) throw pyError("OverflowError", `${role} must not exceed ${MOST_FACTORS}`);
  charge(Number(count));
  return fallingProduct(top, Number(count));
}

function factorial(value: Value): Int {
  // Python accepted whole floats until 3.10.
  const n = value instanceof PyFloat && Number.isInteger(value.value) ? floatToInt(value.value) : asIndex(value);
  if (n < 0) throw valueError("factorial() not defined for negative values");
  return arrangements(n, n, "factorial() argument");
}

function counts(total: Value, chosen: Value): [n: Int, k: Int] {
  const [n, k] = [asIndex(total), asIndex(chosen)];
  if (n < 0 || k < 0) throw valueError(`${n < 0 ? "n" : "k"} must be a non-negative integer`);
  return [n, k];
}

/** The whole part of the square root, by Newton's method from the root of the upper half. */
function integerRoot(n: Int): Int {
  if (n < 2 ** 52) return Math.floor(Math.sqrt(Number(n)));
  const shift = bitLength(n) >> 2;
  let root = shiftLeft(addInts(integerRoot(shiftRight(n, 2 * shift)), 1), shift);
  while (multiplyInts(root, root) > n) root = shiftRight(addInts(root, floorDivideInts(n, root)), 1);
  return root;
}

const folding = (name: string, combine: (a: Int, b: Int) => Int, start: Int) =>
  variadic((args, kwargs) => {
    takeKeywords(name, kwargs);
    return args.map(asIndex).reduce(combine, start);
  });

export const integerFunctions: FunctionTable = {
  "gcd(*integers)": folding("gcd", gcd, 0),
  "lcm(*integers)": folding("lcm", lcm, 1),
  "factorial(n, /)": factorial,
  "perm(n, k?, /)": (total, chosen = None) => {
    if (chosen === None) return factorial(asIndex(total));
    const [n, k] = counts(total, chosen);
    return k > n ? 0 : arrangements(n, k, "k");
  },
  "comb(n, k, /)": (total, chosen) => {
    const [n, k] = counts(total, chosen);
    if (k > n) return 0;
    const fewer = addInts(k, k) > n ? subtractInts(n, k) : k;
    return floorDivideInts(arrangements(n, fewer, "min(n - k, k)"), factorial(fewer));
  },
  "isqrt(n, /)": (value) => {
    const n = asIndex(value);
    if (n < 0) throw valueError("isqrt() argument must be nonnegative");
    return integerRoot(n);
  },
};
