import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { vi } from "vitest";
import type { Trace } from "../../src/index.ts";
import type { ErrorAnswer } from "../../src/server/api.ts";
import { ROOT } from "../support/run.ts";

export const SMALL = "arm = DeviceResource()\nplate = LabwareResource()\narm.shake(plate, duration=5)\n";
/** With the step limit that the tests' servers have, only cancelling or the time limit ends it. */
export const RUNAWAY = "while True: pass\n";

export type Uploaded = Record<string, string | Uint8Array>;

export const until = (check: () => unknown): Promise<unknown> => vi.waitFor(check, { timeout: 30_000, interval: 25 });

export const jsonOf = async <Body = Trace>(answer: Response | Promise<Response>): Promise<Body> =>
  (await (await answer).json()) as Body;

/** As `status code: message`. */
export async function refusalOf(answer: Response | Promise<Response>): Promise<string> {
  const { error } = await jsonOf<ErrorAnswer>(answer);
  return `${(await answer).status} ${error.code}: ${error.message}`;
}

/** The processes and folders of a test, so that none outlives it. */
export class Rig {
  private readonly programs: Program[] = [];
  private readonly root = mkdtempSync(join(tmpdir(), "lpdl-server-"));

  folder(): string {
    return mkdtempSync(join(this.root, "store-"));
  }

  start(command: string, args: string[], env: Record<string, string> = {}): Program {
    const program = new Program(spawn(command, args, { env: { PATH: process.env.PATH, ...env } }));
    this.programs.push(program);
    return program;
  }

  lpdl(...args: string[]): Program {
    return this.start(process.execPath, [join(ROOT, "dist/lpdl.cjs"), ...args]);
  }

  async serve(...flags: string[]): Promise<Server> {
    const program = this.lpdl("serve", "--port", "0", "--store", this.folder(), "--max-steps", "1e15", ...flags);
    await until(() => new URL(program.lines[0] ?? program.log));
    return new Server(program, new URL(program.lines[0]));
  }

  /** The server as the holder of its run token sees it. */
  async serveLab(lab: string, ...flags: string[]): Promise<Server> {
    const { program } = await this.serve("--lab", lab, "--workers", "1", ...flags);
    await until(() => new URL(program.lines[1]));
    return new Server(program, new URL(program.lines[1]));
  }

  async dismantle(): Promise<void> {
    await Promise.all(this.programs.map((program) => program.stop("SIGKILL")));
    rmSync(this.root, { recursive: true, force: true });
  }
}

export class Program {
  readonly lines: string[] = [];
  log = "";
  readonly exitCode: Promise<number | null>;

  constructor(private readonly child: ChildProcess) {
    if (child.stdout) createInterface(child.stdout).on("line", (line) => this.lines.push(line));
    child.stderr?.setEncoding("utf8").on("data", (chunk) => {
      this.log += chunk;
    });
    this.exitCode = once(child, "close").then(([code]) => code);
  }

  stop(signal: NodeJS.Signals): Promise<number | null> {
    this.child.kill(signal);
    return this.exitCode;
  }
}

export class Server {
  readonly token: string;

  constructor(
    readonly program: Program,
    readonly address: URL,
  ) {
    this.token = address.hash.replace("#token=", "");
  }

  ask(path: string | null, init: RequestInit = {}): Promise<Response> {
    const headers = { authorization: `Bearer ${this.token}`, ...init.headers };
    return fetch(new URL(path ?? "", this.address), { ...init, headers });
  }

  upload(files: Uploaded | string, options?: object, path = "/v1/traces", signal?: AbortSignal): Promise<Response> {
    const body = new FormData();
    for (const [name, content] of Object.entries(typeof files === "string" ? { "protocol.py": files } : files))
      body.append("file", new Blob([Buffer.from(content)]), name);
    if (options) body.append("options", JSON.stringify(options));
    return this.ask(path, { method: "POST", body, signal });
  }

  /** Returns what hangs up. */
  startRunaway(): () => void {
    const controller = new AbortController();
    this.upload(RUNAWAY, {}, undefined, controller.signal).catch(() => undefined);
    return () => controller.abort();
  }

  untilInProgress(count: number): Promise<unknown> {
    return until(async () => {
      const metrics = await (await this.ask("/metrics")).text();
      if (!metrics.includes(`\nlpdl_uploads_in_progress ${count}\n`)) throw new Error(`not ${count} in progress`);
    });
  }
}
