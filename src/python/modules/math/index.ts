import {
  asFloat,
  binaryOperation,
  bitLength,
  callSpecial,
  divideFloats,
  type FunctionTable,
  floatToInt,
  forEachItem,
  intValue,
  itemsOf,
  nativeFunctions,
  nearestFloat,
  OPERATORS,
  PyFloat,
  PyTuple,
  scaleFloat,
  takeKeywords,
  typeError,
  typeName,
  type Value,
  valueError,
  variadic,
} from "../../core/index.ts";
import { checked, domainError } from "./errors.ts";
import { cbrt, exp, log, log2, log10, pow, sqrt } from "./exponentials.ts";
import { acosh, asinh, atanh, cosh, expm1, log1p, sinh, tanh } from "./hyperbolic.ts";
import { integerFunctions } from "./integers.ts";
import { copysign, frexp, nextafter, remainder, ulp } from "./representation.ts";
import { erf, erfc, gamma, lgamma } from "./special.ts";
import { fsum, norm } from "./sums.ts";
import { acos, asin, atan2, cos, sin, tan } from "./trigonometry.ts";

const OF_ONE_FLOAT: Record<string, (x: number) => number> = {
  ...{ sqrt, cbrt, exp, expm1, log1p, erf, erfc, gamma, lgamma, ulp },
  ...{ sin, cos, tan, asin, acos, sinh, cosh, tanh, asinh, acosh, atanh },
  atan: (x) => atan2(x, 1),
  exp2: (x) => pow(2, x),
  fabs: Math.abs,
};

const OF_TWO_FLOATS: Record<string, (x: number, y: number) => number> = {
  ...{ pow, atan2, copysign, remainder },
  fmod: (x, y) => x % y,
};

function floatFunctions(): FunctionTable {
  const table: FunctionTable = {};
  for (const [name, apply] of Object.entries(OF_ONE_FLOAT)) {
    table[`${name}(x, /)`] = (value) => {
      const x = asFloat(value);
      return new PyFloat(checked(apply(x), x));
    };
  }
  for (const [name, apply] of Object.entries(OF_TWO_FLOATS)) {
    table[`${name}(x, y, /)`] = (first, second) => {
      const [x, y] = [asFloat(first), asFloat(second)];
      return new PyFloat(checked(apply(x, y), x, y));
    };
  }
  return table;
}

/** Also of an integer that is too large for a float. */
function logarithmOf(value: Value, apply: (x: number) => number): number {
  const int = intValue(value);
  if (typeof int !== "bigint" || Number.isFinite(Number(int))) return apply(asFloat(value));
  if (int < 0) throw domainError();
  const size = bitLength(int);
  const [mantissa, carry] = frexp(nearestFloat(int, 1n << BigInt(size)));
  return apply(mantissa) + apply(2) * (size + carry);
}

const rounding =
  (method: string, round: (x: number) => number) =>
  (value: Value): Value =>
    (value instanceof PyFloat ? undefined : callSpecial(value, method)) ?? floatToInt(round(asFloat(value)));

function isclose(first: Value, second: Value, relative?: Value, absolute: Value = 0): boolean {
  const [a, b] = [asFloat(first), asFloat(second)];
  const [share, margin] = [relative === undefined ? 1e-9 : asFloat(relative), asFloat(absolute)];
  if (share < 0 || margin < 0) throw valueError("tolerances must be non-negative");
  if (!Number.isFinite(a) || !Number.isFinite(b)) return a === b;
  const distance = Math.abs(a - b);
  return a === b || distance <= share * Math.max(Math.abs(a), Math.abs(b)) || distance <= margin;
}

export default (): Record<string, Value> => ({
  pi: new PyFloat(Math.PI),
  tau: new PyFloat(2 * Math.PI),
  e: new PyFloat(Math.E),
  inf: new PyFloat(Infinity),
  nan: new PyFloat(Number.NaN),
  ...nativeFunctions({
    ...floatFunctions(),
    ...integerFunctions,
    "floor(x, /)": rounding("__floor__", Math.floor),
    "ceil(x, /)": rounding("__ceil__", Math.ceil),
    "trunc(x, /)": (value) => {
      const whole = callSpecial(value, "__trunc__");
      if (whole === undefined) throw typeError(`type ${typeName(value)} doesn't define __trunc__ method`);
      return whole;
    },
    "log(x, base?, /)": (value, base?: Value) => {
      const natural = logarithmOf(value, log);
      return new PyFloat(base === undefined ? natural : divideFloats(natural, logarithmOf(base, log)));
    },
    "log2(x, /)": (value) => new PyFloat(logarithmOf(value, log2)),
    "log10(x, /)": (value) => new PyFloat(logarithmOf(value, log10)),
    "degrees(x, /)": (value) => new PyFloat(asFloat(value) * (180 / Math.PI)),
    "radians(x, /)": (value) => new PyFloat(asFloat(value) * (Math.PI / 180)),
    "isfinite(x, /)": (value) => Number.isFinite(asFloat(value)),
    "isinf(x, /)": (value) => Math.abs(asFloat(value)) === Infinity,
    "isnan(x, /)": (value) => Number.isNaN(asFloat(value)),
    "isclose(a, b, *, rel_tol?, abs_tol?)": isclose,
    "nextafter(x, y, /)": (x, y) => new PyFloat(nextafter(asFloat(x), asFloat(y))),
    "frexp(x, /)": (value) => {
      const [mantissa, exponent] = frexp(asFloat(value));
      return new PyTuple([new PyFloat(mantissa), exponent]);
    },
    "ldexp(x, i, /)": (value, power) => {
      const [x, exponent] = [asFloat(value), intValue(power)];
      if (exponent === undefined) throw typeError("Expected an int as second argument to ldexp.");
      return new PyFloat(checked(scaleFloat(x, Number(exponent)), x));
    },
    "modf(x, /)": (value) => {
      const x = asFloat(value);
      return new PyTuple([new PyFloat(Math.abs(x) === Infinity ? copysign(0, x) : x % 1), new PyFloat(Math.trunc(x))]);
    },
    "fsum(seq, /)": (iterable) => new PyFloat(fsum(iterable)),
    "prod(iterable, /, *, start?)": (iterable, start = 1) => {
      let product = start;
      forEachItem(iterable, (item) => {
        product = binaryOperation(OPERATORS["*"], product, item);
      });
      return product;
    },
    "hypot(*coordinates)": variadic((args, kwargs) => {
      takeKeywords("hypot", kwargs);
      return new PyFloat(norm(args.map(asFloat)));
    }),
    "dist(p, q, /)": (first, second) => {
      const [p, q] = [itemsOf(first), itemsOf(second)];
      if (p.length !== q.length) throw valueError("both points must have the same number of dimensions");
      return new PyFloat(norm(p.map((coordinate, axis) => asFloat(coordinate) - asFloat(q[axis]))));
    },
  }),
});
