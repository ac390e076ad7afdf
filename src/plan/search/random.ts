/** Gives numbers from 0 up to 1, 1 excluded. */
export type Random = () => number;

/** A 32-bit xorshift. The seed is scrambled first, so that neighbouring seeds do not start alike. */
export function seededRandom(seed: number): Random {
  let state = Math.imul((seed ^ Math.floor(seed / 2 ** 32)) + 1, 0x9e3779b1) || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export const below = (count: number, random: Random): number => Math.floor(random() * count);

export const shuffled = <Item>(items: readonly Item[], random: Random): Item[] =>
  items
    .map((item) => ({ item, lot: random() }))
    .sort((a, b) => a.lot - b.lot)
    .map(({ item }) => item);
