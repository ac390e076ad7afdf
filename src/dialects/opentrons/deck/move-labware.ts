// Moving labware, by hand or with the gripper.
import type { Params } from "../../../lab/records.ts";
import {
  floatValue,
  isTrue,
  PyDict,
  str,
  typeError,
  typeName,
  unwrap,
  type Value,
  valueError,
} from "../../../python/core/index.ts";
import { resolved } from "../arguments.ts";
import { action, defineApi } from "../define-api.ts";
import { refusal } from "../errors.ts";
import { Labware } from "../labware/labware.ts";
import { checkStacking } from "../labware/stacking.ts";
import { Module } from "../modules/module.ts";
import { contextType, type Robot } from "../robot.ts";
import { OFF_DECK, offDeck, type Seat, slotNamed } from "../seats.ts";
import { Disposal } from "./disposal.ts";
import { checkRoom, noteArrival } from "./rules.ts";

/** By the robot's names for the ways of moving. */
const SECONDS = { using_gripper: 20, manual_move_with_pause: 30, manual_move_without_pause: 0 };
type Strategy = keyof typeof SECONDS;

/** Heights of the gripper's jaws and the pipette's nozzles while labware travels. */
const RAISED = { jaws: 166.125, nozzles: 248 };

/** The 96-channel pipette cannot rise out of the gripper's way, so its tips can strike what is carried. */
export class WidePipette {
  tipLength: () => number = () => 0;
}

interface Destination {
  readonly seat: Seat;
  /** In the run log. */
  readonly text: string;
  readonly isChute?: true;
}

function destinationOf(robot: Robot, given: Value): Destination {
  if (given instanceof Labware) return { seat: given, text: given.name };
  if (given instanceof Module) return { seat: given, text: str(given) };
  if (given === OFF_DECK) return { seat: offDeck, text: "off-deck" };
  if (!(given instanceof Disposal)) return { seat: slotNamed(robot, given), text: `slot ${str(given)}` };
  if (given.kind === "chute") return { seat: offDeck, text: given.text, isChute: true };
  throw typeError("labware cannot be moved into a trash bin; use the waste chute, or OFF_DECK");
}

function offsetParams(name: string, given: Value | undefined): Params {
  if (given === undefined || !isTrue(given)) return {};
  const offset = unwrap(given);
  const [x, y, z] = ["x", "y", "z"].map((axis) => {
    const value = offset instanceof PyDict ? offset.get(axis) : undefined;
    const number = value === undefined ? undefined : floatValue(resolved(value));
    if (number !== undefined && Number.isFinite(number)) return number;
    throw typeError(`${name} must be a dict with a number for each axis, such as {'x': 0, 'y': 0, 'z': 1.5}`);
  });
  return { [name]: { x, y, z } };
}

const cannotMove = ({ title }: Labware, reason: string) =>
  refusal("LabwareMovementNotAllowedError", `${title} cannot be moved${reason}`);

function checkGrip(labware: Labware, { seat, isChute }: Destination): void {
  const { robot, definition } = labware;
  if (robot.type === "OT-2") throw refusal("NotSupportedOnRobotType", "an OT-2 has no gripper; leave out use_gripper");
  robot.requireHomed();
  const refuse = (reason: string) => cannotMove(labware, ` with the gripper: ${reason}`);
  if (definition.quirks.includes("gripperIncompatible"))
    throw refuse("its definition rules that out. If it includes an adapter, load the two separately");
  if (labware.isAdapter) throw refuse("adapters are moved by hand");
  if (!labware.slot || !(seat.slot || isChute)) throw refuse("it cannot reach off the deck");
  const tipLength = robot.part(WidePipette).tipLength();
  const aboveJaws = definition.size.z - (definition.gripper.height ?? definition.size.z / 2);
  if (tipLength > 0 && RAISED.nozzles - tipLength < RAISED.jaws + aboveJaws)
    throw refuse("it would strike the tips of the 96-channel pipette. Drop them first");
}

export function checkMove(labware: Labware, seat: Seat): void {
  if (labware.isFixedTrash) throw cannotMove(labware, ": it is the fixed trash");
  checkRoom(labware, seat);
  if (labware.child)
    throw refusal("LabwareIsInStackError", `${labware.title} cannot be moved while ${labware.child.title} is on it`);
  if (seat instanceof Labware) checkStacking(labware, seat);
  if (seat === labware) throw cannotMove(labware, " onto itself");
  for (const end of [labware.base, seat instanceof Labware ? seat.base : seat])
    if (end instanceof Module) end.checkCarrying(labware);
}

export function carry(
  labware: Labware,
  { seat, isChute }: Omit<Destination, "text">,
  strategy: Strategy,
  more: Params = {},
): void {
  const new_location = isChute ? { addressable_area_name: "gripperWasteChute" } : seat.location;
  labware.putOn(seat);
  noteArrival(labware, seat);
  const extras = { labware: [labware], isMove: true };
  labware.robot.perform("move_labware", { new_location, strategy, ...more }, SECONDS[strategy], extras);
}

function moveLabware(robot: Robot, ...[labware, to, useGripper = false, pickUp, drop]: Value[]): void {
  if (!(labware instanceof Labware)) throw valueError(`move_labware() moves labware, not a ${typeName(labware)}`);
  const [destination, usesGripper] = [destinationOf(robot, to), isTrue(useGripper)];
  const offsets = { ...offsetParams("pick_up_offset", pickUp), ...offsetParams("drop_offset", drop) };
  robot.log(`Moving ${labware.name} to ${destination.text}${usesGripper ? " with gripper" : ""}`);
  checkMove(labware, destination.seat);
  if (usesGripper) {
    checkGrip(labware, destination);
    robot.forgetLocation();
  }
  carry(labware, destination, usesGripper ? "using_gripper" : "manual_move_with_pause", offsets);
}

defineApi<Robot>(contextType, {
  "move_labware(labware, new_location, use_gripper?, pick_up_offset?, drop_offset?)": action(moveLabware),
});
