// Which later commands wait for the readings of a decision.
import type { Device, Labware } from "./places.ts";
import type { Resource } from "./records.ts";

/** A command without labware (`init`, `set_temperature`, `open_door`) changes the device for all labware. */
export const isTurningPoint = (device: Device, labware: readonly Labware[]): boolean =>
  labware.length === 0 || (device.traits.keepsOrder && !device.resource.pool);

/** All that the commands on any side of a decision touch. */
export class Footprint {
  readonly labware = new Set<Labware>();
  /** The devices that they run on, enter or leave. */
  readonly visited = new Set<Resource>();
  /** The devices of which one of them is a turning point. */
  readonly turned = new Set<Resource>();

  add(device: Device, labware: readonly Labware[], visited: readonly Device[]): void {
    for (const piece of labware) this.labware.add(piece);
    for (const { resource } of [device, ...visited]) this.visited.add(resource);
    if (isTurningPoint(device, labware)) this.turned.add(device.resource);
  }
}

/** Beyond this many, one command waits for them all and the others wait for it, so that lists stay short. */
const MOST_AT_A_GATE = 32;

/** Commands that must all be waited for, by many that need not wait for each other. */
class Gate {
  /** With each, the last command that did not have to wait for it. In rising order of that. */
  private readonly awaited = new Map<number, number>();

  /** `passed` collects the commands that come through. Without it, all do. */
  constructor(private readonly passed?: Set<number>) {}

  add(reading: number, follows: number): void {
    if (this.passed?.has(reading) ?? true)
      for (const [earlier, itsFollows] of this.awaited) {
        if (itsFollows >= reading) break;
        this.awaited.delete(earlier);
      }
    if (!this.awaited.has(reading)) this.awaited.set(reading, follows);
  }

  /** Adds to `after` what waiting for that does not yet ensure. */
  pass(id: number, after: number[]): void {
    if (this.awaited.size === 0) return;
    const newest = after.reduce((most, one) => (one > most && (this.passed?.has(one) ?? true) ? one : most), 0);
    for (const [earlier, follows] of this.awaited) if (follows >= newest) after.push(earlier);
    this.passed?.add(id);
    if (this.awaited.size <= MOST_AT_A_GATE) return;
    this.awaited.clear();
    this.awaited.set(id, id - 1);
  }
}

export class Holds {
  /** Only the next command on the labware, or the next turning point of the device, is told: later ones wait for it. */
  private readonly onNext = new Map<Labware | Resource, Set<number>>();
  private readonly atDevices = new Map<Resource, Gate>();
  private readonly everywhere = new Gate();
  private readonly confined = new Set<number>();
  private lastId = 0;

  hold(readings: readonly number[], { labware, visited, turned }: Footprint): void {
    for (const reading of readings) {
      for (const subject of [...labware, ...visited]) {
        this.onNext.set(subject, (this.onNext.get(subject) ?? new Set<number>()).add(reading));
        this.confined.add(reading);
      }
      for (const device of turned) {
        const gate = this.atDevices.get(device) ?? new Gate(new Set());
        this.atDevices.set(device, gate);
        gate.add(reading, this.lastId);
      }
    }
  }

  holdEverything(readings: Iterable<number>): void {
    for (const reading of readings) this.everywhere.add(reading, this.lastId);
  }

  /** For when the footprints so far may no longer tell what their decisions touch. */
  widenAll(): void {
    this.holdEverything(this.confined);
    this.confined.clear();
  }

  /** Adds to `after` the readings that command `id` must wait for. `turned` is the device whose turning point it is. */
  apply(
    id: number,
    labware: readonly Labware[],
    involved: Iterable<Resource>,
    turned: Resource | undefined,
    after: number[],
  ): void {
    this.lastId = id;
    if (this.onNext.size > 0)
      for (const subject of turned ? [...labware, turned] : labware) {
        for (const reading of this.onNext.get(subject) ?? []) after.push(reading);
        this.onNext.delete(subject);
      }
    for (const device of involved) this.atDevices.get(device)?.pass(id, after);
    if (turned) this.atDevices.delete(turned);
    this.everywhere.pass(id, after);
  }
}
