// What runs uploads, and the runner that does so on this machine.
import { availableParallelism } from "node:os";
import { Pool } from "../../sandbox/pool.ts";
import { submit, type TraceOptions } from "../../sandbox/submit.ts";
import type { Limits } from "../common/limits.ts";
import type { LabFile } from "../lab-file/lab-file.ts";
import type { TraceSummary } from "./api.ts";
import type { Files } from "./uploaded-files.ts";

/** An upload that is ready to run. */
export interface Task {
  files: Files;
  options: Omit<TraceOptions, "files" | "signal" | "lab"> & { main: string; limits: Limits; lab?: LabFile };
}

export interface Outcome {
  /** The trace, as the text that is stored and sent. */
  json: string;
  summary: Omit<TraceSummary, "id" | "created">;
}

export interface Runner {
  /** Aborting stops the task and rejects with the signal's reason. */
  run(task: Task, signal: AbortSignal): Promise<Outcome>;
  isReady(): boolean;
  close(): Promise<void>;
}

/** More than there are cores, so that runaways share the processor with small protocols instead of blocking them. */
export const DEFAULT_WORKERS = availableParallelism() + 2;

export class LocalRunner implements Runner {
  private readonly pool: Pool;
  private isClosed = false;

  private constructor(workers: number) {
    this.pool = new Pool(workers);
  }

  /** Resolves once every worker has answered, so that a broken sandbox shows at the start. */
  static async start(workers: number): Promise<LocalRunner> {
    const runner = new LocalRunner(workers);
    const probe = () => submit(runner.pool, "check", "probe.py", { files: { "probe.py": "" } });
    await Promise.all(Array.from({ length: workers }, probe));
    return runner;
  }

  async run({ files, options: { main, ...options } }: Task, signal: AbortSignal): Promise<Outcome> {
    try {
      const trace = await submit(this.pool, "trace", main, { ...options, files: Object.fromEntries(files), signal });
      const errors = trace.diagnostics.filter(({ severity }) => severity === "error").length;
      const summary = {
        file: trace.file,
        process: trace.process?.class ?? null,
        ok: trace.ok,
        commands: trace.commands.length,
        errors,
        warnings: trace.diagnostics.length - errors,
      };
      return { json: JSON.stringify(trace), summary };
    } finally {
      // Cancelling kills the worker. Its successor starts now, not when the next upload is waiting for it.
      if (!this.isClosed) this.pool.warm(this.pool.size);
    }
  }

  isReady(): boolean {
    return !this.isClosed;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.pool.close();
  }
}
