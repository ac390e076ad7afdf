// What may stand where.
import { refusal } from "../errors.ts";
import type { Labware } from "../labware/labware.ts";
import type { Seat } from "../seats.ts";

/** Called before labware is loaded. It is not on the seat yet, though its `seat`, `slot` and `highestZ` say so. */
export function checkPlacement(labware: Labware, seat: Seat): void {
  if (!seat.child) return;
  const message = `${labware.title} cannot go on ${seat.logName}: ${seat.child.title} is there`;
  throw refusal(labware.robot.usesEngine ? "LocationIsOccupiedError" : "DeckConflictError", message);
}
