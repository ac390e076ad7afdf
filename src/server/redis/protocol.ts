// What servers and workers agree on in Redis. BullMQ hands out ids; the bulky parts lie in keys of their own, which
// expire, so that they stay out of BullMQ's stream of events and a server that dies leaves nothing behind for long.

import { Redis, type RedisOptions } from "ioredis";
import { version } from "../../../package.json";
import { messageOf } from "../../common/errors.ts";
import { StartError } from "../errors.ts";
import type { Task } from "../runner.ts";

/** A worker of another version would make another trace, so it never sees these jobs. */
export const QUEUE = `lpdl-traces-${version}`;

/** There for as long as a client waits for the job. Deleting it cancels the job. */
export const taskKey = (id: string): string => `lpdl:task:${id}`;
export const outcomeKey = (id: string): string => `lpdl:outcome:${id}`;

export const encodeTask = ({ files, options }: Task): string =>
  JSON.stringify({ options, files: [...files].map(([path, content]) => [path, content.toString("base64")]) });

export function decodeTask(text: string): Task {
  const { options, files }: { options: Task["options"]; files: [string, string][] } = JSON.parse(text);
  return { options, files: new Map(files.map(([path, base64]) => [path, Buffer.from(base64, "base64")])) };
}

/** The first connection must succeed; later ones are tried for ever. */
export async function connect(url: string, options: RedisOptions): Promise<Redis> {
  if (!/^rediss?:\/\//.test(url) || !URL.canParse(url))
    throw new StartError("--redis takes an address such as redis://127.0.0.1:6379");
  const redis = new Redis(url, { ...options, lazyConnect: true });
  let cause: unknown;
  redis.on("error", (error) => {
    cause = error;
  });
  try {
    await redis.connect();
    await redis.ping();
    return redis;
  } catch (error) {
    redis.disconnect();
    // Only the host is shown, since the address may hold a password.
    throw new StartError(`cannot reach Redis at ${new URL(url).host}: ${messageOf(cause ?? error)}`);
  }
}
