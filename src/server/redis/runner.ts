// The server's end of the queue.

import { randomUUID } from "node:crypto";
import { Queue, QueueEvents } from "bullmq";
import type { Redis } from "ioredis";
import { messageOf } from "../../common/errors.ts";
import { Refusal } from "../errors.ts";
import type { Log } from "../log.ts";
import type { Outcome, Runner, Task } from "../runner.ts";
import { connect, encodeTask, outcomeKey, QUEUE, taskKey } from "./protocol.ts";

/** Beyond a protocol's own time limit, for waiting in the queue and for second tries. */
const PATIENCE_S = 600;
/** How often a job that is still unanswered makes sure that it can be. */
const WATCH_MS = 10_000;

export class RedisRunner implements Runner {
  private readonly queue: Queue;
  private readonly events: QueueEvents;
  private readonly pending = new Map<string, (failure?: unknown) => void>();

  private constructor(
    private readonly redis: Redis,
    private readonly listener: Redis,
    log: Log,
  ) {
    this.queue = new Queue(QUEUE, { connection: redis, streams: { events: { maxLen: 1000 } } });
    // From the start of the stream, or a job that ends before the first read would be missed.
    this.events = new QueueEvents(QUEUE, { connection: listener, lastEventId: "0" });
    const warn = (error: Error): void => log.warn({ cause: error.message }, "Redis failed");
    this.queue.on("error", warn);
    this.events.on("error", warn);
    this.events.on("completed", ({ jobId }) => this.pending.get(jobId)?.());
    this.events.on("failed", ({ jobId, failedReason }) => this.pending.get(jobId)?.(new Error(failedReason)));
  }

  static async start(url: string, log: Log): Promise<RedisRunner> {
    // While Redis is away, uploads are refused at once instead of piling up.
    const redis = await connect(url, { enableOfflineQueue: false, maxRetriesPerRequest: 0, commandTimeout: WATCH_MS });
    const runner = new RedisRunner(redis, await connect(url, { maxRetriesPerRequest: null }), log);
    await Promise.all([runner.queue.waitUntilReady(), runner.events.waitUntilReady()]);
    return runner;
  }

  async run(task: Task, signal: AbortSignal): Promise<Outcome> {
    signal.throwIfAborted();
    const id = randomUUID();
    const end = (failure?: unknown): void => this.pending.get(id)?.(failure);
    const cancel = (): void => end(signal.reason);
    const watch = setInterval(() => this.checkProspects(id).catch(end), WATCH_MS);
    signal.addEventListener("abort", cancel);
    try {
      await new Promise<void>((resolve, reject) => {
        this.pending.set(id, (failure) => (failure ? reject(failure) : resolve()));
        this.enqueue(id, task).catch(reject);
      });
      const [json, summary] = await this.redis.hmget(outcomeKey(id), "json", "summary");
      if (!json || !summary) throw new Error("its result was lost");
      return { json, summary: JSON.parse(summary) };
    } catch (error) {
      signal.throwIfAborted();
      throw new Refusal("unavailable", `the job could not be run through Redis: ${messageOf(error)}`);
    } finally {
      clearInterval(watch);
      signal.removeEventListener("abort", cancel);
      this.pending.delete(id);
      // If these fail, the keys expire and a worker drops the job.
      void Promise.allSettled([this.redis.del(taskKey(id), outcomeKey(id)), this.queue.remove(id)]);
    }
  }

  isReady(): boolean {
    return this.redis.status === "ready";
  }

  async close(): Promise<void> {
    if (this.isReady()) await Promise.allSettled([this.events.close(), this.queue.close(), this.redis.ping()]);
    this.redis.disconnect();
    this.listener.disconnect();
  }

  private async enqueue(id: string, task: Task): Promise<void> {
    await this.redis.set(taskKey(id), encodeTask(task), "EX", Math.ceil(task.options.limits.time) + PATIENCE_S);
    await this.queue.add("trace", {}, { jobId: id, removeOnComplete: true, removeOnFail: true });
  }

  private async checkProspects(id: string): Promise<void> {
    if (await this.redis.exists(outcomeKey(id))) return this.pending.get(id)?.();
    if (!(await this.redis.exists(taskKey(id)))) throw new Error("it waited too long, or Redis lost it");
    // Counting needs CLIENT LIST, which a Redis with access rules may deny. That says nothing about the workers.
    if ((await this.queue.getWorkersCount().catch(() => undefined)) === 0)
      throw new Error("no worker of this version is connected. Start one with lpdl worker --redis URL");
  }
}
