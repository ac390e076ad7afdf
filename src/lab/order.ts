// Which earlier commands a command waits for. Program order alone binds nothing, so plates can overlap.
import { type Holds, isTurningPoint } from "./holds.ts";
import type { Device, Labware } from "./places.ts";
import type { Resource } from "./records.ts";

interface DeviceQueue {
  /** The last command that concerned the device as a whole. */
  turningPoint: number | undefined;
  since: number[];
}

export class Order {
  private readonly lastOnLabware = new Map<Labware, number>();
  private readonly queues = new Map<Resource, DeviceQueue>();

  constructor(private readonly holds: Holds) {}

  lastOn(labware: Labware): number | undefined {
    return this.lastOnLabware.get(labware);
  }

  /**
   * Enters command `id` of `device`, and returns its predecessors. `visited` are the two ends of a move.
   * A turning point keeps its place among everything that runs on, enters or leaves its device.
   */
  enter(id: number, device: Device, labware: readonly Labware[], visited: readonly Device[]): number[] {
    const after: number[] = [];
    for (const piece of labware) {
      const last = this.lastOnLabware.get(piece);
      if (last !== undefined && last !== id) after.push(last);
      this.lastOnLabware.set(piece, id);
    }
    const newestOnLabware = Math.max(0, ...after);
    const devices =
      visited.length === 0 ? [device.resource] : new Set([device, ...visited].map(({ resource }) => resource));
    const turned = isTurningPoint(device, labware) ? device.resource : undefined;
    for (const involved of devices) {
      const queue = this.queues.get(involved) ?? { turningPoint: undefined, since: [] };
      this.queues.set(involved, queue);
      if (involved === turned && queue.since.length > 0) for (const earlier of queue.since) after.push(earlier);
      else if (queue.turningPoint !== undefined && queue.since.at(-1) !== newestOnLabware)
        after.push(queue.turningPoint);
      if (involved === turned) {
        queue.turningPoint = id;
        queue.since = [];
      } else if (queue.since.at(-1) === newestOnLabware) queue.since[queue.since.length - 1] = id;
      else queue.since.push(id);
    }
    this.holds.apply(id, labware, devices, turned, after);
    return after;
  }
}
