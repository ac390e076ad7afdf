// One isolate with the guest loaded in it, and the running of a job there.
import { readFileSync } from "node:fs";
import { limitMessage, MEGABYTE } from "../src/common/limits.ts";
import type { Host } from "../src/python/core/host.ts";
import { VisibleFiles } from "./files.ts";
import type { Context, Isolate, IsolatedVm } from "./isolated-vm.ts";
import { labwareFinder } from "./labware.ts";
import type { HostCall, Job, WorkerMessage } from "./messages.ts";
import { distFile } from "./paths.ts";
import { awaitReply, send, sendLine } from "./pipes.ts";
import { characterNamed, parsedAtBuild, readCodeCache } from "./prebuilt.ts";

/** The guest stops itself at the memory limit, and can then say where. V8's cap lies above, for what it does not see coming. */
const heapCap = (megabytes: number): number => Math.ceil(megabytes * 2 + 64);

let guestCode: string | undefined;
let codeCache: unknown;

/** Answers about lpdl's own files, which every job asks for. They are kept briefly, so an edited plugin is still seen. */
const ownAnswers = new Map<string, string>();
const OWN_ANSWERS = { most: 2000, lifeMs: 2000 };
let ownAnswersExpire = 0;

function remembered(method: keyof Host, argument: string, answer: () => string): string {
  // Without `..`, such a path cannot lead to anything of a protocol's.
  const isOwnPath = /^\/<lpdl>\/(library|stdlib-resources)(\/\w[\w.]{0,60}){0,8}$/.test(argument);
  if (
    method === "checkpoint" ||
    method === "ask" ||
    !(isOwnPath || (method === "parsedAtBuild" && argument.length === 64))
  )
    return answer();
  if (performance.now() > ownAnswersExpire || ownAnswers.size >= OWN_ANSWERS.most) {
    ownAnswers.clear();
    ownAnswersExpire = performance.now() + OWN_ANSWERS.lifeMs;
  }
  const key = `${method} ${argument}`;
  const text = ownAnswers.get(key) ?? answer();
  ownAnswers.set(key, text);
  return text;
}

export class Guest {
  private readonly isolate: Isolate;
  private readonly context: Context;

  constructor(
    private readonly ivm: IsolatedVm,
    readonly memoryLimit: number,
  ) {
    // After such an error V8 cannot go on. The pool sees the exit, and answers for the job.
    this.isolate = new ivm.Isolate({ memoryLimit: heapCap(memoryLimit), onCatastrophicError: () => process.abort() });
    this.context = this.isolate.createContextSync();
    guestCode ??= readFileSync(distFile("guest.js"), "utf8");
    codeCache ??= readCodeCache(ivm);
    const script = this.isolate.compileScriptSync(guestCode, {
      filename: "guest.js",
      cachedData: codeCache,
      produceCachedData: true,
    });
    codeCache = script.cachedData ?? codeCache;
    script.runSync(this.context);
  }

  get isAlive(): boolean {
    return !this.isolate.isDisposed;
  }

  dispose(): void {
    if (this.isAlive) this.isolate.dispose();
  }

  run(job: Job): void {
    const { files, ...settings } = job;
    // The isolate's timeout cannot start afresh, so a conversation relies on checkpoints and on its watchdog.
    const timeout = job.isConversation ? undefined : Math.ceil(job.limits.time * 1000);
    try {
      this.forward(
        this.call("guest.start", [JSON.stringify(settings), new this.ivm.Callback(this.hostFor(job))], timeout),
      );
    } catch (error) {
      const detail = error instanceof Error ? error.message : "unknown cause";
      const timedOut = this.isAlive && /timed out/.test(detail);
      if (timedOut) this.forward(this.call("guest.salvage", [], (timeout ?? 0) + 1000));
      const passed = timedOut ? "time" : this.isAlive ? undefined : "memory";
      const message: WorkerMessage = {
        failure: passed
          ? { code: "limit", message: limitMessage(passed, job.limits) }
          : { code: "internal", message: `lpdl itself failed (${detail}); please report it` },
      };
      send(message);
      this.dispose();
    }
  }

  private call(name: string, args: unknown[], timeout?: number): string {
    return String(
      this.context
        .evalSync(name, { reference: true })
        .applySync(undefined, args, timeout ? { timeout: Math.min(timeout, 2 ** 31 - 1) } : undefined),
    );
  }

  private forward(progress: string): void {
    if (progress.includes("\n")) throw new Error("the guest sent more than one line");
    sendLine(`{"progress":${progress}}`);
  }

  private passesMemoryLimit(wanted: number): boolean {
    const isOver = (): boolean => {
      const heap = this.isolate.getHeapStatisticsSync();
      return heap.used_heap_size + heap.externally_allocated_size + wanted > this.memoryLimit * MEGABYTE;
    };
    if (!isOver()) return false;
    // Garbage must not count.
    this.call("gc", []);
    return isOver();
  }

  private hostFor(job: Job): HostCall {
    const files = new VisibleFiles(job);
    const findLabware = labwareFinder(job);
    // The isolate's own timeout does not count the time spent out here.
    let deadline = performance.now() + job.limits.time * 1000;
    // What the guest hands on leaves its heap, but fills the caller's.
    let handedOn = 0;
    const checkpoint: Host["checkpoint"] = (wanted) => {
      if (performance.now() > deadline) return "time";
      return handedOn > this.memoryLimit * MEGABYTE || this.passesMemoryLimit(wanted) ? "memory" : undefined;
    };
    const answer = (...[method, argument, progress]: Parameters<HostCall>): unknown => {
      switch (method) {
        case "checkpoint":
          handedOn += String(progress).length;
          this.forward(String(progress));
          return checkpoint(Number(argument));
        case "ask": {
          this.forward(String(progress));
          if (!job.isConversation) return undefined;
          send({ question: JSON.parse(argument) });
          const reply = awaitReply();
          [deadline, handedOn] = [performance.now() + job.limits.time * 1000, 0];
          return reply;
        }
        case "characterNamed":
          return characterNamed(String(argument));
        case "findLabware":
          return findLabware(JSON.parse(argument));
        case "kindOf":
        case "list":
        case "classesIn":
        case "readSource":
        case "readData":
          return files[method](String(argument));
      }
    };
    return (...request) =>
      remembered(request[0], String(request[1]), () =>
        request[0] === "parsedAtBuild" ? parsedAtBuild(request[1]) : JSON.stringify(answer(...request) ?? null),
      );
  }
}
