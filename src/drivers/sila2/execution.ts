// An observable command, from its confirmation to its result. All of these calls are queries.
import { setTimeout as sleep } from "node:timers/promises";
import { type Channel, RETRY_MS } from "./channel.ts";
import { CallError } from "./errors.ts";
import { decode, encode } from "./messages.ts";

interface ExecutionInfo {
  status: number;
  progress: { value: number } | null;
}

/** Statuses below it are waiting and running. */
const FINISHED = 2;

/** Waits for as long as the server says that the command is under way. */
export async function resultOf(
  channel: Channel,
  path: string,
  execution: string,
  onProgress: (fraction: number) => void,
  signal?: AbortSignal,
): Promise<Buffer> {
  const body = encode("String", { value: execution });
  for (;;) {
    let [isHeard, isFinished] = [false, false];
    try {
      // It ends at the timeout and is opened again, which shows up a connection that died in silence.
      await channel.listen({ path: `${path}_Info`, body, signal }, (bytes) => {
        const { status, progress } = decode<ExecutionInfo>("ExecutionInfo", bytes);
        if (progress) onProgress(progress.value);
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
