import { parseWellName, wellName } from "./well-names.ts";

export type ChannelCount = 1 | 8 | 96;

/** Millimetres between neighbouring nozzles. */
export const NOZZLE_PITCH = 9;

/** Nozzles are named like wells, and numbered column by column from A1 at the back left. */
export interface NozzleLayout {
  readonly rows: number;
  readonly columns: number;
  /** The nozzle that goes to the well a protocol names. */
  readonly primary: number;
  /** The nozzles in use, in ascending order. They form a rectangle with `primary` at a corner. */
  readonly active: readonly number[];
}

/** The rectangle of nozzles from `primary` to the `opposite` corner. With neither, all of them. */
export function nozzleLayout(channels: ChannelCount, primary?: string, opposite = primary): NozzleLayout {
  const [rows, columns] = [Math.min(channels, 8), Math.ceil(channels / 8)];
  const last = wellName(rows - 1, columns - 1);
  const [from, to] = [primary ?? "A1", opposite ?? last].map((name) => {
    const nozzle = parseWellName(name);
    if (nozzle && nozzle.row < rows && nozzle.column < columns) return nozzle;
    throw new RangeError(`a ${channels}-channel pipette has no nozzle '${name}'; its nozzles are A1 to ${last}`);
  });
  const isBetween = (value: number, one: number, other: number) => (value - one) * (value - other) <= 0;
  const active = Array.from({ length: channels }, (_, nozzle) => nozzle).filter(
    (nozzle) =>
      isBetween(nozzle % rows, from.row, to.row) && isBetween(Math.floor(nozzle / rows), from.column, to.column),
  );
  return { rows, columns, primary: from.column * rows + from.row, active };
}

export const nozzleName = ({ rows }: NozzleLayout, nozzle: number): string =>
  wellName(nozzle % rows, Math.floor(nozzle / rows));
