// The gamma and error functions, rounded to the nearest float.
import { charge, nearestExponential, WIDE_ONE, Wide, wideLogarithm } from "../../core/index.ts";
import { domainError } from "./errors.ts";
import { sizeOfSinePi, WIDE_PI } from "./trigonometry.ts";

/** Stirling's series after its first term, 1 / 12x, last term first. */
const STIRLING = [1 / 156, -691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360];
const STIRLING_FROM = 30;
/** Below this, gamma(x) is 1 / x. */
const TINY = 2 ** -70;
/** The error function uses a series below this, and a continued fraction above. */
const FRACTION_FROM = 4;
const TERMS = 100;

const logOf = (x: Wide): Wide => wideLogarithm(x.high).shifted(x.low / x.high);

/** The logarithm of the size of gamma(x). */
function wideLogGamma(x: number): Wide {
  if (x < 0) return logOf(WIDE_PI.over(sizeOfSinePi(x).scaled(-x))).minus(wideLogGamma(-x));
  charge(STIRLING_FROM);
  let [raised, skipped] = [new Wide(x), WIDE_ONE];
  for (; raised.high < STIRLING_FROM; raised = raised.shifted(1)) skipped = skipped.times(raised);
  const inverseSquare = 1 / (raised.high * raised.high);
  const tail = (STIRLING.reduce((sum, term) => sum * inverseSquare + term) * inverseSquare) / raised.high;
  return logOf(raised)
    .times(raised.shifted(-0.5))
    .minus(raised)
    .plus(logOf(WIDE_PI.scaled(2).squareRoot().over(skipped)))
    .plus(WIDE_ONE.over(raised.scaled(12)))
    .shifted(tail);
}

function refusePole(x: number): void {
  if (x <= 0 && Number.isInteger(x)) throw domainError();
}

export function gamma(x: number): number {
  refusePole(x);
  if (!Number.isFinite(x) || x > 200) return x > 0 ? Infinity : Number.NaN;
  if (Math.abs(x) < TINY) return 1 / x;
  return nearestExponential(wideLogGamma(x)) * (x < 0 && Math.floor(x) % 2 !== 0 ? -1 : 1);
}

export function lgamma(x: number): number {
  refusePole(x);
  if (!Number.isFinite(x)) return Math.abs(x);
  if (x === 1 || x === 2) return 0;
  if (Math.abs(x) < TINY) return -wideLogarithm(Math.abs(x)).high;
  return x > 1 / TINY ? x * wideLogarithm(x).shifted(-1).high : wideLogGamma(x).high;
}

/** By the Taylor series. */
function nearErf(x: number): Wide {
  charge(TERMS);
  const square = new Wide(x).scaled(-x);
  let [sum, power] = [WIDE_ONE, WIDE_ONE];
  for (let n = 1; Math.abs(power.high) > 1e-32; n++) {
    power = power.times(square).over(new Wide(n));
    sum = sum.plus(power.over(new Wide(2 * n + 1)));
  }
  return sum.over(WIDE_PI.squareRoot()).scaled(2 * x);
}

/** By Laplace's continued fraction. */
function farErfc(x: number): number {
  if (x > 30) return 0;
  charge(TERMS);
  let fraction = new Wide(x);
  for (let n = TERMS; n > 0; n--) fraction = new Wide(n / 2).over(fraction).shifted(x);
  return nearestExponential(new Wide(x).scaled(-x), WIDE_ONE.over(fraction.times(WIDE_PI.squareRoot())));
}

export function erf(x: number): number {
  if (x === 0 || Number.isNaN(x)) return x;
  return Math.abs(x) < FRACTION_FROM ? nearErf(x).high : Math.sign(x) * (1 - farErfc(Math.abs(x)));
}

export function erfc(x: number): number {
  if (Number.isNaN(x)) return x;
  if (Math.abs(x) < FRACTION_FROM) return WIDE_ONE.minus(nearErf(x)).high;
  return x > 0 ? farErfc(x) : 2 - farErfc(-x);
}
