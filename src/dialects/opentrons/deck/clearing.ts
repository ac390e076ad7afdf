// Deleting labware and modules from the deck.
import { typeError } from "../../../python/core/index.ts";
import type { Labware } from "../labware/labware.ts";
import { Module, Modules } from "../modules/module.ts";
import type { Robot } from "../robot.ts";
import { offDeck, type Seat, type Slot } from "../seats.ts";
import { carry, checkMove } from "./move-labware.ts";

/**
 * Below level 2.14, labware that is deleted from the deck keeps its coordinates, and protocols go on using it, with a
 * person swapping the two pieces. A robot's commands allow one piece in a slot, so they have to say which.
 */
export class Swaps {
  private readonly aside = new Set<Labware>();

  setAside(labware: Labware): void {
    if (this.aside.has(labware)) return;
    this.aside.add(labware);
    this.record(labware, offDeck);
  }

  bringBack(labware: Labware): void {
    if (!this.aside.delete(labware)) return;
    for (const other of labware.robot.labware)
      if (other !== labware && other.seat === labware.seat && !other.isFixedTrash) this.setAside(other);
    this.record(labware, labware.seat);
  }

  /** The protocol's own view of the deck stays as it was. */
  private record(labware: Labware, destination: Seat): void {
    const { seat } = labware;
    const { child } = seat;
    carry(labware, { seat: destination }, "manual_move_without_pause");
    labware.putOn(seat);
    seat.child = child;
  }
}

/** `del protocol.deck[slot]`. */
export function clearSlot(robot: Robot, slot: Slot): void {
  const { child, module } = slot;
  robot.require("del deck[slot]");
  if (module instanceof Module) {
    if (robot.usesEngine) throw typeError(`only labware can be deleted from the deck, not the ${module.name}`);
    const modules = robot.part(Modules);
    modules.onDeck = modules.onDeck.filter((other) => other !== module);
    slot.module = undefined;
  }
  if (!child) return;
  if (robot.usesEngine) {
    checkMove(child, offDeck);
    carry(child, { seat: offDeck }, "manual_move_without_pause");
    return;
  }
  slot.child = undefined;
  if (!child.isFixedTrash) robot.part(Swaps).setAside(child);
}
