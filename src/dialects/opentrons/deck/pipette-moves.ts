// Where a pipette may go, with the deck as it is now.
import { pyError } from "../../../python/core/index.ts";
import { refusal } from "../errors.ts";
import { Labware } from "../labware/labware.ts";
import { AbsorbanceReader } from "../modules/absorbance-reader.ts";
import { HeaterShaker } from "../modules/heater-shaker.ts";
import { Modules, warn } from "../modules/module.ts";
import { Thermocycler } from "../modules/thermocycler.ts";
import type { Robot } from "../robot.ts";
import type { Slot } from "../seats.ts";
import { Swaps } from "./clearing.ts";
import { checkClearance, type PartialLayout } from "./collisions.ts";
import type { Disposal } from "./disposal.ts";
import { isBeside, isInLine } from "./neighbours.ts";

export interface PipetteMove {
  /** The pipette's own, however many are in use. */
  readonly channels: number;
  /** A slot is given by its name. Undefined is a bare point. */
  readonly to: Labware | Disposal | string | undefined;
  /** Only where some nozzles are idle, and the move is to a well. */
  readonly partial?: PartialLayout | undefined;
}

function objectionOfShaker(shaker: HeaterShaker, slot: Slot, { channels, to }: PipetteMove): string | undefined {
  const [isOn, beside, inLine] = [slot === shaker.slot, isBeside(slot, shaker.slot), isInLine(slot, shaker.slot)];
  if (!isOn && !beside && !inLine) return undefined;
  if (shaker.rpm !== undefined) return `the ${shaker.name} is shaking; call deactivate_shaker() first`;
  const { latchFault, robot } = shaker;
  if (latchFault && (isOn || (beside && robot.type === "OT-2"))) return latchFault;
  if (channels === 1 || robot.type === "Flex" || isOn) return undefined;
  if (beside) return `an 8-channel pipette would hit the ${shaker.name} beside it`;
  if (to instanceof Labware && to.isTipRack) return undefined;
  const fault = `in front of or behind the ${shaker.name}, an 8-channel pipette can only go to a tip rack`;
  // From level 2.14, the vendor checks this only while the latch is closed.
  if (!(robot.usesEngine && latchFault)) return fault;
  warn(fault);
  return undefined;
}

function checkAccess(labware: Labware): void {
  const { slot, child, title, base } = labware;
  const cannot = `the pipette cannot reach ${title}`;
  if (!slot)
    throw refusal("LabwareNotOnDeckError", `${cannot}, which is off the deck; bring it on with move_labware()`);
  if (slot.isStaging)
    throw refusal(
      "LocationNotAccessibleByPipetteError",
      `${cannot} in staging slot ${slot.name}; move it to columns 1 to 3 first`,
    );
  if (child) throw refusal("LabwareIsInStackError", `${cannot}, because ${child.title} is on it`);
  if (base instanceof AbsorbanceReader && base.lidFault) warn(`${cannot}: ${base.lidFault}`);
  if (!(base instanceof Thermocycler && base.lidFault)) return;
  const message = `${cannot}: ${base.lidFault}`;
  throw labware.robot.usesEngine ? refusal("ThermocyclerNotOpenError", message) : pyError("RuntimeError", message);
}

/** Call before each move of a pipette. */
export function checkPipetteMove(robot: Robot, move: PipetteMove): void {
  const { to, partial, channels } = move;
  // From level 2.14, the vendor checks nothing on the way to a point that is in no well.
  const slot = typeof to !== "string" ? to?.slot : robot.usesEngine ? undefined : robot.slots[Number(to) - 1];
  if (to instanceof Labware) {
    if (partial && slot && !slot.isStaging) checkClearance(to, slot, channels, partial);
    checkAccess(to);
    if (!robot.usesEngine) robot.part(Swaps).bringBack(to);
  }
  if (!slot) return;
  for (const module of robot.part(Modules).loaded) {
    const fault = module instanceof HeaterShaker ? objectionOfShaker(module, slot, move) : undefined;
    if (fault)
      throw refusal(
        "PipetteMovementRestrictedByHeaterShakerError",
        `the pipette cannot go to slot ${slot.name}: ${fault}`,
      );
  }
}
