// With only some nozzles in use, the rest of a pipette hangs over the neighbouring slots, or past the end of its rails.
import type { Vector } from "../../../lab/geometry/definition.ts";
import { refusal } from "../errors.ts";
import type { Labware } from "../labware/labware.ts";
import { Module, topOf } from "../modules/module.ts";
import { SLOT_SIZE, type Slot } from "../seats.ts";
import { isAround } from "./neighbours.ts";

/** The corners of the pipette's body at its destination, at the height of its nozzles. */
export interface PartialLayout {
  readonly primaryNozzle: string;
  readonly backLeft: Vector;
  readonly frontRight: Vector;
}

interface Area {
  readonly left: number;
  readonly right: number;
  readonly front: number;
  readonly back: number;
}

/** Some part of the pipette must stay within these. */
const REACH = {
  "OT-2": { left: 0, right: 446.75, front: 31.89, back: 311.59 },
  Flex: { left: 31.88, right: 396.88, front: 51.8, back: 316.38 },
} as const;

const OPEN_THERMOCYCLER_LID = { left: -43.25, right: 128.75, front: 402, back: 454.9, top: 211.91 } as const;

const overlap = (a: Area, b: Area): boolean =>
  a.left < b.right && b.left < a.right && a.front < b.back && b.front < a.back;

const areaOf = ({ origin: { x, y } }: Slot): Area => ({
  left: x,
  right: x + SLOT_SIZE.x,
  front: y,
  back: y + SLOT_SIZE.y,
});

function tallestIn({ child, module }: Slot): { title: string; height: number } | undefined {
  if (child) return { title: topOf(child).title, height: topOf(child).highestZ };
  if (!(module instanceof Module)) return undefined;
  return {
    title: module.child ? topOf(module.child).title : `the ${module.model.displayName}`,
    height: module.highestZ,
  };
}

function sidePassed(body: Area, reach: Area, channels: number): string | undefined {
  if (body.front > reach.back) return "back";
  if (body.back < reach.front) return "front";
  if (channels !== 96) return undefined;
  return body.right < reach.left ? "left" : body.left > reach.right ? "right" : undefined;
}

export function checkClearance(labware: Labware, slot: Slot, channels: number, layout: PartialLayout): void {
  const { robot } = labware;
  const { primaryNozzle, backLeft, frontRight } = layout;
  const body = { left: backLeft.x, right: frontRight.x, front: frontRight.y, back: backLeft.y };
  const refuse = (fault: string): never => {
    throw refusal(
      "PartialTipMovementNotAllowedError",
      `with its nozzle layout starting at ${primaryNozzle}, the pipette cannot go to ${labware.title} in slot ${slot.name}: ${fault}`,
    );
  };
  const side = sidePassed(body, REACH[robot.type], channels);
  if (side) refuse(`it would have to travel past the ${side} of the deck`);
  for (const other of robot.slots) {
    if (!isAround(slot, other)) continue;
    const hasLid = other.name === "A1" && other.module instanceof Module && other.module.kind === "thermocycler";
    if (hasLid && overlap(body, OPEN_THERMOCYCLER_LID) && backLeft.z <= OPEN_THERMOCYCLER_LID.top)
      refuse("it would hit the Thermocycler's open lid");
    if (!overlap(body, areaOf(other))) continue;
    const { title, height } = tallestIn(other) ?? { title: "the deck", height: 0 };
    if (height >= backLeft.z)
      refuse(
        `its idle nozzles, ${Math.round(backLeft.z * 10) / 10} mm above the deck, would hit ${title} in slot ${other.name}, which reaches ${Math.round(height * 10) / 10} mm`,
      );
  }
}
