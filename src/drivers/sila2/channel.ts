// The gRPC connection. It carries bytes, and repeats nothing unless `query` is used.
import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { isIP } from "node:net";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { checkServerIdentity } from "node:tls";
import { type ChannelCredentials, Client, credentials, Metadata, type StatusObject } from "@grpc/grpc-js";
import { decodeText } from "../../common/decode-text.ts";
import { milliseconds } from "../../common/timers.ts";
import { CallError, callErrorOf } from "./errors.ts";
import type { Settings } from "./mapping.ts";

export const LARGEST_MESSAGE_MIB = 16;
export const RETRY_MS = 200;

export interface Request {
  path: string;
  body?: Buffer;
  headers?: ReadonlyMap<string, Buffer>;
  /** Default: the settings' timeout. */
  seconds?: number;
  signal?: AbortSignal;
}

const unchanged = (bytes: Buffer): Buffer => bytes;

export const addressOf = ({ host, port }: Settings): string => `${isIP(host) === 6 ? `[${host}]` : host}:${port}`;

function certificatesIn(path: string): X509Certificate[] {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch {
    throw new Error(`ca: cannot read ${path}`);
  }
  try {
    // Windows exports DER, a sequence with a long length.
    const blocks =
      bytes[0] === 0x30 && bytes[1] > 0x80
        ? [bytes]
        : decodeText(bytes)
            .replace(/\r\n?/g, "\n")
            .split(/(?=-----BEGIN CERTIFICATE-)/);
    const certificates = blocks.filter((block) => block === bytes || block.includes("-BEGIN CERTIFICATE-"));
    if (certificates.length > 0) return certificates.map((block) => new X509Certificate(block));
  } catch {
    // OpenSSL's reason would tell a user nothing.
  }
  throw new Error(`ca: ${path} holds no certificate in PEM or DER form`);
}

export function credentialsFor({ insecure, ca, host, server_name }: Settings, folder: string): ChannelCredentials {
  if (insecure) return credentials.createInsecure();
  const trusted = ca === undefined ? [] : certificatesIn(resolve(folder, ca));
  return credentials.createSsl(ca === undefined ? null : Buffer.from(trusted.join("\n")), null, null, {
    // SiLA names every self-signed certificate "SiLA2". One that the lab file itself holds needs no name.
    checkServerIdentity: (_, presented) =>
      trusted.some(({ raw }) => raw.equals(presented.raw))
        ? undefined
        : checkServerIdentity(server_name ?? host, presented),
  });
}

export class Channel {
  readonly timeout: number;
  private readonly address: string;
  private readonly client: Client;
  private isClosed = false;

  constructor(settings: Settings, security: ChannelCredentials) {
    this.timeout = settings.timeout;
    this.address = addressOf(settings);
    // TLS does not allow an IP address as the name that a client asks for.
    const name = settings.server_name ?? (isIP(settings.host) ? "SiLA2" : undefined);
    this.client = new Client(`dns:${this.address}`, security, {
      // Without these two, gRPC sends some calls again by itself.
      "grpc.enable_retries": 0,
      "grpc.service_config_disable_resolution": 1,
      "grpc.enable_http_proxy": 0,
      "grpc.use_local_subchannel_pool": 1,
      "grpc.initial_reconnect_backoff_ms": RETRY_MS,
      "grpc.max_reconnect_backoff_ms": 1000,
      "grpc.max_receive_message_length": LARGEST_MESSAGE_MIB * 2 ** 20,
      ...(name && !settings.insecure && { "grpc.ssl_target_name_override": name }),
    });
  }

  /** Gives each answer to `take`, until that returns true or the call ends. One answer is a stream of one on the wire. */
  listen({ path, body, headers, seconds = this.timeout, signal }: Request, take: (answer: Buffer) => boolean) {
    return new Promise<void>((done, fail) => {
      signal?.throwIfAborted();
      const metadata = new Metadata();
      for (const [key, value] of headers ?? []) metadata.set(key, value);
      const deadline = Date.now() + milliseconds(seconds);
      const call = this.client.makeServerStreamRequest(path, unchanged, unchanged, body ?? Buffer.of(), metadata, {
        deadline,
      });
      let isOver = false;
      const finish = (error?: unknown) => {
        if (isOver) return;
        isOver = true;
        signal?.removeEventListener("abort", onAbort);
        call.cancel();
        if (error) fail(error);
        else done();
      };
      const onAbort = () => finish(new CallError("failed", "stopped before the server had answered"));
      signal?.addEventListener("abort", onAbort);
      call.on("data", (answer: Buffer) => {
        try {
          if (!isOver && take(answer)) finish();
        } catch (error) {
          finish(error);
        }
      });
      call.on("error", (error: StatusObject) => finish(callErrorOf(error, this.address)));
      call.on("end", finish);
    });
  }

  /** Sends the request once. A subscription never ends, so its first answer is enough. */
  async send(request: Request, isSubscription = false): Promise<Buffer> {
    let answer: Buffer | undefined;
    await this.listen(request, (bytes) => {
      answer = bytes;
      return isSubscription;
    });
    if (!answer) throw new CallError("failed", "the server ended the call without an answer");
    return answer;
  }

  /** For a request that changes nothing, which is repeated until the timeout while the server is out of reach. */
  async query(request: Request, isSubscription = false): Promise<Buffer> {
    const deadline = Date.now() + milliseconds(this.timeout);
    for (;;) {
      try {
        return await this.send(request, isSubscription);
      } catch (error) {
        if (!(error instanceof CallError && error.kind === "lost") || this.isClosed || Date.now() > deadline)
          throw error;
        await sleep(RETRY_MS, undefined, { signal: request.signal });
      }
    }
  }

  close(): void {
    this.isClosed = true;
    this.client.close();
  }
}
