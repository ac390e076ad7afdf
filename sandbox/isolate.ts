// One isolate with the guest loaded in it, and the running of a job there.
import { limitMessage, MEGABYTE } from "../src/common/limits.ts";
import { Answerer, forward } from "./answerer.ts";
import type { Context, Isolate, IsolatedVm, Script } from "./isolated-vm.ts";
import type { Job, WorkerMessage } from "./messages.ts";
import { awaitReply, send } from "./pipes.ts";
import { guestPart } from "./prebuilt.ts";

/** A guest that stops itself at a checkpoint does so more tidily, so it gets the first chance. */
const TIMEOUT_AFTER_DEADLINE_MS = 500;

/** The guest stops itself at the memory limit, and can then say where. V8's cap lies above, for what it does not see coming. */
const heapCap = (megabytes: number): number => Math.ceil(megabytes * 2 + 64);

export class Guest {
  private readonly isolate: Isolate;
  private readonly context: Context;
  private readonly compiled = new Map<number, Script>();
  /** The parts that its job has asked for. */
  private readonly used = new Set<number>();

  constructor(
    private readonly ivm: IsolatedVm,
    readonly memoryLimit: number,
  ) {
    // No `onCatastrophicError`: it would wait for the event loop, which our calls block. Without one, isolated-vm
    // prints its heap's figures and aborts when V8 cannot go on, and the pool answers for the job.
    this.isolate = new ivm.Isolate({ memoryLimit: heapCap(memoryLimit) });
    this.context = this.isolate.createContextSync();
    this.compile(0).runSync(this.context);
  }

  get isAlive(): boolean {
    return !this.isolate.isDisposed;
  }

  /** Does beforehand what a job like `last`'s would have to. Only our own code comes in, and none of it runs. */
  prepareLike(last: Guest): void {
    for (const number of last.used) this.compile(number);
    // All that the guest has made so far will live on. Otherwise the job's first two collections would copy it.
    if (last.used.size > 0)
      for (let round = 0; round < 2; round++)
        this.call("gc", [new this.ivm.ExternalCopy({ type: "minor" }).copyInto()]);
  }

  dispose(): void {
    if (this.isAlive) this.isolate.dispose();
  }

  run(job: Job): void {
    const { files, ...settings } = job;
    // The isolate's timeout cannot start afresh, so a conversation relies on checkpoints and on its watchdog.
    const timeout = job.isConversation ? undefined : Math.ceil(job.limits.time * 1000);
    const answerer = new Answerer(job, (wanted) => this.passesMemoryLimit(wanted));
    try {
      const callbacks = [
        new this.ivm.Callback(answerer.answer),
        new this.ivm.Callback((number: number) => this.load(number)),
      ];
      forward(this.call("guest.start", [JSON.stringify(settings), ...callbacks], timeout));
      if (job.kind === "session") this.serveSession(job, answerer);
    } catch (error) {
      const detail = error instanceof Error ? error.message : "unknown cause";
      const timedOut = this.hasTimedOut(error);
      if (timedOut) forward(this.call("guest.salvage", [], (timeout ?? 0) + 1000));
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

  /** Part 0 is the core. The guest asks for the others as it needs them. */
  private compile(number: number): Script {
    const part = guestPart(this.ivm, number);
    const options = { filename: `guest/${number}.js`, cachedData: part.cache, produceCachedData: true };
    const script = this.compiled.get(number) ?? this.isolate.compileScriptSync(part.code, options);
    this.compiled.set(number, script);
    part.cache = script.cachedData ?? part.cache;
    return script;
  }

  private load(number: number): void {
    this.compile(number).runSync(this.context);
    this.used.add(number);
  }

  private call(name: string, args: unknown[], timeout?: number): string {
    return String(
      this.context
        .evalSync(name, { reference: true })
        .applySync(undefined, args, timeout ? { timeout: Math.min(timeout, 2 ** 31 - 1) } : undefined),
    );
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

  /** Ends only with the process. Each request has a timeout of its own, which also stops what never comes to a checkpoint. */
  private serveSession(job: Job, answerer: Answerer): never {
    const timeout = Math.ceil(job.limits.time * 1000) + TIMEOUT_AFTER_DEADLINE_MS;
    for (let result = "null"; ; ) {
      send({ question: JSON.parse(result), isIdle: true });
      const request = JSON.stringify(awaitReply().answer);
      answerer.startRequest();
      try {
        result = this.call("guest.serve", [request], timeout);
      } catch (error) {
        if (!this.hasTimedOut(error)) throw error;
        result = this.call("guest.recover", [], timeout);
      }
      forward(this.call("guest.report", [], timeout));
    }
  }

  private hasTimedOut(error: unknown): boolean {
    return this.isAlive && error instanceof Error && /timed out/.test(error.message);
  }
}
