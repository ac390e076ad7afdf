// Jupyter's messages as ZeroMQ frames, signed and checked.
import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";
import { z } from "zod";
import type { Connection } from "./connection.ts";

export const PROTOCOL_VERSION = "5.3";

const DELIMITER = Buffer.from("<IDS|MSG>");
const SIGNATURES_REMEMBERED = 65_536;

const headerSchema = z.looseObject({ msg_id: z.string(), msg_type: z.string() });

export interface Message {
  /** Route a reply back to the sender. */
  readonly identities: Buffer[];
  readonly header: z.infer<typeof headerSchema>;
  readonly parentId: string | undefined;
  readonly content: unknown;
}

export class Wire {
  private readonly session = randomUUID();
  /** A recorded message must not run a second time. */
  private readonly seen = new Set<string>();

  constructor(private readonly connection: Pick<Connection, "key" | "signature_scheme">) {}

  encode(
    route: (Buffer | string)[],
    type: string,
    content: object,
    parent?: Message,
    id = randomUUID(),
  ): (Buffer | string)[] {
    const header = {
      msg_id: id,
      session: this.session,
      username: "lpdl",
      date: new Date().toISOString(),
      msg_type: type,
      version: PROTOCOL_VERSION,
    };
    const parts = [header, parent?.header ?? {}, {}, content].map((part) => JSON.stringify(part, wellFormed));
    return [...route, DELIMITER, this.sign(parts), ...parts];
  }

  /** The message, or why it is refused. */
  decode(frames: Buffer[]): Message | string {
    const start = frames.findIndex((frame) => frame.equals(DELIMITER));
    const [signature, ...parts] = frames.slice(start + 1, start + 6);
    if (start < 0 || parts.length < 4) return "it lacks some of its frames";
    const fault = this.connection.key === "" ? undefined : this.faultInSignature(signature, parts);
    if (fault) return fault;
    try {
      const [header, parent, , content] = parts.map((part) => JSON.parse(part.toString()));
      const parentId = headerSchema.safeParse(parent).data?.msg_id;
      return { identities: frames.slice(0, start), header: headerSchema.parse(header), parentId, content };
    } catch {
      return "it is malformed";
    }
  }

  private sign(parts: (Buffer | string)[]): string {
    const { key, signature_scheme } = this.connection;
    if (key === "") return "";
    const hmac = createHmac(signature_scheme.slice("hmac-".length), key);
    for (const part of parts) hmac.update(part);
    return hmac.digest("hex");
  }

  private faultInSignature(signature: Buffer, parts: Buffer[]): string | undefined {
    const due = this.sign(parts);
    if (signature.length !== due.length || !timingSafeEqual(signature, Buffer.from(due)))
      return "its signature is wrong";
    if (this.seen.has(due)) return "it has been received before";
    const [oldest] = this.seen.add(due);
    if (this.seen.size > SIGNATURES_REMEMBERED) this.seen.delete(oldest);
    return undefined;
  }
}

/** A front end in Python cannot save half of a surrogate pair. */
const wellFormed = (_: string, value: unknown): unknown =>
  typeof value === "string" ? value.replace(/\p{Cs}/gu, "\ufffd") : value;
