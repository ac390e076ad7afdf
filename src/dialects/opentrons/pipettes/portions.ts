// How transfer, distribute and consolidate cut their volumes into tipfuls. The sums are made in the robot's order,
// since the last digit of each volume shows in the run log.
import { tick } from "../../../python/core/index.ts";

export interface Portion<Place> {
  readonly volume: number;
  readonly place: Place;
}

/** Whole strokes, and then the rest in two halves, so that no last stroke is tiny. */
export function* strokes<Place>(volumes: number[], places: Place[], most: number): Generator<Portion<Place>> {
  for (const [index, place] of places.entries()) {
    let volume = volumes[index];
    for (; volume > most * 2; volume -= most) {
      tick();
      yield { volume: most, place };
    }
    if (volume > most) {
      volume /= 2;
      yield { volume, place };
    }
    yield { volume, place };
  }
}

export interface Tipful<Place> {
  readonly portions: Portion<Place>[];
  total: number;
}

/**
 * Gathers portions while they fit in one tip. A portion that does not fit even alone makes the robot give up the rest
 * without a word; `onGivingUp` hears of that.
 */
export function* tipfuls<Place>(
  portions: Iterable<Portion<Place>>,
  rules: {
    fits(tipful: Tipful<Place>, volume: number): boolean;
    skipsZero: boolean;
    onGivingUp(portion: Portion<Place>): void;
  },
): Generator<Tipful<Place>> {
  let tipful: Tipful<Place> = { portions: [], total: 0 };
  for (const portion of portions) {
    tick();
    if (!rules.fits(tipful, portion.volume) && tipful.portions.length > 0) {
      yield tipful;
      tipful = { portions: [], total: 0 };
    }
    if (!rules.fits(tipful, portion.volume)) return rules.onGivingUp(portion);
    if (rules.skipsZero && !(portion.volume > 0)) continue;
    tipful.portions.push(portion);
    tipful.total += portion.volume;
  }
  if (tipful.portions.length > 0) yield tipful;
}
