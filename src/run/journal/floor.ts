// Where the labware is now, and what each device is doing. A piece on the move takes up both of its places.
import type { Place } from "../../lab/records.ts";
import type { Booking } from "../events.ts";

class Site {
  readonly working = new Set<Booking>();
  /** Moves that are bringing labware here, or taking it away. */
  readonly traffic = new Set<Booking>();
  readonly pieces = new Set<string>();
  readonly positions = new Map<string, string>();
  /** How often each piece has left, and those whose latest move was from here. */
  readonly departures = new Map<string, number>();
  readonly leavers = new Set<string>();
}

export class Floor {
  private readonly sites = new Map<string, Site>();
  private readonly places = new Map<string, Place>();
  /** The start that the protocol gave each piece. */
  private readonly declared = new Map<string, string>();
  private readonly turns = new Map<string, number>();
  private readonly origins = new Map<string, Site>();
  /** A person holds these, and makes their next move. */
  private readonly aside = new Set<string>();

  site(device: string): Site {
    const site = this.sites.get(device) ?? new Site();
    this.sites.set(device, site);
    return site;
  }

  /** For a piece on the move, where it is going. */
  placeOf(labware: string): Place | undefined {
    return this.places.get(labware);
  }

  /** The steps that have been sent for a piece. */
  turnsOf(labware: string): number {
    return this.turns.get(labware) ?? 0;
  }

  isAside(labware: string): boolean {
    return this.aside.has(labware);
  }

  /** Until its first step, a piece's start may change with a decision. */
  isSettled(labware: string, start: Place | undefined): boolean {
    return this.turns.has(labware) || this.aside.has(labware) || this.declared.get(labware) === JSON.stringify(start);
  }

  hasRoom(labware: readonly string[], targets: readonly Place[], capacityOf: (device: string) => number): boolean {
    return targets.every(({ device, position }, index) => {
      const { pieces, positions } = this.site(device);
      const occupant = position === undefined ? undefined : positions.get(String(position));
      const newcomers = labware.filter((piece, at) => targets[at].device === device && !pieces.has(piece));
      return (occupant ?? labware[index]) === labware[index] && pieces.size + newcomers.length <= capacityOf(device);
    });
  }

  declare(labware: string, place: Place, declared: Place): void {
    this.vacate(labware, this.places.get(labware));
    this.occupy(labware, place);
    this.declared.set(labware, JSON.stringify(declared));
  }

  setAside(labware: string): void {
    this.vacate(labware, this.places.get(labware));
    this.places.delete(labware);
    this.aside.add(labware);
  }

  begin(booking: Booking): void {
    const { order, device, to = [] } = booking;
    const from = booking.to ? booking.from : [];
    this.site(device).working.add(booking);
    for (const piece of new Set(order.labware)) this.turns.set(piece, this.turnsOf(piece) + 1);
    for (const [index, place] of from.entries()) if (place) this.depart(order.labware[index], this.site(place.device));
    for (const [index, place] of to.entries()) this.occupy(order.labware[index], place);
    for (const place of [...from, ...to]) if (place) this.site(place.device).traffic.add(booking);
  }

  finish(booking: Booking): void {
    const { order, device, to = [] } = booking;
    const from = booking.to ? booking.from : [];
    this.site(device).working.delete(booking);
    for (const place of [...from, ...to]) if (place) this.site(place.device).traffic.delete(booking);
    for (const [index, place] of to.entries()) {
      this.vacate(order.labware[index], from[index]);
      this.occupy(order.labware[index], place);
      this.aside.delete(order.labware[index]);
    }
  }

  private depart(labware: string, site: Site): void {
    this.origins.get(labware)?.leavers.delete(labware);
    this.origins.set(labware, site);
    site.leavers.add(labware);
    site.departures.set(labware, (site.departures.get(labware) ?? 0) + 1);
  }

  private occupy(labware: string, place: Place): void {
    const { pieces, positions } = this.site(place.device);
    pieces.add(labware);
    if (place.position !== undefined) positions.set(String(place.position), labware);
    this.places.set(labware, place);
  }

  private vacate(labware: string, place: Place | null | undefined): void {
    if (!place) return;
    const { pieces, positions } = this.site(place.device);
    pieces.delete(labware);
    if (positions.get(String(place.position)) === labware) positions.delete(String(place.position));
  }
}
