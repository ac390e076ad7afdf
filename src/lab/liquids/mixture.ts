// Amounts are whole femtolitres, so sums are exact up to 9 L in one vessel and what one side loses the other gains.

const PER_MICROLITRE = 1e9;
/** A difference below 0.1 nL comes from a protocol's own arithmetic, such as three times 200 / 3, and is no fault. */
export const SLACK = 1e5;

export function toAmount(microlitres: number): number {
  if (!(microlitres >= 0 && microlitres <= 1e12))
    throw new RangeError(`a volume must be from 0 to 1e12 µL, not ${microlitres}`);
  return Math.round(microlitres * PER_MICROLITRE);
}

export const toMicrolitres = (amount: number): number => amount / PER_MICROLITRE;

/** Liquids' numbers, ascending. A list is never changed, so mixtures share them. */
export type LiquidSet = readonly number[];

export const NO_LIQUIDS: LiquidSet = [];

function includesAll(liquids: LiquidSet, wanted: LiquidSet): boolean {
  if (liquids === wanted) return true;
  let found = 0;
  for (let at = 0; at < liquids.length && found < wanted.length; at++) if (liquids[at] === wanted[found]) found++;
  return found === wanted.length;
}

export function without(liquids: LiquidSet, others: LiquidSet): LiquidSet {
  if (includesAll(others, liquids)) return NO_LIQUIDS;
  let at = 0;
  return liquids.filter((liquid) => {
    while (at < others.length && others[at] < liquid) at++;
    return others[at] !== liquid;
  });
}

export function union(first: LiquidSet, second: LiquidSet): LiquidSet {
  if (first === second || second.length === 0) return first;
  if (first.length === 0) return second;
  if (includesAll(first, second)) return first;
  const all: number[] = [];
  let at = 0;
  for (const liquid of first) {
    while (at < second.length && second[at] < liquid) all.push(second[at++]);
    if (second[at] === liquid) at++;
    all.push(liquid);
  }
  while (at < second.length) all.push(second[at++]);
  return all.length === second.length ? second : all;
}

export class Mixture {
  /** A liquid stays listed when its amount falls to nothing: the walls are still wet with it. */
  liquids = NO_LIQUIDS;
  amounts: number[] = [];
  total = 0;

  add(liquid: number, amount: number): void {
    this.makeRoomFor([liquid]);
    this.amounts[this.liquids.indexOf(liquid)] += amount;
    this.total += amount;
  }

  /** Moves exactly `amount`, which must not be more than the total, taking each liquid in proportion. */
  pourInto(target: Mixture, amount: number): void {
    target.makeRoomFor(this.liquids);
    const { liquids, amounts } = this;
    let wanted = amount;
    let left = this.total;
    let at = 0;
    for (let index = 0; index < liquids.length && wanted > 0; index++) {
      const held = amounts[index];
      // Each share is rounded against what is still wanted, so the shares add up exactly.
      const share = Math.min(held, wanted, Math.max(Math.round(held * (wanted / left)), wanted - (left - held)));
      while (target.liquids[at] !== liquids[index]) at++;
      amounts[index] -= share;
      target.amounts[at] += share;
      wanted -= share;
      left -= held;
    }
    this.total -= amount;
    target.total += amount;
  }

  clear(): void {
    this.liquids = NO_LIQUIDS;
    this.amounts = [];
    this.total = 0;
  }

  /** Each liquid that is there, with its amount. */
  entries(): [liquid: number, amount: number][] {
    return this.liquids
      .map((liquid, at): [number, number] => [liquid, this.amounts[at]])
      .filter((entry) => entry[1] > 0);
  }

  copy(): Mixture {
    return Object.assign(new Mixture(), this, { amounts: [...this.amounts] });
  }

  private makeRoomFor(liquids: LiquidSet): void {
    const all = union(this.liquids, liquids);
    if (all === this.liquids) return;
    let at = 0;
    this.amounts = all.map((liquid) => (this.liquids[at] === liquid ? this.amounts[at++] : 0));
    this.liquids = all;
  }
}
