import { availableParallelism } from "node:os";
import type { TraceDraft } from "../src/trace/trace.ts";
import type { Job } from "./messages.ts";
import { WorkerProcess } from "./worker-process.ts";

/** Runs jobs on up to `size` worker processes, which are started as needed and then kept warm. */
export class Pool {
  private readonly workers = new Set<WorkerProcess>();
  private readonly idle: WorkerProcess[] = [];
  private readonly waiting: (() => void)[] = [];
  private running = 0;

  constructor(readonly size = availableParallelism()) {}

  /** Starts workers before they are needed, since that takes longer than most dry runs. */
  warm(count: number): void {
    while (this.workers.size < Math.min(count, this.size)) this.idle.push(this.startWorker());
  }

  async run(job: Job, draft: TraceDraft, signal?: AbortSignal): Promise<void> {
    if (this.running < this.size) this.running++;
    else await new Promise<void>((takeTurn) => this.waiting.push(takeTurn));
    let worker: WorkerProcess | undefined;
    try {
      signal?.throwIfAborted();
      worker = this.takeWorker();
      await worker.run(job, draft, signal);
    } finally {
      if (worker) this.idle.push(worker);
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }

  /** Kills the workers. Jobs in progress end in a diagnostic. */
  close(): void {
    for (const worker of this.workers) worker.kill();
  }

  private takeWorker(): WorkerProcess {
    for (let worker = this.idle.shift(); worker; worker = this.idle.shift()) {
      if (worker.isAlive) return worker;
      this.workers.delete(worker);
    }
    return this.startWorker();
  }

  private startWorker(): WorkerProcess {
    const worker = new WorkerProcess();
    this.workers.add(worker);
    return worker;
  }
}

/** The pool that the library uses. */
export const sharedPool = new Pool();
