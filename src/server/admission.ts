// Bounds the uploads in progress, by number and by memory, and ends those that nobody waits for.
import type { FastifyReply } from "fastify";
import { Refusal } from "./errors.ts";

export interface Ticket {
  /** Aborted when the client hangs up or the server stops. */
  signal: AbortSignal;
  hold(bytes: number): void;
}

export const busy = (): Refusal => new Refusal("busy", "the server's queue is full; try again shortly");

export const stopping = (): Refusal => new Refusal("unavailable", "the server is shutting down");

export class Admission {
  private readonly admitted = new Set<AbortController>();
  private heldBytes = 0;

  constructor(
    private readonly mostUploads: number,
    private readonly mostBytes: number,
  ) {}

  get inProgress(): number {
    return this.admitted.size;
  }

  /** The place is taken before the body is read, so an upload that is refused costs no memory. */
  async admit<Result>(reply: FastifyReply, work: (ticket: Ticket) => Promise<Result>): Promise<Result> {
    if (this.admitted.size >= this.mostUploads) throw busy();
    const controller = new AbortController();
    const hangUp = (): void => controller.abort(new Refusal("bad-request", "the client hung up"));
    let own = 0;
    const hold = (bytes: number): void => {
      // An upload that is alone is bounded by its own limits.
      if (this.heldBytes > own && this.heldBytes + bytes > this.mostBytes) throw busy();
      own += bytes;
      this.heldBytes += bytes;
    };
    this.admitted.add(controller);
    if (reply.raw.destroyed) hangUp();
    reply.raw.once("close", hangUp);
    try {
      return await work({ signal: controller.signal, hold });
    } finally {
      reply.raw.off("close", hangUp);
      this.admitted.delete(controller);
      this.heldBytes -= own;
    }
  }

  cancelAll(): void {
    for (const controller of this.admitted) controller.abort(stopping());
  }
}
