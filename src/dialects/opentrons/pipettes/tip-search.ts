// Which tip the robot takes next. It goes by its own list of the tips that it has not used, whatever stands in the rack,
// and it has had three ways to read that list.
import type { NozzleLayout } from "../../../lab/geometry/nozzles.ts";

/** A rack's places, by their indexes, column by column. */
export type Columns = readonly (readonly number[])[];
type IsFresh = (place: number) => boolean;

/** The first way: the top of the first column whose first run of `wanted` places is long enough. */
export function firstRun(columns: Columns, wanted: IsFresh, count: number, start = 0): number | undefined {
  for (const column of columns) {
    const top = column.findIndex((place) => place >= start && wanted(place));
    if (top >= 0 && top + count <= column.length && column.slice(top, top + count).every(wanted)) return column[top];
  }
  return undefined;
}

/** The second way: a whole column, the whole rack, or else any one tip, however many are wanted. */
export function firstWhole(columns: Columns, isFresh: IsFresh, count: number, start = 0): number | undefined {
  if (count === columns[0]?.length) return columns.find((column) => column[0] >= start && column.every(isFresh))?.[0];
  const places = columns.flat();
  if (count === places.length) return start === 0 && places.every(isFresh) ? 0 : undefined;
  return places.find((place) => place >= start && isFresh(place));
}

/** How many rows and columns of nozzles are in use. */
export function extentOf({ rows, active }: NozzleLayout): { height: number; width: number } {
  const height = (active[active.length - 1] % rows) - (active[0] % rows) + 1;
  return { height, width: active.length / height };
}

/** The places below the nozzles in use, as far as the rack goes, with the primary nozzle over `place`. */
export function placesUnder(columns: Columns, layout: NozzleLayout, place: number): number[] {
  const column = columns.findIndex((places) => places.includes(place));
  const { rows, primary, active } = layout;
  const [across, down] = [column - Math.floor(primary / rows), columns[column].indexOf(place) - (primary % rows)];
  return active.flatMap((nozzle) => columns[across + Math.floor(nozzle / rows)]?.[down + (nozzle % rows)] ?? []);
}

/**
 * The third way: a block of tips in the shape of the nozzles in use. The rack is emptied from the corner that is
 * opposite the primary nozzle, so that the idle nozzles hang over empty places.
 */
export function firstBlock(columns: Columns, isFresh: IsFresh, layout: NozzleLayout): number | undefined {
  const { height, width } = extentOf(layout);
  const startsAtFront = layout.rows > 1 && layout.primary % layout.rows === 0;
  const startsAtRight = layout.columns > 1 && layout.primary < layout.rows;
  const turned = (startsAtRight ? columns.toReversed() : columns).map((one) =>
    startsAtFront ? one.toReversed() : one,
  );
  for (let across = 0; across + width <= turned.length; across++) {
    for (let down = 0; down + height <= turned[across].length; down++) {
      if (layout.active.length === 1) {
        if (isFresh(turned[across][down])) return turned[across][down];
        continue;
      }
      const block = turned.slice(across, across + width).map((column) => column.slice(down, down + height));
      if (block.every((column) => column.every(isFresh))) return block[width - 1][height - 1];
      // The 96-channel head cannot pass over tips that are left standing.
      const canPass = !block[0].some(isFresh) || !block.some((column) => isFresh(column[0]));
      if (layout.columns > 1 && !canPass) return undefined;
    }
  }
  return undefined;
}
