// Putting new labware on the deck.
import type { Labware as Piece } from "../../../lab/places.ts";
import type { Params, Resource } from "../../../lab/records.ts";
import { charge, reserve, type Value, valueError } from "../../../python/core/index.ts";
import { run } from "../../run.ts";
import { textIfGiven } from "../arguments.ts";
import { checkPlacement } from "../deck/rules.ts";
import { refusal } from "../errors.ts";
import type { Robot } from "../robot.ts";
import type { Seat } from "../seats.ts";
import type { Found } from "./definitions.ts";
import { Labware } from "./labware.ts";
import { checkStacking } from "./stacking.ts";

const BYTES_PER_WELL = 400;

/** Its label, or else its load name; with the slot, and then a number, if that is taken. */
function freeName({ label, definition, slot }: Labware): string {
  const stem = label || definition.loadName;
  if (!run.lab.hasName(stem)) return stem;
  const placed = slot ? `${stem} in ${slot.name}` : stem;
  let name = placed;
  for (let number = 2; run.lab.hasName(name); number++) name = `${placed} (${number})`;
  return name;
}

/** The pieces that protocols have loaded. Any other piece on a robot belongs to a process. */
const loaded = new Set<Piece>();

/** What a process has put in the labware's slot, unless this protocol has it already. */
function handedOver({ robot, slot, isAdapter }: Labware): Piece | undefined {
  const isWaiting = (piece: Piece): boolean =>
    !loaded.has(piece) &&
    slot?.isAt(piece.spot?.position) === true &&
    !robot.labware.some((one) => one.piece === piece);
  return isAdapter ? undefined : run.lab.labwareOn(robot.device).find(isWaiting);
}

function newPiece(labware: Labware): Piece {
  const resource: Resource = {
    name: freeName(labware),
    kind: "labware",
    class: "Labware",
    at: run.location(),
    properties: {},
  };
  const spot = labware.robot.spotOf(labware);
  const isEarlier = ({ resource: { start } }: Piece): boolean =>
    start?.device === spot.device.resource.name && start.position === spot.position;
  const piece = run.lab.addLabware(resource, false);
  // Labware that takes the place of other labware is put there during the run.
  run.lab.places.setStart(piece, [...loaded].some(isEarlier) ? { ...spot, position: undefined } : spot);
  loaded.add(piece);
  return piece;
}

function declare(labware: Labware, { custom }: Found): void {
  const { definition, uri } = labware;
  const { liquids } = run.lab;
  charge(loaded.size);
  const piece = handedOver(labware) ?? newPiece(labware);
  const { resource } = piece;
  const known = liquids.wellsOf.get(piece);
  if (known && known.definition?.loadName !== definition.loadName) {
    const actual = known.definition?.loadName ?? "other labware";
    throw valueError(
      `the protocol loads ${definition.loadName} in slot ${labware.slot?.name}, but ${resource.name} is there, which is ${actual}`,
    );
  }
  Object.assign(resource.properties, { uri }, custom !== undefined && { definition: custom });
  run.ledger.noteResource(resource);
  labware.piece = piece;
  labware.onBench = known ?? liquids.bench.addLabware(resource.name, definition);
  labware.onBench.hasLid = false;
  liquids.wellsOf.set(piece, labware.onBench);
  liquids.noteByHand();
}

/** For what is part of the robot, such as the fixed trash: no rule is checked and no command made. */
export function installLabware(robot: Robot, found: Found, seat: Seat, label?: string): Labware {
  reserve(found.definition.wells.length * BYTES_PER_WELL);
  return settle(new Labware(robot, found.definition, found.parameters, label, seat), found);
}

function settle(labware: Labware, found: Found): Labware {
  declare(labware, found);
  labware.putOn(labware.seat);
  labware.robot.labware.push(labware);
  return labware;
}

export function loadLabware(robot: Robot, found: Found, seat: Seat, label?: Value, asAdapter = false): Labware {
  const { definition, parameters } = found;
  reserve(definition.wells.length * BYTES_PER_WELL);
  const labware = new Labware(robot, definition, parameters, textIfGiven(label), seat);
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
