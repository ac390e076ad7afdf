// The deck's places for waste.
import "./move-labware.ts";
import { None, type Value, valueError } from "../../../python/core/index.ts";
import { defineApi } from "../define-api.ts";
import { refusal } from "../errors.ts";
import { definitionNamed } from "../labware/definitions.ts";
import { installLabware } from "../labware/load.ts";
import { contextType, type Robot } from "../robot.ts";
import { slotNamed } from "../seats.ts";
import { Disposal, disposalsOf, fixedTrashOf } from "./disposal.ts";
import { Fixtures } from "./fixtures.ts";
import { checkNeighbours } from "./rules.ts";

/** What a robot's deck has before the protocol loads anything. */
export function setUpDeck(robot: Robot): void {
  const corner = robot.slots[11];
  if (robot.has("the fixed trash as labware")) {
    const loadName = robot.type === "Flex" ? "opentrons_1_trash_3200ml_fixed" : "opentrons_1_trash_1100ml_fixed";
    disposalsOf(robot).push(installLabware(robot, definitionNamed(robot, loadName), corner));
  } else if (robot.type === "OT-2") disposalsOf(robot).push(new Disposal(robot, "bin", corner));
}

function install(disposal: Disposal): Disposal {
  const { robot, slot, kind, title } = disposal;
  robot.part(Fixtures).check(slot, kind, title);
  if (kind === "bin") checkNeighbours(robot, { item: disposal, slot });
  robot.part(Fixtures).note(slot, kind, title);
  disposalsOf(robot).push(disposal);
  return disposal;
}

function loadTrashBin(robot: Robot, location: Value): Disposal {
  if (robot.type === "OT-2")
    throw refusal("InvalidTrashBinLocationError", "an OT-2 takes no trash bin; it has protocol.fixed_trash in slot 12");
  const slot = slotNamed(robot, location);
  const message = `a trash bin cannot go in slot ${slot.name}, only in columns 1 and 3`;
  if (slot.isStaging) throw valueError(message);
  if (slot.column === 1) throw refusal("InvalidTrashBinLocationError", message);
  return install(new Disposal(robot, "bin", slot));
}

function loadWasteChute(robot: Robot): Disposal {
  if (robot.type === "OT-2") throw refusal("NotSupportedOnRobotType", "only a Flex takes a waste chute");
  return install(new Disposal(robot, "chute", slotNamed(robot, "D3")));
}

defineApi<Robot>(
  contextType,
  { "load_trash_bin(location)": loadTrashBin, "load_waste_chute()": loadWasteChute },
  {
    fixed_trash: (robot) => {
      if (robot.type === "Flex") robot.require("the Flex's fixed trash");
      return fixedTrashOf(robot) ?? None;
    },
  },
);
