// The worker's end of its pipes. It never waits for anything else, so it does blocking reads and writes.
import { readSync, writeSync } from "node:fs";
import type { Reply, WorkerMessage } from "./messages.ts";

const NEWLINE = 10;
const chunk = Buffer.allocUnsafe(65_536);

/** For when nobody is listening any more. An orderly exit would wait for the isolate. */
function endAtOnce(): never {
  process.kill(process.pid, "SIGKILL");
  throw new Error("the worker's parent is gone");
}

export function sendLine(line: string): void {
  const bytes = Buffer.from(`${line}\n`);
  try {
    for (let sent = 0; sent < bytes.length; ) sent += writeSync(1, bytes, sent);
  } catch {
    endAtOnce();
  }
}

export const send = (message: WorkerMessage): void => sendLine(JSON.stringify(message));

/** The parent writes only when the worker waits for it, so a line ends where a read does. Undefined once the parent is gone. */
export function receiveLine(): string | undefined {
  const chunks: Buffer[] = [];
  try {
    for (let length = readSync(0, chunk); length > 0; length = readSync(0, chunk)) {
      chunks.push(Buffer.from(chunk.subarray(0, length)));
      if (chunk[length - 1] === NEWLINE) return Buffer.concat(chunks).toString();
    }
  } catch {
    // A parent that dies with our output unread resets the pipe.
  }
  return undefined;
}

export const awaitReply = (): Reply => JSON.parse(receiveLine() ?? endAtOnce());
