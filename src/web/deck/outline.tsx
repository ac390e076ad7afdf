// Labware from above, in SVG whose unit is the millimetre. An outline's y runs to the back, and a drawing's runs down.
import type { Outline } from "../../lab/liquids/labware.ts";

export type DrawnWell = Outline["wells"][number];

interface Props {
  well: DrawnWell;
  /** The body's size from front to back. */
  depth: number;
  scale?: number;
  class: string;
  fill?: string;
}

export function WellShape({ well: { shape, x, y, xSize, ySize }, depth, scale = 1, ...rest }: Props) {
  const [width, height] = [xSize * scale, ySize * scale];
  return shape === "circular" ? (
    <circle cx={x} cy={depth - y} r={width / 2} {...rest} />
  ) : (
    <rect
      x={x - width / 2}
      y={depth - y - height / 2}
      rx={Math.min(width, height) / 10}
      {...{ width, height, ...rest }}
    />
  );
}

/** The least rectangle around the body and its wells, which a saved Biohit deck may put outside it. */
export function extentOf({ size, wells }: Outline) {
  let [left, front, right, back] = [0, 0, size.x, size.y];
  for (const { x, y, xSize, ySize } of wells) {
    [left, right] = [Math.min(left, x - xSize / 2), Math.max(right, x + xSize / 2)];
    [front, back] = [Math.min(front, y - ySize / 2), Math.max(back, y + ySize / 2)];
  }
  return { left, front, right, back };
}

/** The well under a point of the outline, or else the nearest, so that a pointer between two wells loses neither. */
export function wellNear(wells: readonly DrawnWell[], x: number, y: number): number {
  return indexOfLeast(wells, (well) =>
    Math.hypot(Math.max(0, Math.abs(well.x - x) - well.xSize / 2), Math.max(0, Math.abs(well.y - y) - well.ySize / 2)),
  );
}

/** The next well in a direction, which prefers its own row or column; or the same well at the edge. */
export function wellBeside(wells: readonly DrawnWell[], from: number, [right, back]: readonly number[]): number {
  const next = indexOfLeast(wells, ({ x, y }) => {
    const [dx, dy] = [x - wells[from].x, y - wells[from].y];
    const [along, aside] = [dx * right + dy * back, Math.abs(dx * back + dy * right)];
    return along > 0.5 ? along + 3 * aside : Infinity;
  });
  return next < 0 ? from : next;
}

function indexOfLeast(wells: readonly DrawnWell[], distanceOf: (well: DrawnWell) => number): number {
  let [best, least] = [-1, Infinity];
  for (const [index, well] of wells.entries()) {
    const distance = distanceOf(well);
    if (distance < least) [best, least] = [index, distance];
  }
  return best;
}
