// Which piece of the lab model a protocol's labware is: a new one, or one that already stands in its slot.
import type { Labware as Piece } from "../../../lab/places.ts";
import type { Resource } from "../../../lab/records.ts";
import { charge, valueError } from "../../../python/core/index.ts";
import { run } from "../../run.ts";
import type { Found } from "./definitions.ts";
import type { Labware } from "./labware.ts";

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

/** What a process, or a protocol that it ran before, has put in the labware's slot, unless this protocol has it already. */
function handedOver({ robot, slot, isAdapter }: Labware): Piece | undefined {
  const isWaiting = (piece: Piece): boolean =>
    (robot.isInProcess || !loaded.has(piece)) &&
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
    properties: { start_place: labware.place },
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

/** The drawing of the deck has room for one piece in a slot. Any other is drawn beside the deck. */
function addToDrawing({ slot, onBench, wells }: Labware): void {
  if (!slot || wells.length === 0) return;
  const { x, y } = slot.origin;
  if (!run.lab.liquids.bench.labware.some(({ corner }) => corner?.x === x && corner.y === y)) onBench.corner = { x, y };
}

export function declare(labware: Labware, { custom }: Found): void {
  const { definition, uri } = labware;
  const { liquids } = run.lab;
  charge(loaded.size);
  const waiting = handedOver(labware);
  const piece = waiting ?? newPiece(labware);
  labware.isLeftOver = waiting !== undefined && loaded.has(waiting);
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
  addToDrawing(labware);
  liquids.wellsOf.set(piece, labware.onBench);
  liquids.noteByHand();
}
