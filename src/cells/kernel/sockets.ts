// A kernel's five sockets.
import { randomUUID } from "node:crypto";
import { Publisher, Reply, Router } from "zeromq";
import { SessionError } from "../options.ts";
import { addressOf, type Channel, type Connection } from "./connection.ts";
import { type Message, Wire } from "./wire.ts";

export type RequestChannel = "shell" | "control" | "stdin";

/** With no timeout a send never waits, so sends cannot overlap. With no high-water mark, no output is dropped. */
const SETTINGS = { linger: 1000, sendTimeout: 0, sendHighWaterMark: 0 };

export class Sockets {
  private readonly wire: Wire;
  private readonly sockets = {
    shell: new Router({ ...SETTINGS, handover: true }),
    control: new Router({ ...SETTINGS, handover: true }),
    stdin: new Router({ ...SETTINGS, handover: true }),
    iopub: new Publisher(SETTINGS),
    hb: new Reply({ linger: 0 }),
  };

  constructor(private readonly connection: Connection) {
    this.wire = new Wire(connection);
  }

  async bind(): Promise<void> {
    for (const channel of Object.keys(this.sockets) as Channel[]) {
      const address = addressOf(this.connection, channel);
      await this.sockets[channel].bind(address).catch((error: Error) => {
        throw new SessionError(`the kernel cannot listen on ${address}: ${error.message}`);
      });
    }
  }

  /** Ends when the sockets are closed. */
  async *messagesOn(channel: RequestChannel): AsyncGenerator<Message> {
    for await (const frames of this.framesOn(channel)) {
      const message = this.wire.decode(frames);
      if (typeof message !== "string") yield message;
      else process.stderr.write(`lpdl kernel: ignored a message on the ${channel} channel, as ${message}\n`);
    }
  }

  async echoHeartbeats(): Promise<void> {
    for await (const frames of this.framesOn("hb"))
      await this.sockets.hb.send(frames).catch((error) => this.unlessClosed("hb", error));
  }

  /** Returns the new message's id. */
  answer(channel: RequestChannel, parent: Message, type: string, content: object): string {
    const id = randomUUID();
    this.send(channel, this.wire.encode(parent.identities, type, content, parent, id));
    return id;
  }

  publish(parent: Message | undefined, type: string, content: object): void {
    this.send("iopub", this.wire.encode([type], type, content, parent));
  }

  close(): void {
    for (const socket of Object.values(this.sockets)) socket.close();
  }

  private async *framesOn(channel: RequestChannel | "hb"): AsyncGenerator<Buffer[]> {
    const socket = this.sockets[channel];
    while (!socket.closed) {
      const frames = await socket.receive().catch((error) => this.unlessClosed(channel, error));
      if (frames && !socket.closed) yield frames;
    }
  }

  /** Closing a socket fails the read or write that is under way, in one of several ways. That is no fault. */
  private unlessClosed(channel: Channel, error: unknown): undefined {
    if (!this.sockets[channel].closed) throw error;
  }

  private send(channel: RequestChannel | "iopub", frames: (Buffer | string)[]): void {
    const socket = this.sockets[channel];
    if (socket.closed) return;
    socket.send(frames).catch((error: Error) => process.stderr.write(`lpdl kernel: cannot send: ${error.message}\n`));
  }
}
