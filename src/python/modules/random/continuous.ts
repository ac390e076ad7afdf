// The real-valued distributions. Each uses the published method that CPython does, and rounds in the same
// order, because a seed must give the same floats.
import {
  asFloat,
  binaryOperation,
  divideFloats,
  type MethodTable,
  moduloFloats,
  None,
  OPERATORS,
  PyFloat,
  powerOfFloats,
  type Value,
  valueError,
} from "../../core/index.ts";
import { exp, log, sqrt } from "../math/exponentials.ts";
import { acos, cos, sin } from "../math/trigonometry.ts";
import type { PyRandom } from "./generator.ts";

const TURN = 2 * Math.PI;
/** 4 exp(-1/2) / sqrt(2). */
const RATIO_BOUND = 1.7155277699214135;
/** 1 + log(4.5). */
const CHENG_BOUND = 2.504077396776274;

const exponential = (self: PyRandom): number => -log(1 - self.fraction());

/** By the ratio of uniforms (Kinderman and Monahan). */
function normal(self: PyRandom, mean = 0, deviation = 1): number {
  for (;;) {
    const [across, up] = [self.fraction() - 0.5, 1 - self.fraction()];
    const ratio = (RATIO_BOUND * across) / up;
    if ((ratio * ratio) / 4 <= -log(up)) return mean + ratio * deviation;
  }
}

/** By Box and Muller's transform. */
function gauss(self: PyRandom, mean = 0, deviation = 1): number {
  let standard = self.spareNormal;
  self.spareNormal = undefined;
  if (standard === undefined) {
    const [angle, radius] = [self.fraction() * TURN, sqrt(2 * exponential(self))];
    [standard, self.spareNormal] = [cos(angle) * radius, sin(angle) * radius];
  }
  return mean + standard * deviation;
}

/** Cheng's method, for shapes above 1. */
function peakedGamma(self: PyRandom, shape: number): number {
  const spread = sqrt(2 * shape - 1);
  for (;;) {
    const first = self.fraction();
    if (first <= 1e-7 || first >= 0.9999999) continue;
    const test = first * first * (1 - self.fraction());
    const logit = log(first / (1 - first)) / spread;
    const candidate = shape * exp(logit);
    const bound = shape - 2 * Math.LN2 + (shape + spread) * logit - candidate;
    if (bound + CHENG_BOUND - 4.5 * test >= 0 || bound >= log(test)) return candidate;
  }
}

/** Ahrens and Dieter's method GS, for shapes below 1. */
function fallingGamma(self: PyRandom, shape: number): number {
  const span = (Math.E + shape) / Math.E;
  for (;;) {
    const point = span * self.fraction();
    const candidate = point <= 1 ? powerOfFloats(point, 1 / shape) : -log((span - point) / shape);
    if (self.fraction() <= (point <= 1 ? exp(-candidate) : powerOfFloats(candidate, shape - 1))) return candidate;
  }
}

function gamma(self: PyRandom, shape: number, scale = 1): number {
  if (shape <= 0 || scale <= 0) throw valueError("gammavariate: alpha and beta must be > 0.0");
  if (shape === 1) return exponential(self) * scale;
  return (shape > 1 ? peakedGamma(self, shape) : fallingGamma(self, shape)) * scale;
}

/** Best and Fisher's method. */
function vonMises(self: PyRandom, mean: number, concentration: number): number {
  if (concentration <= 1e-6) return TURN * self.fraction();
  const half = 0.5 / concentration;
  const envelope = half + sqrt(1 + half * half);
  for (;;) {
    const cosine = cos(Math.PI * self.fraction());
    const [share, test] = [cosine / (envelope + cosine), self.fraction()];
    if (test < 1 - share * share || test <= (1 - share) * exp(share)) {
      const angle = acos((1 / envelope + cosine) / (1 + (1 / envelope) * cosine));
      return moduloFloats(self.fraction() > 0.5 ? mean + angle : mean - angle, TURN);
    }
  }
}

function triangular(self: PyRandom, from: Value = new PyFloat(0), to: Value = 1, mode: Value = None): Value {
  const [low, high, area] = [asFloat(from), asFloat(to), self.fraction()];
  if (mode !== None && low === high) return from;
  const peak = mode === None ? 0.5 : (asFloat(mode) - low) / (high - low);
  return new PyFloat(
    area > peak ? high + (low - high) * sqrt((1 - area) * (1 - peak)) : low + (high - low) * sqrt(area * peak),
  );
}

const ofFloats =
  (draw: (self: PyRandom, ...parameters: number[]) => number) =>
  (self: PyRandom, ...args: Value[]): Value =>
    // An argument that was left out stays so, and takes its default.
    new PyFloat(draw(self, ...args.map((value) => (value === undefined ? value : asFloat(value)))));

export const continuousMethods: MethodTable<PyRandom> = {
  "uniform(a, b)": (self, from, to) => {
    const width = binaryOperation(OPERATORS["-"], to, from);
    return binaryOperation(OPERATORS["+"], from, binaryOperation(OPERATORS["*"], width, new PyFloat(self.fraction())));
  },
  "triangular(low?, high?, mode?)": triangular,
  "gauss(mu?, sigma?)": ofFloats(gauss),
  "normalvariate(mu?, sigma?)": ofFloats(normal),
  "lognormvariate(mu, sigma)": ofFloats((self, mean, deviation) => exp(normal(self, mean, deviation))),
  "expovariate(lambd)": ofFloats((self, rate) => divideFloats(exponential(self), rate)),
  "vonmisesvariate(mu, kappa)": ofFloats(vonMises),
  "gammavariate(alpha, beta)": ofFloats(gamma),
  "betavariate(alpha, beta)": ofFloats((self, first, second) => {
    const part = gamma(self, first);
    return part === 0 ? 0 : part / (part + gamma(self, second));
  }),
  "paretovariate(alpha)": ofFloats((self, shape) => powerOfFloats(1 - self.fraction(), divideFloats(-1, shape))),
  "weibullvariate(alpha, beta)": ofFloats(
    (self, scale, shape) => scale * powerOfFloats(exponential(self), divideFloats(1, shape)),
  ),
};
