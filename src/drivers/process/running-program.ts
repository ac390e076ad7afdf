// One life of the program: requests out, replies in. docs/network-drivers.md gives the protocol.

import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { decodeText } from "../../common/decode-text.ts";
import { messageOf } from "../../common/errors.ts";
import { asciiJson } from "../../common/json.ts";
import { milliseconds } from "../../common/timers.ts";
import type { Json } from "../../lab/records.ts";
import { DeviceFault } from "../driver.ts";
import { quoted } from "../remote.ts";
import { GRACE_MS, kill } from "./child.ts";

const LONGEST_LINE_MIB = 16;
const LOG_BYTES = 4000;
const LOG_LINES = 10;
/** After its exit, what it wrote last may still be in the pipes. */
const DRAIN_MS = 200;

const anyJson = z.custom<Json>().optional();
const REPLY = z.strictObject({
  id: z.int(),
  result: anyJson,
  error: z.strictObject({ message: z.string(), effect: z.enum(["none", "unknown"]).default("unknown") }).optional(),
  progress: z.number().min(0).max(1).optional(),
  state: anyJson,
});

interface Waiting {
  resolve(result: Json): void;
  reject(fault: DeviceFault): void;
  readonly timer: NodeJS.Timeout;
}

const lineOf = (request: object): string => `${asciiJson(request)}\n`;

function textOf(bytes: Buffer): string {
  try {
    return decodeText(bytes);
  } catch {
    return bytes.toString();
  }
}

export class Program {
  private lastId = 0;
  private readonly waiting = new Map<number, Waiting>();
  /** Requests that we stopped waiting for, and that the program may still be carrying out. */
  private readonly abandoned = new Set<number>();
  private pieces: Buffer[] = [];
  private lineBytes = 0;
  private log = Buffer.alloc(0);
  private ending: string | undefined;
  private readonly gone: Promise<void>;

  constructor(
    private readonly child: ChildProcessWithoutNullStreams,
    private readonly remember: (state: Json) => void,
  ) {
    child.stdout.on("data", (chunk: Buffer) => this.read(chunk));
    child.stderr.on("data", (chunk: Buffer) => this.note(chunk));
    // A write to a program that has ended fails; its exit says more.
    child.stdin.on("error", () => {});
    this.gone = new Promise<string>((resolve) => {
      const ended = (code: number | null, signal: string | null) =>
        resolve(signal ? `was ended by ${signal}` : `ended with exit code ${code}`);
      child.once("close", ended).once("exit", (code, signal) => setTimeout(ended, DRAIN_MS, code, signal).unref());
    }).then((reason) => {
      for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
      this.end(reason);
    });
  }

  get isRunning(): boolean {
    return this.ending === undefined && this.child.exitCode === null && this.child.signalCode === null;
  }

  /** Sends one request, once. */
  async ask(method: string, fields: object, seconds: number, signal?: AbortSignal): Promise<Json> {
    if (!this.isRunning) {
      await this.gone;
      throw this.fault(`${this.ending} before this step`, "none");
    }
    if (signal?.aborted) throw new DeviceFault("stopped before the step was sent", "none");
    const id = ++this.lastId;
    const abandon = (reason: string) => {
      this.abandoned.add(id);
      this.child.stdin.write(lineOf({ method: "cancel", id }));
      this.waiting.get(id)?.reject(this.fault(reason, "unknown"));
    };
    const onAbort = () => abandon("was told to stop the step");
    const timer = setTimeout(abandon, milliseconds(seconds), `gave no answer to '${method}' in ${seconds} s`);
    signal?.addEventListener("abort", onAbort);
    try {
      return await new Promise<Json>((resolve, reject) => {
        this.waiting.set(id, { resolve, reject, timer });
        this.child.stdin.write(lineOf({ method, id, ...fields }));
      });
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", onAbort);
      this.waiting.delete(id);
    }
  }

  /** Whether it is running and, after a moment, no longer busy with a request that was cut short. */
  async isListening(): Promise<boolean> {
    const deadline = performance.now() + GRACE_MS;
    while (this.isRunning && this.abandoned.size > 0 && performance.now() < deadline) await sleep(20);
    return this.isRunning && this.abandoned.size === 0;
  }

  async stop(graceMs = GRACE_MS): Promise<void> {
    this.child.stdin.end();
    const timer = this.isRunning ? setTimeout(kill, graceMs, this.child) : undefined;
    await this.gone;
    clearTimeout(timer);
  }

  private fault(what: string, effect: DeviceFault["effect"]): DeviceFault {
    const lines = textOf(this.log).split(/\r?\n/).map(quoted).filter(Boolean).slice(-LOG_LINES);
    const output = lines.length > 0 ? `. Its last output:\n${lines.map((line) => `  ${line}`).join("\n")}` : "";
    return new DeviceFault(`the program ${what}${output}`, effect);
  }

  private note(bytes: Buffer): void {
    this.log = Buffer.concat([this.log, bytes.subarray(-LOG_BYTES)]).subarray(-LOG_BYTES);
  }

  private end(reason: string): void {
    this.ending ??= reason;
    for (const { reject } of this.waiting.values()) reject(this.fault(this.ending, "unknown"));
  }

  /** Nothing more that it says can be trusted to belong to the right request. */
  private breakOff(reason: string): void {
    if (this.isRunning) kill(this.child);
    this.end(reason);
  }

  private read(chunk: Buffer): void {
    for (let start = 0; start < chunk.length && this.ending === undefined; ) {
      const end = chunk.indexOf("\n", start) + 1 || chunk.length;
      this.pieces.push(chunk.subarray(start, end));
      this.lineBytes += end - start;
      start = end;
      if (this.lineBytes > LONGEST_LINE_MIB * 2 ** 20) this.breakOff(`wrote a line of over ${LONGEST_LINE_MIB} MiB`);
      else if (chunk[end - 1] === 0x0a) {
        const line = Buffer.concat(this.pieces);
        [this.pieces, this.lineBytes] = [[], 0];
        this.take(line);
      }
    }
  }

  private take(line: Buffer): void {
    const text = textOf(line).trim();
    try {
      // Vendors' libraries print too.
      if (/^\{\s*"/.test(text)) this.answer(JSON.parse(text));
      else if (text) this.note(line);
    } catch (error) {
      const reason = error instanceof SyntaxError ? "it is not JSON" : messageOf(error);
      this.breakOff(`wrote a reply that cannot be taken (${quoted(reason)}): ${quoted(text.slice(0, 200))}`);
    }
  }

  private answer(json: unknown): void {
    const { data: reply, error: flaw } = REPLY.safeParse(json);
    if (!reply) throw new Error([...flaw.issues[0].path, flaw.issues[0].message].join(": "));
    const { id, result, error, progress, state } = reply;
    if ([result, error, progress].filter((part) => part !== undefined).length !== 1)
      throw new Error("it needs one of result, error and progress");
    const waiting = this.waiting.get(id);
    if (!waiting && !this.abandoned.has(id)) throw new Error(`no request ${id} is open`);
    if (state !== undefined) this.remember(state);
    if (progress !== undefined) return void waiting?.timer.refresh();
    this.abandoned.delete(id);
    this.waiting.delete(id);
    if (error) waiting?.reject(this.fault(`reports: ${quoted(error.message)}`, error.effect));
    else waiting?.resolve(result ?? null);
  }
}
