// What may stand where.
import { pyError } from "../../../python/core/index.ts";
import { refusal } from "../errors.ts";
import { Labware } from "../labware/labware.ts";
import { Module, Modules } from "../modules/module.ts";
import type { Robot } from "../robot.ts";
import { type Seat, Slot } from "../seats.ts";
import { Disposal, disposalsOf } from "./disposal.ts";
import { Fixtures } from "./fixtures.ts";
import { isBeside, isInLine } from "./neighbours.ts";

/** In mm. The pipette's body sweeps the slots beside an OT-2's Heater-Shaker. */
const TALLEST_BESIDE_SHAKER = 53;
const RACKS_THAT_CLEAR_IT = /^opentrons\/opentrons_96_(filtertiprack_(10|20|200)|tiprack_(10|20|300))ul\/1$/;

/** Something that stands directly in a slot. */
interface Standing {
  readonly item: Labware | Module | Disposal;
  readonly slot: Slot;
}

const titleOf = ({ item }: Standing): string => (item instanceof Module ? `the ${item.model.displayName}` : item.title);

/** Why `ruler` keeps `other` out, if it does. */
function objection(robot: Robot, ruler: Standing, other: Standing): string | undefined {
  const [{ item, slot }, isFlex] = [ruler, robot.type === "Flex"];
  // Below level 2.14, a protocol may load its own trash over the fixed one.
  if (slot === other.slot) return robot.usesEngine || slot.number !== 12 ? "a slot holds one thing" : undefined;
  const isTrash = item instanceof Disposal || (item instanceof Labware && item.isFixedTrash);
  const isShaker = other.item instanceof Module && other.item.kind === "heaterShaker";
  if (!isFlex && isTrash && isShaker && isInLine(slot, other.slot) && other.slot.row < slot.row)
    return "a Heater-Shaker in front of the trash would block the way to it";
  if (!(item instanceof Module)) return undefined;
  if (item.footprint.includes(other.slot))
    return `the Thermocycler covers slots ${item.footprint.map(({ name }) => name).join(", ")}`;
  if (isFlex)
    return other.slot.isStaging && isBeside(slot, other.slot) && item.kind !== "magneticBlock"
      ? "the module takes up the staging slot beside it"
      : undefined;
  return item.kind === "heaterShaker" ? objectionOfShaker(slot, other) : undefined;
}

function objectionOfShaker(shaker: Slot, { item, slot }: Standing): string | undefined {
  if (item instanceof Module)
    return isBeside(shaker, slot) || isInLine(shaker, slot) ? "no module may be next to a Heater-Shaker" : undefined;
  if (!isBeside(shaker, slot) || (item instanceof Labware && RACKS_THAT_CLEAR_IT.test(item.uri))) return undefined;
  const height = item instanceof Labware ? item.definition.cornerOffset.z + item.definition.size.z : item.height;
  if (height < TALLEST_BESIDE_SHAKER) return undefined;
  return `what is left or right of a Heater-Shaker must be lower than ${TALLEST_BESIDE_SHAKER} mm, not ${height} mm`;
}

function standingOn(robot: Robot): Standing[] {
  const bins = disposalsOf(robot).filter((one) => one instanceof Disposal && one.kind === "bin") as Disposal[];
  return [
    ...robot.slots.flatMap((slot) => (slot.child ? { item: slot.child, slot } : [])),
    ...[...robot.part(Modules).onDeck, ...bins].map((item) => ({ item, slot: item.slot })),
  ];
}

export function checkNeighbours(robot: Robot, newcomer: Standing): void {
  for (const other of standingOn(robot)) {
    if (other.item === newcomer.item) continue;
    const reason = objection(robot, other, newcomer) ?? objection(robot, newcomer, other);
    if (reason)
      throw refusal(
        "DeckConflictError",
        `${titleOf(newcomer)} cannot go in slot ${newcomer.slot.name}, with ${titleOf(other)} in slot ${other.slot.name}: ${reason}`,
      );
  }
}

/** Below level 2.14, a slot that is taken is one more conflict between neighbours. */
function checkVacant(robot: Robot, title: string, seat: Seat, newcomer?: Labware): void {
  const module = seat instanceof Slot && seat.module?.slot === seat ? (seat.module as Module) : undefined;
  if (!seat.child && !module) return;
  const fault = seat.child
    ? `${seat.child === newcomer ? "it is already" : `${seat.child.title} is`} there`
    : `the ${module?.model.displayName} is there. To put labware on a module, use the module in place of the slot`;
  const where =
    seat instanceof Module
      ? `on the ${seat.name}`
      : seat instanceof Labware
        ? `on ${seat.title}`
        : `in slot ${seat.slot?.name}`;
  const message = `${title} cannot go ${where}: ${fault}`;
  if (robot.usesEngine) throw refusal("LocationIsOccupiedError", message);
  if (seat instanceof Module) throw pyError("RuntimeError", message);
}

/** For loading and moving alike. */
export function checkRoom(labware: Labware, seat: Seat): void {
  const { robot, title } = labware;
  if (seat instanceof Slot) robot.part(Fixtures).check(seat, seat.isStaging ? "staging" : "slot", title);
  checkVacant(robot, title, seat, labware);
  if (seat instanceof Slot) checkNeighbours(robot, { item: labware, slot: seat });
}

export function noteArrival({ robot, title }: Labware, seat: Seat): void {
  if (seat instanceof Slot) robot.part(Fixtures).note(seat, seat.isStaging ? "staging" : "slot", title);
}

/** Called before labware is loaded. It is not on the seat yet, though its `seat`, `slot` and `highestZ` say so. */
export function checkPlacement(labware: Labware, seat: Seat): void {
  const isFlexTrash = labware.definition.loadName === "opentrons_1_trash_3200ml_fixed";
  if (isFlexTrash && labware.robot.usesEngine && seat instanceof Slot && seat.column < 2)
    throw refusal("LabwareIsNotAllowedInLocationError", `${labware.title} fits only in the right-hand column`);
  checkRoom(labware, seat);
  if (seat instanceof Module) seat.checkLoading(labware);
  noteArrival(labware, seat);
}

export function checkModulePlacement(module: Module): void {
  const { robot, slot, kind } = module;
  const title = titleOf({ item: module, slot });
  robot.part(Fixtures).check(slot, kind === "magneticBlock" ? kind : "module", title);
  checkVacant(robot, title, slot);
  checkNeighbours(robot, { item: module, slot });
  // The vendor's simulator remembers a module's place as an ordinary slot.
  robot.part(Fixtures).note(slot, "slot", title);
}
