// Which wells a pipette's tips enter. Only geometry decides: a definition's `format` is not read.
import { isInWell, type LabwareDefinition, type WellDefinition } from "./definition.ts";
import { NOZZLE_PITCH, type NozzleLayout, nozzleName } from "./nozzles.ts";

/** Tips move as one, so they can only work in wells whose bottoms are level to within this many mm. */
const LEVEL_TOLERANCE = 1;
/** The room that the end of a tip needs. */
const TIP_WIDTH = 1;

const nozzlesThatFit = (length: number): number => Math.max(1, Math.floor((length - TIP_WIDTH) / NOZZLE_PITCH) + 1);

/** Each nozzle's place in pitches from the primary one, to the right and to the back. */
function stepsFromPrimary({ rows, primary }: NozzleLayout, nozzle: number): [right: number, back: number] {
  return [Math.floor(nozzle / rows) - Math.floor(primary / rows), (primary % rows) - (nozzle % rows)];
}

/** Over the well's centre; but in a trough, the nozzles that share it are centred as a group. */
function primaryPosition(well: WellDefinition, layout: NozzleLayout): number[] {
  const steps = layout.active.map((nozzle) => stepsFromPrimary(layout, nozzle));
  const axes = [well.xSize, well.ySize].map((length, axis) => {
    const extent = Math.min(...steps.map((step) => step[axis])) + Math.max(...steps.map((step) => step[axis]));
    return { direction: Math.sign(extent), count: Math.abs(extent) + 1, fit: nozzlesThatFit(length) };
  });
  const isTrough = axes.some(({ count, fit }) => count > 1 && fit >= count);
  return [well.x, well.y].map((centre, axis) => {
    const { direction, count, fit } = axes[axis];
    return isTrough ? centre - (direction * (Math.min(count, fit) - 1) * NOZZLE_PITCH) / 2 : centre;
  });
}

/** For every nozzle of the head, in use or not, the index of the well below it when the pipette goes to `target`. */
export function wellsBelow({ wells }: LabwareDefinition, target: number, layout: NozzleLayout): (number | null)[] {
  const [x, y] = primaryPosition(wells[target], layout);
  return Array.from({ length: layout.rows * layout.columns }, (_, nozzle) => {
    if (nozzle === layout.primary) return target;
    const [right, back] = stepsFromPrimary(layout, nozzle);
    const isBelow = (well: WellDefinition) => isInWell(well, x + right * NOZZLE_PITCH, y + back * NOZZLE_PITCH);
    // In a grid, the next nozzle is over the next well or the one after it.
    const near = [target, target - back, target - 2 * back].find((one) => wells[one] && isBelow(wells[one]));
    const index = near ?? wells.findIndex(isBelow);
    return index >= 0 && Math.abs(wells[index].z - wells[target].z) <= LEVEL_TOLERANCE ? index : null;
  });
}

/** `wells` has a name for each nozzle in use; in a trough they repeat. */
export type Reach = { reachable: true; wells: string[] } | { reachable: false; reason: string };

export function describeMiss(layout: NozzleLayout, missing: readonly number[]): string {
  const first = nozzleName(layout, missing[0]);
  return missing.length === 1
    ? `the tip on nozzle ${first} would enter no well at that depth`
    : `${missing.length} tips, the first on nozzle ${first}, would enter no well at that depth`;
}

export function wellsEntered(definition: LabwareDefinition, wellName: string, layout: NozzleLayout): Reach {
  const target = definition.wells.findIndex(({ name }) => name === wellName);
  if (target < 0) return { reachable: false, reason: `${definition.loadName} has no well '${wellName}'` };
  const below = wellsBelow(definition, target, layout);
  const missing = layout.active.filter((nozzle) => below[nozzle] === null);
  if (missing.length > 0) return { reachable: false, reason: describeMiss(layout, missing) };
  return { reachable: true, wells: layout.active.map((nozzle) => definition.wells[below[nozzle] as number].name) };
}
