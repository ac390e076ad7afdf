// The circular functions and their inverses, rounded to the nearest float.
import { exponentOf, nearestFloat, ratioOfFloat, scaleFloat, WIDE_ONE, Wide } from "../../core/index.ts";

export const WIDE_PI = new Wide(Math.PI, 1.2246467991473532e-16);
/** What pi / 2 has beyond its first 106 bits. */
const QUARTER_TURN_TAIL = -1.4973849048591698e-33;
/** Enough of pi to reduce the largest float. */
const PI_BITS = 1280n;
/** Below this, an angle, its sine and its tangent are the same float. */
const TINY = 2 ** -30;

/** The Taylor series of cos(x) and of sin(x) / x in the square of x, last term first. */
const SERIES: [Wide[], Wide[]] = [[], []];
for (let [power, term] = [0, WIDE_ONE]; power < 22; term = term.over(new Wide(++power)))
  SERIES[power % 2].unshift(power & 2 ? term.scaled(-1) : term);

function arcCotangent(n: bigint): bigint {
  let sum = 0n;
  for (let [odd, power] = [1n, (1n << PI_BITS) / n]; power !== 0n; odd += 2n, power /= -n * n) sum += power / odd;
  return sum;
}

let longQuarterTurn: bigint | undefined;

type Reduced = [quarterTurns: number, rest: Wide];

function reduceExactly(angle: number): Reduced {
  // Machin's formula.
  longQuarterTurn ??= 8n * arcCotangent(5n) - 2n * arcCotangent(239n);
  const [top, bottom] = ratioOfFloat(angle);
  const fixed = (top << PI_BITS) / bottom;
  const turns = (fixed + longQuarterTurn / 2n) / longQuarterTurn;
  const rest = fixed - turns * longQuarterTurn;
  const high = nearestFloat(rest, 1n << PI_BITS);
  const [highTop, highBottom] = ratioOfFloat(high);
  return [Number(turns & 3n), new Wide(high, nearestFloat(rest - (highTop << PI_BITS) / highBottom, 1n << PI_BITS))];
}

/** For angles from 0 up. */
function reduce(angle: number): Reduced {
  if (angle > 2 ** 28) return reduceExactly(angle);
  const turns = Math.round(angle / (Math.PI / 2));
  const [first, second] = [WIDE_PI.high, WIDE_PI.low].map((part) => new Wide(part / 2).scaled(turns));
  return [
    turns,
    new Wide(angle)
      .minus(first)
      .minus(second)
      .shifted(-turns * QUARTER_TURN_TAIL),
  ];
}

function sineOf([quarterTurns, rest]: Reduced, moreQuarterTurns = 0): Wide {
  const quadrant = quarterTurns + moreQuarterTurns;
  const square = rest.times(rest);
  const series = SERIES[1 - (quadrant & 1)].reduce((sum, term) => sum.times(square).plus(term));
  return (quadrant & 1 ? series : series.times(rest)).scaled(quadrant & 2 ? -1 : 1);
}

/** sin(pi * x), without its sign. */
export const sizeOfSinePi = (x: number): Wide => {
  const distance = Math.abs(x - Math.round(x));
  return distance > 0.25 ? sineOf([1, WIDE_PI.scaled(0.5 - distance)]) : sineOf([0, WIDE_PI.scaled(distance)]);
};

const odd =
  (ofReduced: (angle: Reduced) => Wide) =>
  (x: number): number => {
    if (!Number.isFinite(x)) return Number.NaN;
    return Math.abs(x) < TINY ? x : Math.sign(x) * ofReduced(reduce(Math.abs(x))).high;
  };

export const sin = odd(sineOf);
export const tan = odd((angle) => sineOf(angle).over(sineOf(angle, 1)));
export const cos = (x: number): number => (Number.isFinite(x) ? sineOf(reduce(Math.abs(x)), 1).high : Number.NaN);

/** The direction of the point (x, y), where y is positive: V8's estimate, corrected by how far the point lies off it. */
function direction(y: Wide, x: Wide): number {
  const estimate = Math.atan2(y.high, x.high);
  const angle = reduce(estimate);
  const [sine, cosine] = [sineOf(angle), sineOf(angle, 1)];
  return estimate + y.times(cosine).minus(x.times(sine)).high / (x.high * cosine.high + y.high * sine.high);
}

export function atan2(y: number, x: number): number {
  if (x === 0 || y === 0 || !Number.isFinite(x) || !Number.isFinite(y)) return Math.atan2(y, x);
  if (x > 0 && Math.abs(y / x) < 2 ** -60) return y / x;
  const shift = -Math.max(exponentOf(x), exponentOf(y));
  return Math.sign(y) * direction(new Wide(scaleFloat(Math.abs(y), shift)), new Wide(scaleFloat(x, shift)));
}

const otherLeg = (leg: number): Wide => WIDE_ONE.shifted(leg).times(WIDE_ONE.shifted(-leg)).squareRoot();

export function asin(x: number): number {
  if (Math.abs(x) < TINY) return x;
  return Math.abs(x) < 1 ? Math.sign(x) * direction(new Wide(Math.abs(x)), otherLeg(x)) : Math.asin(x);
}

export const acos = (x: number): number => (Math.abs(x) < 1 ? direction(otherLeg(x), new Wide(x)) : Math.acos(x));
