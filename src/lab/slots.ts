// Finds two pieces of labware that need one slot in every order of the commands. Any lesser rivalry is the plan's to settle.
import type { Origin } from "../common/diagnostic.ts";
import type { Ledger } from "./ledger.ts";
import { type Device, describePlace, type Labware, type Spot } from "./places.ts";

interface Stay {
  readonly labware: Labware;
  readonly slot: string;
  /** Absent for labware that starts there. */
  readonly arrival: number | undefined;
  departure?: number;
}

export class Slots {
  private readonly occupants = new Map<Device, Map<Spot["position"], Stay[]>>();
  private readonly stays = new Map<Labware, Stay>();
  /** Stays that overlap in program order, with the place that made the second. */
  private readonly rivals: { first: Stay; second: Stay; origin: Origin }[] = [];

  constructor(
    private readonly ledger: Ledger,
    private readonly waitsFor: (later: number, earlier: number) => boolean,
  ) {}

  /** Call when labware has been given its start, and after each command that moves it. */
  note(labware: Labware, arrival?: number): void {
    const previous = this.stays.get(labware);
    if (previous) previous.departure ??= arrival;
    const { device, position } = labware.spot ?? {};
    if (!device || position === undefined || device.resource.pool) return;
    const slots = this.occupants.get(device) ?? new Map<Spot["position"], Stay[]>();
    const present = (slots.get(position) ?? []).filter((stay) => stay.departure === undefined && stay.labware.spot);
    const stay = { labware, arrival, slot: describePlace({ device: device.resource.name, position }) };
    if (arrival !== undefined)
      for (const first of present) this.rivals.push({ first, second: stay, origin: this.ledger.supervisor.origin() });
    // The oldest and the newest are enough to show a clash, and keep the cost linear.
    this.occupants.set(device, slots.set(position, [...present.slice(0, 1), stay]));
    this.stays.set(labware, stay);
  }

  reportClashes(): void {
    const canPrecede = ({ departure }: Stay, { arrival }: Stay): boolean =>
      departure !== undefined && arrival !== undefined && !this.waitsFor(departure, arrival);
    for (const { first, second, origin } of this.rivals.splice(0)) {
      if (canPrecede(first, second) || canPrecede(second, first)) continue;
      const reason = first.departure === undefined ? "and is never taken away" : "and cannot leave until later";
      const message = `slot clash: ${second.labware.resource.name} is sent to ${second.slot}, but ${first.labware.resource.name} is there ${reason}`;
      this.ledger.report("error", "location", message, origin);
    }
  }
}
