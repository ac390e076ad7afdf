import { availableParallelism } from "node:os";
import type { Job } from "./messages.ts";
import { type Listener, WorkerProcess } from "./worker-process.ts";

export { SandboxUnavailableError, WorkerProcess } from "./worker-process.ts";

/** Runs jobs on up to `size` worker processes, which are started as needed and then kept warm. */
export class Pool {
  private readonly workers = new Set<WorkerProcess>();
  private idle: WorkerProcess[] = [];
  private readonly waiting = new Set<() => void>();
  private running = 0;

  constructor(readonly size = availableParallelism()) {}

  /** Starts workers before they are needed, since that takes longer than most dry runs. */
  warm(count: number): void {
    this.forgetTheDead();
    while (this.workers.size < Math.min(count, this.size)) this.idle.push(this.startWorker());
  }

  async run(job: Job, draft: Listener, signal?: AbortSignal): Promise<void> {
    if (this.running < this.size) this.running++;
    else await this.turn(signal);
    let worker: WorkerProcess | undefined;
    try {
      signal?.throwIfAborted();
      worker = this.takeWorker();
      await worker.run(job, draft, signal);
    } finally {
      if (worker) this.idle.push(worker);
      const [next] = this.waiting;
      if (next) next();
      else this.running--;
    }
  }

  /** Kills the workers. Jobs in progress end in a diagnostic. */
  close(): void {
    for (const worker of this.workers) worker.kill();
  }

  /** A job that is cancelled leaves the queue at once. */
  private turn(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const leave = (): void => {
        this.waiting.delete(takeTurn);
        reject(signal?.reason);
      };
      const takeTurn = (): void => {
        this.waiting.delete(takeTurn);
        signal?.removeEventListener("abort", leave);
        resolve();
      };
      this.waiting.add(takeTurn);
      signal?.addEventListener("abort", leave, { once: true });
    });
  }

  private forgetTheDead(): void {
    for (const worker of this.workers) if (!worker.isAlive) this.workers.delete(worker);
    this.idle = this.idle.filter((worker) => worker.isAlive);
  }

  /** The one that has been idle longest, which has had the most time to prepare its next isolate. */
  private takeWorker(): WorkerProcess {
    this.forgetTheDead();
    return this.idle.shift() ?? this.startWorker();
  }

  private startWorker(): WorkerProcess {
    const worker = new WorkerProcess();
    this.workers.add(worker);
    return worker;
  }
}

/** The pool that the library uses. */
export const sharedPool = new Pool();
