// Where labware can stand: the deck's slots, off the deck, and (in their own files) modules and other labware.
import type { Vector } from "../../lab/geometry/definition.ts";
import type { Params } from "../../lab/records.ts";
import { repr, str, typeError, typeName, unwrap, type Value, valueError } from "../../python/core/index.ts";
import { apiEnum, publish } from "./define-api.ts";
import { refusal } from "./errors.ts";
import type { Labware } from "./labware/labware.ts";
import type { Robot, RobotType } from "./robot.ts";

export interface Seat {
  /** The labware that stands directly on it. */
  child: Labware | undefined;
  /** The slot at the bottom of it all. */
  readonly slot: Slot | undefined;
  /** As `Labware.parent` gives it. */
  readonly asParent: Value;
  /** As the run log names it after "on". */
  readonly logName: string;
  /** As a command's `location` gives it. */
  readonly location: Params;
  /** For a module, the model that the protocol asked for. Offsets are kept by it. */
  readonly requestedModel?: string;
  /** Of a module or of labware. */
  readonly highestZ?: number;
  /** For a module, the height that pipettes clear from level 2.14, even where it is sunk into the deck. */
  readonly overallHeight?: number;
  /** The point of the deck from which this labware's corner offset counts. */
  originFor(labware: Labware): Vector;
}

const PITCH = { "OT-2": { x: 132.5, y: 90.5 }, Flex: { x: 164, y: 107 } } as const;
const STAGING_HEIGHT = 14.5;
const ROWS = "DCBA";
export const SLOT_SIZE = { x: 128, y: 86 } as const;

export class Slot implements Seat {
  child: Labware | undefined = undefined;
  module: Seat | undefined = undefined;
  readonly slot = this;
  /** "1" to "12" on an OT-2; "D1" to "A4" on a Flex. */
  readonly name: string;
  /** The OT-2's number for it. A staging slot has none. */
  readonly number: number | undefined;
  readonly coordinate: string;
  readonly isStaging: boolean;
  /** Of its front left corner. */
  readonly origin: Vector;
  readonly asParent: string;
  readonly logName: string;
  readonly location: Params;

  /** Rows count from the front and columns from the left, both from 0. */
  constructor(
    type: RobotType,
    usesEngine: boolean,
    readonly row: number,
    readonly column: number,
  ) {
    this.isStaging = column === 3;
    this.number = this.isStaging ? undefined : row * 3 + column + 1;
    this.coordinate = `${ROWS[row]}${column + 1}`;
    this.name = type === "Flex" ? this.coordinate : String(this.number);
    this.origin = { x: column * PITCH[type].x, y: row * PITCH[type].y, z: this.isStaging ? STAGING_HEIGHT : 0 };
    this.asParent = this.name;
    this.logName = usesEngine ? `slot ${this.name}` : this.name;
    this.location = this.isStaging ? { addressable_area_name: this.name } : { slot_name: this.name };
  }

  /** Whether a position on the robot, as a process or a protocol wrote it, means this slot. */
  isAt(position: number | string | undefined): boolean {
    const name = String(position ?? "").toUpperCase();
    return name === this.coordinate || name === String(this.number);
  }

  originFor(): Vector {
    return this.origin;
  }
}

/** In the order of their numbers, then the staging slots. */
export function slotsOf(type: RobotType, usesEngine: boolean): Slot[] {
  const main = Array.from({ length: 12 }, (_, at) => new Slot(type, usesEngine, Math.floor(at / 3), at % 3));
  return type === "Flex" ? [...main, ...[0, 1, 2, 3].map((row) => new Slot(type, usesEngine, row, 3))] : main;
}

/** Either robot takes either kind of name. */
export function slotNamed(robot: Robot, given: Value): Slot {
  const value = unwrap(given);
  if (typeof value !== "string" && typeof value !== "number")
    throw typeError(`a slot is given by its name or number, such as 'D1' or 1, not by a ${typeName(given)}`);
  const name = str(value).toUpperCase();
  if (/^[A-D]4$/.test(name)) robot.require("a staging slot");
  const slot = robot.slots.find((one) => one.isAt(name));
  if (!slot) {
    const choices = robot.type === "Flex" ? "A1 to D3, and the staging slots A4 to D4" : "1 to 12";
    throw valueError(`${repr(given)} is not a slot of the ${robot.type}, which has ${choices}`);
  }
  if (name === slot.coordinate) robot.require("a slot name with a letter");
  return slot;
}

export const { OFF_DECK } = apiEnum("OffDeckType", { OFF_DECK: "off-deck" });
publish({ OFF_DECK });

/** It has room for any amount of labware, so it never has a child. */
export const offDeck: Seat = {
  get child() {
    return undefined;
  },
  set child(_) {},
  slot: undefined,
  asParent: OFF_DECK,
  logName: "[off-deck]",
  location: { off_deck: true },
  originFor(labware) {
    throw refusal("LabwareNotOnDeckError", `${labware.title} is off the deck; bring it on with move_labware() first`);
  },
};
