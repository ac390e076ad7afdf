// An observable command, from its confirmation to its result. All of these calls are queries.
import { setTimeout as sleep } from "node:timers/promises";
import { type Channel, RETRY_MS } from "./channel.ts";
import { CallError } from "./errors.ts";
import { decode, encode } from "./messages.ts";

interface ExecutionInfo {
  status: number;
  progress: { value: number } | null;
  remaining: { seconds: string; nanos: number } | null;
}

/** Statuses below it are waiting and running. */
const FINISHED = 2;

export interface Progress {
  fraction?: number;
  remaining?: number;
}

/** Waits for as long as the server says that the command is under way. */
export async function resultOf(
  channel: Channel,
  path: string,
  execution: string,
  report: (progress: Progress) => void,
  signal?: AbortSignal,
): Promise<Buffer> {
  const body = encode("String", { value: execution });
  for (;;) {
    let [isHeard, isFinished] = [false, false];
    try {
      // It ends at the timeout and is opened again, which shows up a connection that died in silence.
      await channel.listen({ path: `${path}_Info`, body, signal }, (bytes) => {
        const { status, progress, remaining } = decode<ExecutionInfo>("ExecutionInfo", bytes);
        report({
          fraction: progress?.value,
          remaining: remaining ? Number(remaining.seconds) + remaining.nanos / 1e9 : undefined,
        });
        [isHeard, isFinished] = [true, status >= FINISHED];
        return isFinished;
      });
      isFinished = true;
    } catch (error) {
      if (!(error instanceof CallError && error.kind === "lost")) throw error;
    }
    try {
      if (isFinished || !isHeard) return await channel.query({ path: `${path}_Result`, body, signal });
    } catch (error) {
      if (!(error instanceof CallError && error.kind === "unfinished")) throw error;
    }
    await sleep(RETRY_MS, undefined, { signal });
  }
}
