// What all modules share: a place on the deck, a seat for labware, and commands that name them.
import type { Vector } from "../../../lab/geometry/definition.ts";
import type { Params } from "../../../lab/records.ts";
import { PyObject, type Value } from "../../../python/core/index.ts";
import { run } from "../../run.ts";
import { numberOf } from "../arguments.ts";
import { apiType } from "../define-api.ts";
import { refusal, type VendorError } from "../errors.ts";
import { type Labware, ZERO } from "../labware/labware.ts";
import type { CommandExtras, Robot } from "../robot.ts";
import type { Seat, Slot } from "../seats.ts";
import { KINDS, type Kind, type Model } from "./models.ts";

/** On an OT-2, for labware whose definition does not say how deep it sits in the block. */
const USUAL_DEPTH_IN_THERMOCYCLER = { x: 0, y: 0, z: 10.7 };

export interface Range {
  readonly role: string;
  readonly least: number;
  readonly most: number;
  readonly unit: string;
  readonly error: VendorError;
  /** At which levels the vendor's simulator checks it, if not just from 2.14. */
  readonly checked?: "always" | "never";
  /** What the manual says that the module can reach, where that is less than the software takes. */
  readonly rated?: readonly [least: number, most: number];
}

/** Below level 2.14, this stands for the module in `Labware.parent` and on the deck. */
export class ModuleGeometry extends PyObject {
  constructor(readonly module: Module) {
    super();
  }
}

export abstract class Module extends PyObject implements Seat {
  child: Labware | undefined = undefined;
  readonly kind: Kind;
  /** In commands and messages. */
  readonly name: string;
  readonly logName: string;
  readonly location: Params;
  readonly requestedModel: string;
  readonly asParent: Value;
  /** Its own slot, and any others that it takes up. */
  footprint: readonly Slot[];

  constructor(
    readonly robot: Robot,
    readonly model: Model,
    readonly slot: Slot,
  ) {
    super();
    this.kind = model.kind;
    const name = `${KINDS[model.kind].title} in ${slot.name}`;
    const earlier = robot.part(Modules).loaded.filter((other) => other.slot === slot && other.kind === model.kind);
    this.name = earlier.length > 0 ? `${name} (${earlier.length + 1})` : name;
    this.logName = `${model.displayName} on ${slot.logName}`;
    this.location = { module: this.name };
    this.requestedModel = model.id;
    this.asParent = robot.usesEngine ? this : new ModuleGeometry(this);
    this.footprint = [slot];
  }

  get overallHeight(): number {
    return this.model.height;
  }

  /** From the slot's corner to the labware's. */
  get seatOffset(): Vector {
    const { seat, turnedSeat, earlySeat, flexSeat } = this.model;
    const { type, usesEngine } = this.robot;
    const special = type === "Flex" ? flexSeat : this.slot.column === 2 ? turnedSeat : usesEngine ? seat : earlySeat;
    const [x, y, z] = special ?? seat;
    return { x, y, z };
  }

  /** With all that stands on it. */
  get highestZ(): number {
    const { height, seat, overLabware = 0 } = this.model;
    if (!this.child) return this.robot.type === "Flex" ? height - seat[2] + this.seatOffset.z : height;
    return this.child.child ? topOf(this.child).highestZ : this.child.highestZ + overLabware;
  }

  originFor({ definition }: Labware): Vector {
    const [{ origin }, offset, { type, usesEngine }] = [this.slot, this.seatOffset, this.robot];
    const usual = this.kind === "thermocycler" && type === "OT-2" ? USUAL_DEPTH_IN_THERMOCYCLER : ZERO;
    const stated = definition.stacking.onModules.find(({ on }) => on === this.model.id)?.overlap;
    const { x, y, z } = usesEngine ? (stated ?? usual) : ZERO;
    return { x: origin.x + offset.x - x, y: origin.y + offset.y - y, z: origin.z + offset.z - z };
  }

  /** Throws if labware cannot be loaded on it as it is now. */
  checkLoading(_labware: Labware): void {}

  /** Throws if labware cannot be carried to or from it as it is now. */
  checkCarrying(_labware: Labware): void {}

  perform(action: string, params: Params, seconds: number, extras?: CommandExtras): number {
    return this.robot.perform(
      `${KINDS[this.kind].prefix}/${action}`,
      { module: this.name, ...params },
      seconds,
      extras,
    );
  }

  /** The value as a number. Where the vendor's simulator lets one outside the range through, we warn. */
  within(range: Range, value: Value): number {
    const { role, least, most, unit, error, checked, rated } = range;
    const number = numberOf(value, role);
    if (number >= least && number <= most) {
      if (rated && (number < rated[0] || number > rated[1]))
        warn(
          `the ${this.name} is made for a ${role} from ${rated[0]} to ${rated[1]} ${unit}, so it may never reach ${number} ${unit}`,
        );
      return number;
    }
    const allowed = most === Infinity ? `${least} ${unit} or more` : `from ${least} to ${most} ${unit}`;
    const message = `the ${role} of the ${this.name} must be ${allowed}, not ${number}`;
    if ((checked ? checked === "always" : this.robot.usesEngine) || !Number.isFinite(number))
      throw refusal(error, message);
    warn(message);
    return number;
  }
}

export const moduleType = apiType("ModuleContext", Module);
moduleType.members.set("_is_module", true);

export class Modules {
  /** In order, even those that were deleted from the deck. */
  readonly loaded: Module[] = [];
  onDeck: Module[] = [];
}

export function topOf(labware: Labware): Labware {
  return labware.child ? topOf(labware.child) : labware;
}

export const warn = (message: string): void => run.ledger.report("warning", "constraint", message);
