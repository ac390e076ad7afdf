// Putting new labware on the deck.
import type { Params } from "../../../lab/records.ts";
import { reserve, type Value } from "../../../python/core/index.ts";
import { isAbsent, textIfGiven } from "../arguments.ts";
import { checkPlacement } from "../deck/rules.ts";
import { refusal } from "../errors.ts";
import type { Robot } from "../robot.ts";
import type { Seat } from "../seats.ts";
import { definitionNamed, type Found } from "./definitions.ts";
import { Labware } from "./labware.ts";
import { declare } from "./pieces.ts";
import { checkStacking } from "./stacking.ts";

const BYTES_PER_WELL = 400;

/** For what is part of the robot, such as the fixed trash: no rule is checked and no command made. */
export function installLabware(robot: Robot, found: Found, seat: Seat, label?: string): Labware {
  return settle(newLabware(robot, found, seat, label), found);
}

function newLabware(robot: Robot, { definition, parameters }: Found, seat: Seat, label: string | undefined): Labware {
  reserve(definition.wells.length * BYTES_PER_WELL);
  return new Labware(robot, definition, parameters, label, seat);
}

function settle(labware: Labware, found: Found): Labware {
  declare(labware, found);
  labware.putOn(labware.seat);
  labware.robot.labware.push(labware);
  return labware;
}

export function loadLabware(robot: Robot, found: Found, seat: Seat, label?: Value, asAdapter = false): Labware {
  const { definition } = found;
  const labware = newLabware(robot, found, seat, textIfGiven(label));
  if (seat instanceof Labware) checkStacking(labware, seat);
  if (asAdapter && !labware.isAdapter)
    throw refusal("LabwareDefinitionIsNotAdapterError", `${labware.title} is not an adapter; use load_labware()`);
  if (!asAdapter && robot.usesEngine && !definition.roles.includes("labware")) {
    const advice = labware.isAdapter ? "; use load_adapter()" : "";
    throw refusal("LabwareDefinitionIsNotLabwareError", `${labware.title} is not ordinary labware${advice}`);
  }
  checkPlacement(labware, seat);
  settle(labware, found);
  const { loadName, namespace, version } = definition;
  const params: Params = { load_name: loadName, namespace, version, location: seat.location };
  if (labware.label) params.display_name = labware.label;
  robot.perform("load_labware", params, 0, { labware: [labware] });
  return labware;
}

export const loadAdapter = (robot: Robot, found: Found, seat: Seat): Labware =>
  loadLabware(robot, found, seat, undefined, true);

/** The seat itself; or, if the protocol has named an adapter, that adapter, loaded on the seat. */
export function withAdapter(robot: Robot, seat: Seat, adapter?: Value, namespace?: Value): Seat {
  if (isAbsent(adapter)) return seat;
  robot.require("loading labware on an adapter");
  return loadAdapter(robot, definitionNamed(robot, adapter, namespace), seat);
}
