// Dry runs that note each file which they read, or looked for in vain.
// The files are polled: the systems' notices of change miss network drives, and folders that are not there yet.
import { setTimeout as sleep } from "node:timers/promises";
import { placesOfTable } from "../../sandbox/parameter-files.ts";
import { type Pool, sharedPool } from "../../sandbox/pool.ts";
import { type Aspect, type Stamp, stampOf } from "../../sandbox/stamps.ts";
import { submit, type TraceOptions } from "../../sandbox/submit.ts";
import { isTableFile } from "../common/runtime-parameter.ts";
import type { Trace } from "../trace/trace.ts";

const POLL_MS = 150;
/** An editor may save in several moves. */
const SETTLE_MS = 50;

export class Watch {
  private readonly stamps = new Map<string, Stamp>();

  get fileCount(): number {
    return [...this.stamps.values()].filter(([aspect, , state]) => aspect === "content" && state !== "absent").length;
  }

  /** Call it before the file is read, so that no change falls between the two. */
  note(path: string, aspect: Aspect = "content"): void {
    this.keep(stampOf(aspect, path));
  }

  trace(file: string, options: TraceOptions = {}): Promise<Trace> {
    const { params = {}, roots = [], labware = [] } = options;
    const tables = Object.values(params).map(String).filter(isTableFile);
    for (const path of [file, ...tables.flatMap((table) => placesOfTable(table, file))]) this.note(path);
    for (const folder of [...roots, ...labware]) this.note(folder, "kind");
    const watched: Pick<Pool, "run"> = {
      run: (job, draft, signal) =>
        sharedPool.run(
          { ...job, isWatched: true },
          {
            add: (progress) => draft.add(progress),
            fail: (code, message) => draft.fail(code, message),
            stamp: (stamp) => this.keep(stamp),
          },
          signal,
        ),
    };
    return submit(watched, "trace", file, options);
  }

  /** Resolves when something has changed and come to rest. */
  async change(signal: AbortSignal): Promise<void> {
    const now = (): string[] => [...this.stamps.values()].map(([aspect, path]) => stampOf(aspect, path)[2]);
    const differ = (states: string[], others: string[]): boolean => states.some((state, at) => state !== others[at]);
    const noted = (): string[] => [...this.stamps.values()].map(([, , state]) => state);
    do await sleep(POLL_MS, undefined, { signal });
    while (!differ(now(), noted()));
    // Not for long, since an instrument may be writing to a data file all the time.
    for (let waited = 0; waited < 20 * SETTLE_MS; waited += SETTLE_MS) {
      const states = now();
      await sleep(SETTLE_MS, undefined, { signal });
      if (!differ(states, now())) return;
    }
  }

  private keep(stamp: Stamp): void {
    const key = `${stamp[0]} ${stamp[1]}`;
    if (!this.stamps.has(key)) this.stamps.set(key, stamp);
  }
}
