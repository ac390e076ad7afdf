// Numbers of about 106 bits, each the sum of two floats, and the functions that are built on them.
//
// V8's `**`, Math.exp and Math.log are often a last digit away from the C library's, which nearly always
// gives the nearest float. So we work with spare bits and round once. Operands are finite and below 2^995.
import { exponentOf, scaleFloat } from "./floats.ts";

const SPLITTER = 2 ** 27 + 1;

/** What rounding takes from a + b. */
export function errorOfSum(a: number, b: number): number {
  const sum = a + b;
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

function upperHalf(value: number): number {
  const spread = value * SPLITTER;
  return spread - (spread - value);
}

function errorOfProduct(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

export class Wide {
  /** The nearest float. */
  readonly high: number;
  readonly low: number;

  /** The sum of two floats, of which the second is the smaller. */
  constructor(large: number, small = 0) {
    this.high = large + small;
    this.low = small - (this.high - large);
  }

  /** Adds `high + low`. */
  shifted(high: number, low = 0): Wide {
    return new Wide(this.high + high, errorOfSum(this.high, high) + (this.low + low));
  }

  /** Multiplies by `high + low`. */
  scaled(high: number, low = 0): Wide {
    return new Wide(this.high * high, errorOfProduct(this.high, high) + (this.high * low + this.low * high));
  }

  plus(other: Wide): Wide {
    return this.shifted(other.high, other.low);
  }

  minus(other: Wide): Wide {
    return this.shifted(-other.high, -other.low);
  }

  times(other: Wide): Wide {
    return this.scaled(other.high, other.low);
  }

  over(other: Wide): Wide {
    const estimate = this.high / other.high;
    return new Wide(estimate, this.minus(other.scaled(estimate)).high / other.high);
  }

  squareRoot(): Wide {
    const estimate = Math.sqrt(this.high);
    if (estimate === 0) return this;
    return new Wide(estimate, this.minus(new Wide(estimate).scaled(estimate)).high / (2 * estimate));
  }

  /** The float nearest to this * 2 ** exponent. */
  rounded(exponent: number): number {
    const result = scaleFloat(this.high, exponent);
    if (Math.abs(result) > 2 ** -1022) return result;
    // So small a float has fewer bits. If `high` lay halfway between two, `low` decides.
    const dropped = this.high - scaleFloat(result, -exponent);
    const wasHalfway = Math.abs(dropped) === scaleFloat(1, -1075 - exponent);
    return wasHalfway && dropped * this.low > 0 ? result + Math.sign(dropped) * Number.MIN_VALUE : result;
  }
}

export const WIDE_ONE = new Wide(1);
export const WIDE_LN2 = new Wide(Math.LN2, 2.3190468138462996e-17);

/** Both functions start from the nearest multiple of 1 / GRID, whose value a long series gives on first use. */
const GRID = 128;
const SERIES_TERMS = 24;
const gridExponentials: (Wide | undefined)[] = new Array(GRID + 1);
const gridLogarithms: (Wide | undefined)[] = new Array(2 * GRID);

function exponentialBySeries(x: number): Wide {
  let sum = WIDE_ONE;
  for (let term = SERIES_TERMS; term > 0; term--) sum = sum.scaled(x).over(new Wide(term)).shifted(1);
  return sum;
}

/** log(x) is 2 atanh((x - 1) / (x + 1)). */
function logarithmBySeries(x: number): Wide {
  const ratio = new Wide(x - 1).over(new Wide(x + 1));
  let sum = new Wide(0);
  for (let term = SERIES_TERMS; term >= 0; term--)
    sum = sum.times(ratio.times(ratio)).plus(WIDE_ONE.over(new Wide(2 * term + 1)));
  return sum.times(ratio).scaled(2);
}

/** The float nearest to factor * e ** x, for a positive factor of moderate size. */
export function nearestExponential(x: Wide, factor = WIDE_ONE): number {
  if (Math.abs(x.high) > 800) return x.high > 0 ? Infinity : 0;
  const doublings = Math.round(x.high / Math.LN2);
  return smallExponential(x.minus(WIDE_LN2.scaled(doublings)))
    .times(factor)
    .rounded(doublings);
}

/** For x from -0.5 to 0.5. */
function smallExponential(x: Wide): Wide {
  const point = Math.round(x.high * GRID);
  const index = point + GRID / 2;
  gridExponentials[index] ??= exponentialBySeries(point / GRID);
  const rest = x.shifted(-point / GRID);
  const r = rest.high;
  const tail = r * r * r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * (1 / 720 + r * (1 / 5040 + r / 40320)))));
  return gridExponentials[index].times(
    rest
      .scaled(r / 2, rest.low / 2)
      .shifted(tail)
      .plus(rest)
      .shifted(1),
  );
}

/** The natural logarithm of a positive float of any size. */
export function wideLogarithm(x: number): Wide {
  let doublings = exponentOf(x);
  if (scaleFloat(x, -doublings) > Math.SQRT2) doublings++;
  const mantissa = scaleFloat(x, -doublings);
  const index = Math.round(mantissa * GRID);
  const point = index / GRID;
  gridLogarithms[index] ??= logarithmBySeries(point);
  const ratio = new Wide(2 * (mantissa - point)).over(new Wide(mantissa).shifted(point));
  const square = ratio.high * ratio.high;
  const tail =
    square * (ratio.low / 4 + ratio.high * (1 / 12 + square * (1 / 80 + square * (1 / 448 + square / 2304))));
  return WIDE_LN2.scaled(doublings).plus(gridLogarithms[index]).plus(ratio.shifted(tail));
}

/** Up to this, multiplying is quicker than logarithms, and exact whenever the result fits. */
const MOST_MULTIPLIED = 64;

/** The float nearest to base ** exponent, for a positive base. Both may be of any finite size. */
export function nearestPower(base: number, exponent: number): number {
  if (exponent === 0.5) return Math.sqrt(base);
  if (Number.isInteger(exponent) && Math.abs(exponent) <= MOST_MULTIPLIED) {
    const doublings = exponentOf(base);
    let square = new Wide(scaleFloat(base, -doublings));
    let product = WIDE_ONE;
    for (let left = Math.abs(exponent); left > 0; left >>= 1) {
      if (left & 1) product = product.times(square);
      square = square.times(square);
    }
    return (exponent < 0 ? WIDE_ONE.over(product) : product).rounded(doublings * exponent);
  }
  // Far smaller exponents than this already overflow or vanish.
  const bounded = Math.max(Math.min(exponent, 1e100), -1e100);
  return nearestExponential(wideLogarithm(base).scaled(bounded));
}
