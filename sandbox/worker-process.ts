// The pool's end of one worker: starts it, gives it one job at a time, and answers for it if it dies or hangs.
import { type ChildProcessByStdio, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { limitMessage } from "../src/common/limits.ts";
import type { TraceDraft } from "../src/trace/trace.ts";
import type { Job, Reply, WorkerMessage } from "./messages.ts";
import { NODE_FLAGS } from "./node-flags.ts";
import { distFile } from "./paths.ts";
import type { Stamp } from "./stamps.ts";

/** How long past the time limit a worker may take to answer before it is killed. */
const GRACE_MS = 3000;

/** The sandbox cannot start on this computer. The message says how to mend that. */
export class SandboxUnavailableError extends Error {
  override readonly name = "SandboxUnavailableError";
}

export type Waiting = Extract<WorkerMessage, { question: unknown } | { poll: true }>;

/** Takes what a job reports. */
export type Listener = Pick<TraceDraft, "add" | "fail"> & {
  stamp?(stamp: Stamp): void;
  /** The worker waits for `reply`. */
  wait?(message: Waiting): void;
};

export class WorkerProcess {
  isAlive = true;
  private readonly child: ChildProcessByStdio<Socket, Socket, Socket>;
  private partialLine = "";
  private errorOutput = "";
  private unavailable: string | undefined;
  private watchdog: NodeJS.Timeout | undefined;
  private isWaiting = false;
  private receive: (message: WorkerMessage | "exit") => void = () => undefined;

  constructor() {
    // No environment: whatever gets out of the isolate finds no secrets.
    const child = spawn(process.execPath, [...NODE_FLAGS, distFile("worker.cjs")], { env: {}, windowsHide: true });
    this.child = child as ChildProcessByStdio<Socket, Socket, Socket>;
    this.child.stdout.setEncoding("utf8").on("data", (chunk: string) => this.read(chunk));
    this.child.stderr.setEncoding("utf8").on("data", (chunk: string) => {
      this.errorOutput = (this.errorOutput + chunk).slice(0, 10_000);
    });
    this.child.stdin.on("error", () => this.kill());
    this.child.on("error", (error) => {
      this.unavailable = `the sandbox's worker process cannot be started: ${error.message}`;
    });
    this.child.on("close", () => {
      this.isAlive = false;
      this.receive("exit");
    });
    this.keepsProgramAlive(false);
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  kill(): void {
    this.isAlive = false;
    this.child.kill("SIGKILL");
  }

  /** Resolves when `draft` has all there is to know. Rejects only if the sandbox is unavailable, or on `signal`. */
  run(job: Job, draft: Listener, signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      let isOverdue = false;
      this.watchdog = setTimeout(
        () => {
          if (this.isWaiting) return;
          isOverdue = true;
          this.kill();
        },
        Math.min(job.limits.time * 1000 + GRACE_MS, 2 ** 31 - 1),
      );
      const cancel = (): void => this.kill();
      signal?.addEventListener("abort", cancel);
      this.receive = (message) => {
        if (message !== "exit" && !("done" in message)) {
          if ("progress" in message) draft.add(message.progress);
          if ("stamp" in message) draft.stamp?.(message.stamp);
          if ("failure" in message) draft.fail(message.failure.code, message.failure.message);
          if ("question" in message || "poll" in message) {
            this.isWaiting = true;
            if (draft.wait) draft.wait(message);
            else this.kill();
          }
          return;
        }
        clearTimeout(this.watchdog);
        this.watchdog = undefined;
        signal?.removeEventListener("abort", cancel);
        this.receive = () => undefined;
        this.keepsProgramAlive(false);
        if (this.unavailable) return reject(new SandboxUnavailableError(this.unavailable));
        if (signal?.aborted) return reject(signal.reason);
        if (message === "exit") this.explainExit(job, draft, isOverdue);
        resolve();
      };
      this.keepsProgramAlive(true);
      this.child.stdin.write(`${JSON.stringify(job)}\n`);
    });
  }

  /** Lets a worker that has asked go on. */
  reply(reply: Reply): void {
    const line = `${JSON.stringify(reply)}\n`;
    this.isWaiting = false;
    this.watchdog?.refresh();
    this.child.stdin.write(line);
  }

  private explainExit({ limits }: Job, draft: Listener, isOverdue: boolean): void {
    if (isOverdue) draft.fail("limit", limitMessage("time", limits));
    else if (/out of memory|heap|invalid (array|table|size)/i.test(this.errorOutput))
      draft.fail("limit", limitMessage("memory", limits));
    else
      draft.fail(
        "internal",
        `the sandbox's worker process ended unexpectedly (${this.child.signalCode ?? `exit code ${this.child.exitCode}`})`,
      );
  }

  private read(chunk: string): void {
    const lines = chunk.split("\n");
    lines[0] = this.partialLine + lines[0];
    this.partialLine = lines.pop() ?? "";
    try {
      for (const line of lines) {
        const message: WorkerMessage = JSON.parse(line);
        if ("unavailable" in message) this.unavailable = message.unavailable;
        else this.receive(message);
      }
    } catch {
      // A worker that talks nonsense is not to be trusted with more.
      this.kill();
    }
  }

  /** An idle worker must not keep a program that uses the library from ending. */
  private keepsProgramAlive(isBusy: boolean): void {
    for (const handle of [this.child, this.child.stdin, this.child.stdout, this.child.stderr])
      handle[isBusy ? "ref" : "unref"]();
  }
}
