// Liquids' colours. They are mixed in Oklab, where equal steps of a dilution look equal.
import type { Liquid } from "./bench.ts";

type Oklab = readonly [lightness: number, a: number, b: number];

/** Successive hues this far apart never repeat, and neighbours always differ well. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Reagents are pale and samples strong, so that a sample shows through what dilutes it. */
const LOOKS = {
  reagent: { lightness: 0.8, chroma: 0.1, firstHue: 4.1 },
  sample: { lightness: 0.6, chroma: 0.2, firstHue: 0.1 },
};

export type ColourOf = (contents: Iterable<readonly [liquid: number, volume: number]>) => string;

export function coloursOf(liquids: readonly Liquid[]): ColourOf {
  const seen = { reagent: 0, sample: 0 };
  const palette = liquids.map(({ role }): Oklab => {
    const { lightness, chroma, firstHue } = LOOKS[role];
    const hue = firstHue + GOLDEN_ANGLE * seen[role]++;
    return [lightness, chroma * Math.cos(hue), chroma * Math.sin(hue)];
  });
  return (contents) => {
    const sums = [0, 0, 0];
    let total = 0;
    for (const [liquid, volume] of contents) {
      total += volume;
      for (const axis of sums.keys()) sums[axis] += volume * palette[liquid][axis];
    }
    return `oklab(${sums.map((sum) => (sum / (total || 1)).toFixed(3)).join(" ")})`;
  };
}
