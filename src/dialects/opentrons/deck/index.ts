import { definitionNamed } from "../labware/definitions.ts";
import { installLabware } from "../labware/load.ts";
import type { Robot } from "../robot.ts";

/** What a robot's deck has before the protocol loads anything. */
export function setUpDeck(robot: Robot): void {
  if (!robot.has("the fixed trash as labware")) return;
  const loadName = robot.type === "Flex" ? "opentrons_1_trash_3200ml_fixed" : "opentrons_1_trash_1100ml_fixed";
  installLabware(robot, definitionNamed(robot, loadName), robot.slots[11]);
}
