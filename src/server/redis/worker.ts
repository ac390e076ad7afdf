// `lpdl worker`: takes jobs from the queue and runs them in this machine's sandbox.
import { Worker } from "bullmq";
import type { Redis } from "ioredis";
import { createLog, type LogLevel } from "../log.ts";
import { DEFAULT_WORKERS, LocalRunner, type Runner } from "../runner.ts";
import { finishesInTime, type Service } from "../service.ts";
import { connect, decodeTask, outcomeKey, QUEUE, taskKey } from "./protocol.ts";

/** A job whose worker has been silent for this long goes to another. */
const LOCK_MS = 5000;
const CANCEL_CHECK_MS = 250;
const OUTCOME_LIFE_S = 300;

export interface WorkerSettings {
  redis: string;
  workers?: number;
  logLevel: LogLevel;
}

async function runJob(id: string, redis: Redis, runner: Runner): Promise<"finished" | "cancelled"> {
  const task = await redis.get(taskKey(id));
  if (task === null) return "cancelled";
  const cancellation = new AbortController();
  const watch = setInterval(async () => {
    if ((await redis.exists(taskKey(id)).catch(() => 1)) === 0) cancellation.abort();
  }, CANCEL_CHECK_MS);
  try {
    const { json, summary } = await runner.run(decodeTask(task), cancellation.signal);
    // A runner that was closed under the job has made no true trace. Another worker will.
    if (!runner.isReady()) return "cancelled";
    const key = outcomeKey(id);
    await redis
      .multi()
      .hset(key, { json, summary: JSON.stringify(summary) })
      .expire(key, OUTCOME_LIFE_S)
      .exec();
    return "finished";
  } catch (error) {
    if (cancellation.signal.aborted) return "cancelled";
    throw error;
  } finally {
    clearInterval(watch);
  }
}

export async function startWorker({
  redis: url,
  workers = DEFAULT_WORKERS,
  logLevel,
}: WorkerSettings): Promise<Service> {
  const log = createLog(logLevel);
  const runner = await LocalRunner.start(workers);
  const redis = await connect(url, { maxRetriesPerRequest: null });
  const worker = new Worker(
    QUEUE,
    async ({ id = "" }) => {
      log.info({ job: id }, "job started");
      log.info({ job: id }, `job ${await runJob(id, redis, runner)}`);
    },
    { connection: redis, concurrency: workers, lockDuration: LOCK_MS, stalledInterval: 1000, maxStalledCount: 2 },
  );
  worker.on("error", (error) => log.warn({ cause: error.message }, "Redis failed"));
  await worker.waitUntilReady();
  log.info({ workers }, "ready");
  return {
    async close() {
      await finishesInTime(worker.close());
      // First, so that an unfinished job is not marked as done, and goes to another worker when its lock ends.
      redis.disconnect();
      await runner.close();
      log.info("stopped");
    },
  };
}
