// Which earlier commands a command waits for. Program order alone binds nothing, so plates can overlap.
import type { Device, Labware } from "./places.ts";

interface DeviceQueue {
  /** The last command that concerned the device as a whole. */
  turningPoint: number | undefined;
  since: number[];
}

export class Order {
  private readonly lastOnLabware = new Map<Labware, number>();
  private readonly queues = new Map<Device, DeviceQueue>();

  lastOn(labware: Labware): number | undefined {
    return this.lastOnLabware.get(labware);
  }

  /**
   * Enters command `id` of `device`, and returns its predecessors. `visited` are the two ends of a move.
   * A command without labware (`init`, `set_temperature`, `open_door`) changes the device for all labware,
   * so it keeps its place among everything that runs on, enters or leaves that device.
   */
  enter(id: number, device: Device, labware: readonly Labware[], visited: readonly Device[]): number[] {
    const after: number[] = [];
    for (const piece of labware) {
      const last = this.lastOnLabware.get(piece);
      if (last !== undefined && last !== id) after.push(last);
      this.lastOnLabware.set(piece, id);
    }
    const newestOnLabware = Math.max(0, ...after);
    for (const involved of new Set([device, ...visited])) {
      const queue = this.queues.get(involved) ?? { turningPoint: undefined, since: [] };
      this.queues.set(involved, queue);
      const isTurningPoint =
        involved === device && (labware.length === 0 || (device.traits.keepsOrder && !device.resource.pool));
      if (isTurningPoint && queue.since.length > 0) for (const earlier of queue.since) after.push(earlier);
      else if (queue.turningPoint !== undefined && queue.since.at(-1) !== newestOnLabware)
        after.push(queue.turningPoint);
      if (isTurningPoint) [queue.turningPoint, queue.since] = [id, []];
      else if (queue.since.at(-1) === newestOnLabware) queue.since[queue.since.length - 1] = id;
      else queue.since.push(id);
    }
    return after;
  }
}
