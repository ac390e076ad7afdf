import { convert, KELVIN_AT_ZERO_CELSIUS, unitNamed, withoutNoise } from "../../lab/units.ts";
import type { SilaUnit } from "./feature.ts";

/** The unit that traces use for each dimension, in SI units. */
const IN_SI: ReadonlyMap<string, Omit<SilaUnit, "label">> = new Map([
  ["time", { dimension: "Second1", factor: 1, offset: 0 }],
  ["temperature", { dimension: "Kelvin1", factor: 1, offset: KELVIN_AT_ZERO_CELSIUS }],
  ["volume", { dimension: "Meter3", factor: 1e-9, offset: 0 }],
  ["length", { dimension: "Meter1", factor: 1e-3, offset: 0 }],
  ["frequency", { dimension: "Second-1", factor: 1 / 60, offset: 0 }],
  ["mass", { dimension: "Kilogram1", factor: 1e-3, offset: 0 }],
]);

/** Undefined if the units measure different things. */
export function amountIn(wanted: SilaUnit | string, amount: number, unit: string): number | undefined {
  const [from, to] = [unitNamed(unit), unitNamed(typeof wanted === "string" ? wanted : wanted.label)];
  // A label that we know is exact, whereas a factor such as 0.016667 for rpm is not.
  if (from.dimension === to.dimension) return convert(amount, from, to);
  const si = IN_SI.get(from.dimension);
  if (typeof wanted === "string" || si?.dimension !== wanted.dimension || !wanted.factor) return undefined;
  return withoutNoise(((amount * from.size + from.zero) * si.factor + si.offset - wanted.offset) / wanted.factor);
}
