// Trash bins and the waste chute.
import type { Vector } from "../../../lab/geometry/definition.ts";
import { PyFloat, PyObject, pyError, type Value } from "../../../python/core/index.ts";
import { numberOf } from "../arguments.ts";
import { apiType, defineApi } from "../define-api.ts";
import { type Labware, ZERO } from "../labware/labware.ts";
import { DeckSlotName } from "../names.ts";
import { Point } from "../point.ts";
import type { Robot } from "../robot.ts";
import type { Slot } from "../seats.ts";

/** From the slot's corner to the middle of each opening. */
const OPENINGS = {
  fixed: { x: 82.84, y: 80, z: 82 },
  left: { x: 22.25, y: 43, z: 40 },
  right: { x: 106.25, y: 43, z: 40 },
  chute: [
    { channels: 1, x: 64, y: 36, z: 114.5 },
    { channels: 8, x: 64, y: 4.5, z: 114.5 },
    { channels: 96, x: 63.945, y: 10.585, z: 114.5 },
  ],
};
const CHUTE_HEIGHT = 124.5;

export class Disposal extends PyObject {
  /** As the run log names it. */
  readonly text: string;
  /** For our own messages. */
  readonly title: string;

  constructor(
    readonly robot: Robot,
    readonly kind: "bin" | "chute",
    readonly slot: Slot,
    readonly offset: Vector = ZERO,
  ) {
    super();
    this.cls = kind === "bin" ? trashBinType : wasteChuteType;
    this.text = kind === "bin" ? `Trash Bin on slot ${slot.name}` : "Waste Chute";
    this.title = kind === "chute" ? "the waste chute" : robot.type === "Flex" ? "a trash bin" : "the fixed trash";
  }

  get height(): number {
    return this.kind === "chute" ? CHUTE_HEIGHT : this.openingFor(1).z;
  }

  /** The robot's name for it. The chute has an opening for each width of pipette. */
  areaFor(channels: number): string {
    if (this.kind === "chute") return `${channels}ChannelWasteChute`;
    return this.robot.type === "Flex" ? `movableTrash${this.slot.name}` : "fixedTrash";
  }

  /** On the deck, with its offset. */
  pointFor(channels: number): Point {
    const [{ x, y, z }, { origin }, { offset }] = [this.openingFor(channels), this.slot, this];
    return new Point(origin.x + x + offset.x, origin.y + y + offset.y, z + offset.z);
  }

  private openingFor(channels: number): Vector {
    if (this.kind === "chute") return OPENINGS.chute.find((one) => one.channels === channels) ?? OPENINGS.chute[0];
    return this.robot.type === "OT-2" ? OPENINGS.fixed : this.slot.column === 0 ? OPENINGS.left : OPENINGS.right;
  }
}

const [trashBinType, wasteChuteType] = [apiType("TrashBin"), apiType("WasteChute")];

for (const type of [trashBinType, wasteChuteType])
  defineApi<Disposal>(
    type,
    {
      "top(x?, y?, z?)": ({ robot, kind, slot }, x: Value = 0, y: Value = 0, z: Value = 0) =>
        new Disposal(robot, kind, slot, { x: numberOf(x, "x"), y: numberOf(y, "y"), z: numberOf(z, "z") }),
      "__repr__()": (self) => self.text,
    },
    {
      offset: ({ offset }) => new Point(offset.x, offset.y, offset.z),
      location: ({ slot }) => DeckSlotName[slot.name === "12" ? "FIXED_TRASH" : `SLOT_${slot.name}`],
      area_name: (self) => self.areaFor(1),
      height: (self) => new PyFloat(self.height),
    },
  );

class Disposals {
  readonly all: (Disposal | Labware)[] = [];
}

/** In the order of loading, so the first is where a pipette drops its tips unless it is told otherwise. */
export const disposalsOf = (robot: Robot): (Disposal | Labware)[] => robot.part(Disposals).all;

/** A Flex has none from level 2.16. Below 2.14 it is whatever labware the protocol has put in slot 12. */
export function fixedTrashOf(robot: Robot): Disposal | Labware | undefined {
  if (robot.usesEngine)
    return robot.type === "OT-2" || robot.has("the Flex's fixed trash") ? disposalsOf(robot)[0] : undefined;
  const trash = robot.slots[11].child;
  if (!trash)
    throw pyError("RuntimeError", "the fixed trash was deleted, and no labware has taken its place in slot 12");
  return trash;
}
