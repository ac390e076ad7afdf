// Requests to the robot. Only a GET is ever repeated.
import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { milliseconds } from "../../common/timers.ts";
import type { Json } from "../../lab/records.ts";
import { DeviceFault } from "../driver.ts";
import { own, quoted } from "../remote.ts";

const API_VERSION = "4";
const LARGEST_ANSWER_MIB = 16;
const RETRY_MS = 200;
const REASONS = new Map([
  ["ECONNREFUSED", "nothing listens there"],
  ["ENOTFOUND", "no host has that name"],
  ["ECONNRESET", "the connection was lost"],
  ["EHOSTUNREACH", "the host cannot be reached"],
  ["ABORT_ERR", "it did not answer in time"],
]);

export class HttpFault extends DeviceFault {
  /** `status` is absent if no answer came. */
  constructor(
    message: string,
    effect: DeviceFault["effect"],
    readonly status?: number,
  ) {
    super(quoted(message), effect);
  }

  get mayPass(): boolean {
    return this.status === undefined || this.status >= 500;
  }
}

function detailsIn(body: Json | undefined): string {
  const errors = own(body, "errors");
  const details = Array.isArray(errors) ? errors.map((error) => own(error, "detail") ?? own(error, "title")) : [];
  return details.join("; ") || String(own(body, "message") ?? "it gives no reason");
}

function parsed(text: string): Json | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export class Http {
  constructor(
    readonly url: URL,
    readonly timeout: number,
  ) {}

  async post<Data>(path: string, data: unknown): Promise<Data> {
    return own(await this.send("POST", path, JSON.stringify({ data })), "data") as Data;
  }

  /** Asks again, until the timeout, while the robot is out of reach. */
  async get<Data>(path: string, signal?: AbortSignal, part: "data" | "meta" = "data"): Promise<Data> {
    const deadline = Date.now() + milliseconds(this.timeout);
    for (;;) {
      try {
        return own(await this.send("GET", path, undefined, signal), part) as Data;
      } catch (error) {
        if (!(error instanceof HttpFault && error.mayPass) || Date.now() > deadline) throw error;
        await sleep(RETRY_MS, undefined, { signal });
      }
    }
  }

  send(method: "GET" | "POST", path: string, body?: string, stop?: AbortSignal): Promise<Json> {
    return new Promise((resolve, reject) => {
      stop?.throwIfAborted();
      let isConnected = false;
      const fail = ({ code, message }: NodeJS.ErrnoException) => {
        const reason = REASONS.get(code ?? "") ?? message;
        reject(new HttpFault(`no answer from ${this.url.origin}: ${reason}`, isConnected ? "unknown" : "none"));
      };
      const headers = { "Opentrons-Version": API_VERSION, ...(body && { "Content-Type": "application/json" }) };
      const signal = AbortSignal.timeout(milliseconds(this.timeout));
      // A connection of its own: on a kept one, nobody can tell whether a request that fails has arrived.
      const outgoing = request(new URL(path, this.url), { method, headers, agent: false, signal }, (answer) => {
        const [chunks, status] = [[] as Buffer[], answer.statusCode ?? 0];
        let size = 0;
        answer.on("error", fail).on("data", (chunk: Buffer) => {
          chunks.push(chunk);
          size += chunk.length;
          if (size > LARGEST_ANSWER_MIB * 2 ** 20)
            outgoing.destroy(new Error(`it sent over ${LARGEST_ANSWER_MIB} MiB`));
        });
        answer.on("end", () => {
          const json = parsed(Buffer.concat(chunks).toString());
          const effect = status >= 400 && status < 500 ? "none" : "unknown";
          if (status < 300 && json !== undefined) resolve(json);
          else if (json === undefined)
            reject(
              new HttpFault(
                `${this.url.origin} does not answer as an Opentrons robot does (HTTP ${status})`,
                effect,
                status,
              ),
            );
          else reject(new HttpFault(`the robot answers HTTP ${status}: ${detailsIn(json)}`, effect, status));
        });
      });
      const onStop = () => outgoing.destroy(new Error("the step was stopped"));
      stop?.addEventListener("abort", onStop);
      outgoing.on("close", () => stop?.removeEventListener("abort", onStop));
      outgoing.on("socket", (socket) =>
        socket.once("connect", () => {
          isConnected = true;
        }),
      );
      outgoing.on("error", fail).end(body);
    });
  }
}
