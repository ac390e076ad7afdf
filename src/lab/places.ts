// Where each piece of labware is, and whether its lid is on.
import type { Ledger } from "./ledger.ts";
import type { Command, Json, Place, Resource } from "./records.ts";

/** Classes that say nothing of what a device does. */
export const GENERAL_CLASSES = ["ServiceResource", "DeviceResource", "Resource", "object"];

export interface DeviceTraits {
  /** Its class and that class's bases, most derived first. */
  readonly classes: readonly string[];
  /** A person or an arm, which deals with labware wherever that is. */
  readonly reachesAnywhere: boolean;
  /** It pipettes into, washes or seals labware, and a lid would be in the way. */
  readonly needsLidOff: boolean;
  /** Its commands stay in program order, whatever their labware. */
  readonly keepsOrder: boolean;
  /** The protocol did not declare it, so no lab need have it. */
  readonly isInvented?: boolean;
}

export class Device {
  constructor(
    readonly resource: Resource,
    readonly traits: DeviceTraits,
  ) {}

  /** Whether labware that is on `other` may be on this device: a pool stands for any device of its class. */
  includes(other: Device): boolean {
    return this === other || (this.resource.pool === true && other.traits.classes.includes(this.traits.classes[0]));
  }
}

export interface Spot {
  readonly device: Device;
  readonly position: number | string | undefined;
}

export class Labware {
  /** Unknown until the protocol says where it starts, or first uses it. */
  spot: Spot | undefined = undefined;
  lidded = false;
  isInUse = false;

  constructor(
    readonly resource: Resource,
    /** A reagent that is fetched for each step that needs it. */
    readonly isFetched: boolean,
  ) {}
}

const placeOf = ({ device, position }: Spot): Place => ({
  device: device.resource.name,
  ...(position !== undefined && { position }),
});

export function describePlace({ device, position }: Place): string {
  if (position === undefined) return device;
  return typeof position === "number" ? `${device}[${position}]` : `${device}.${position}`;
}

/** A dialect can say more than a position does, in the properties `start_place` and `end_place`. */
function inWords(words: Json | undefined, place: Place | undefined): string | undefined {
  return typeof words === "string" ? words : place && describePlace(place);
}

export const startOf = ({ properties, start }: Resource): string | undefined => inWords(properties.start_place, start);
export const endOf = ({ properties, end }: Resource): string | undefined => inWords(properties.end_place, end);

const describe = (spot: Spot): string => describePlace(placeOf(spot));

export class Places {
  private readonly starters = new Map<Device, Map<Spot["position"], Labware>>();

  constructor(private readonly ledger: Ledger) {}

  setStart(labware: Labware, spot: Spot): void {
    const message = `${labware.resource.name} has already been used, so its start position cannot be set now; move it instead`;
    if (labware.isInUse) this.ledger.report("error", "location", message);
    else this.start(labware, spot);
  }

  /** A person or an arm may have dealt with the labware before any step shows where it is. */
  private start(labware: Labware, spot: Spot): void {
    const { name } = labware.resource;
    const earlier = labware.spot && this.starters.get(labware.spot.device);
    if (earlier?.get(labware.spot?.position) === labware) earlier.delete(labware.spot?.position);
    const starters = this.starters.get(spot.device) ?? new Map<Spot["position"], Labware>();
    this.starters.set(spot.device, starters);
    const rival = starters.get(spot.position);
    if (rival)
      this.ledger.report("error", "location", `${name} and ${rival.resource.name} both start at ${describe(spot)}`);
    // Two pieces in "position 0 of any shaker" can be on two shakers.
    else if (spot.position !== undefined && !spot.device.resource.pool) starters.set(spot.position, labware);
    labware.resource.start = placeOf(spot);
    this.put(labware, spot);
  }

  /** Frees the labware's positions, the one that it started from too. */
  withdraw(labware: Labware): void {
    for (const starters of this.starters.values())
      for (const [position, starter] of starters) if (starter === labware) starters.delete(position);
    labware.spot = undefined;
  }

  setLid(labware: Labware, lidded: boolean): void {
    labware.lidded = lidded;
    labware.resource.lidded = {
      start: labware.isInUse ? (labware.resource.lidded?.start ?? lidded) : lidded,
      end: lidded,
    };
    this.ledger.noteResource(labware.resource);
  }

  /** A warning and not an error, because labs test an instrument by running it empty. */
  use(labware: Labware, device: Device, action: string): void {
    const { name } = labware.resource;
    const staysPut = device.traits.reachesAnywhere || labware.isFetched;
    if (!labware.spot && !staysPut) this.start(labware, { device, position: undefined });
    labware.isInUse = true;
    if (labware.spot && !staysPut && !device.includes(labware.spot.device)) {
      const message = `${action} runs on ${device.resource.name}, but ${name} is at ${describe(labware.spot)}; move it there first`;
      this.ledger.report("warning", "location", message);
    } else if (device.traits.needsLidOff && labware.lidded && !labware.isFetched) {
      this.ledger.report(
        "warning",
        "lid",
        `${name} has its lid on for ${action} on ${device.resource.name}; move it there with lidded=False`,
      );
    }
  }

  move(
    labware: Labware,
    source: Spot | undefined,
    target: Spot,
    lidded: boolean | undefined,
  ): NonNullable<Command["move"]> {
    if (!labware.spot && source) this.start(labware, source);
    const from = labware.spot ?? source;
    if (source && from) {
      const positionsDiffer =
        source.position !== undefined && from.position !== undefined && source.position !== from.position;
      if (positionsDiffer || !source.device.includes(from.device)) {
        this.ledger.report(
          "error",
          "location",
          `${labware.resource.name} cannot be moved from ${describe(source)}: it is at ${describe(from)}`,
        );
      }
    }
    const changesLid = lidded !== undefined && lidded !== labware.lidded;
    labware.isInUse = true;
    if (changesLid) this.setLid(labware, lidded);
    this.put(labware, target);
    return {
      ...(from && { from: placeOf(from) }),
      to: placeOf(target),
      ...(changesLid && { lid: lidded ? "on" : "off" }),
    };
  }

  private put(labware: Labware, spot: Spot): void {
    labware.spot = spot;
    labware.resource.end = placeOf(spot);
    this.ledger.noteResource(labware.resource);
  }
}
