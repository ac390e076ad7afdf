// Moves plates between a Cytomat's racks and its transfer station.
import type { Place } from "../../../lab/records.ts";
import type { DriverContext } from "../../driver.ts";
import { fault, type Session } from "../transport/session.ts";
import { Turns } from "../transport/turns.ts";
import { carryOut, idleState, takeError } from "./telegrams.ts";

type Position = Place["position"];

export interface Racks {
  first_position: 0 | 1;
  /** The slots of each rack, for a model that takes a rack and a slot. */
  racks?: number[];
}

const SECONDS = { fetch: 60, store: 120, init: 300 };
const LAST_LOCATION = 999;
const digits = (number: number, count: number): string => String(number).padStart(count, "0");

/** The position as the Cytomat writes it. A name such as `pos3` counts as its number. */
export function locationOf(position: Position, { first_position, racks }: Racks): string {
  if (position === undefined)
    throw fault("a plate in a Cytomat needs a position; list its 'positions' in the lab file");
  const number = Number(/^(?:pos(?:ition)?_?)?(\d+)$/.exec(String(position))?.[1]);
  if (Number.isNaN(number)) throw fault(`a Cytomat's positions are numbers, and not '${position}'`);
  if (number < first_position)
    throw fault("there is no position 0. If your protocols count from 0, give the driver 'first_position: 0'");
  let slot = number - first_position + 1;
  if (!racks && slot <= LAST_LOCATION) return digits(slot, 3);
  for (const [rack, slots] of (racks ?? []).entries()) {
    if (slot <= slots) return `${digits(rack + 1, 2)} ${digits(slot, 2)}`;
    slot -= slots;
  }
  throw fault(`position ${position} is beyond the last rack`);
}

/** It remembers where the plate on the transfer station came from, so that no plate is fetched twice. */
export class Handler {
  private readonly turns = new Turns();

  constructor(
    private readonly racks: Racks,
    private readonly memory: Pick<DriverContext, "recall" | "remember">,
  ) {}

  initialise(session: Session): Promise<void> {
    return this.turns.take(async () => {
      if ((await idleState(session)).hasError) await takeError(session);
      await carryOut(session, "ll:in", SECONDS.init);
    }, session.signal);
  }

  fetch(session: Session, position: Position): Promise<void> {
    return this.at(session, position, async (location, isOut) => {
      if (isOut) return;
      await carryOut(session, `mv:st ${location}`, SECONDS.fetch);
      this.memory.remember(location);
    });
  }

  /** Takes in whatever is on the transfer station. */
  takeIn(session: Session, position: Position): Promise<void> {
    return this.at(session, position, (location) => this.store(session, location));
  }

  /** Undoes `fetch`. Any other plate of the Cytomat is inside already. */
  putBack(session: Session, position: Position): Promise<void> {
    return this.at(session, position, async (location, isOut) => {
      if (isOut) await this.store(session, location);
    });
  }

  /** Whether the plate of this position was fetched, and has not been taken in since. */
  wasFetched(position: Position): boolean {
    return position !== undefined && this.memory.recall() === locationOf(position, this.racks);
  }

  private async store(session: Session, location: string): Promise<void> {
    await carryOut(session, `mv:ts ${location}`, SECONDS.store);
    this.memory.remember(null);
  }

  private at(session: Session, position: Position, move: (location: string, isOut: boolean) => Promise<void>) {
    return this.turns.take(async () => {
      const location = locationOf(position, this.racks);
      const { hasError, isStationOccupied } = await idleState(session);
      if (hasError) throw fault(`the Cytomat has an earlier fault: ${await takeError(session)}`);
      if (!isStationOccupied) this.memory.remember(null);
      await move(location, isStationOccupied && this.wasFetched(position));
    }, session.signal);
  }
}
