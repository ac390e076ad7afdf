// `lpdl serve`: puts the parts together, listens, and takes them apart again.

import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../common/errors.ts";
import { type Limits, MEGABYTE } from "../common/limits.ts";
import { Admission } from "./admission.ts";
import { createApp } from "./app.ts";
import { StartError } from "./errors.ts";
import { type Access, checkTokens, isLoopback } from "./guard.ts";
import { createLog, type Log, type LogLevel } from "./log.ts";
import { createMetrics } from "./metrics.ts";
import { DEFAULT_WORKERS, LocalRunner, type Runner } from "./runner.ts";
import { finishesInTime, type Service } from "./service.ts";
import { Store } from "./store.ts";
import type { UploadLimits } from "./uploaded-files.ts";

export interface ServerSettings extends Access {
  port: number;
  store: string;
  redis?: string;
  workers?: number;
  /** Uploads in progress at once, running or waiting. */
  queue: number;
  limits: Limits;
  uploadLimits: UploadLimits;
  logLevel: LogLevel;
}

/** Of all the uploads in progress together. */
const MOST_HELD_BYTES = 512 * MEGABYTE;
const LAST_ANSWERS_MS = 500;

async function startRunner({ redis, workers = DEFAULT_WORKERS }: ServerSettings, log: Log): Promise<Runner> {
  if (redis === undefined) return LocalRunner.start(workers);
  const { RedisRunner } = await import("./redis/runner.ts");
  return RedisRunner.start(redis, log);
}

async function openLab({ lab, store, workers = DEFAULT_WORKERS }: ServerSettings, log: Log) {
  return lab === undefined ? undefined : (await import("./runs/host.ts")).RunHost.open(lab, store, workers, log);
}

function cannotListen(error: unknown, { host, port }: ServerSettings): StartError {
  const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
  const cause = isTaken ? "it is in use. Choose another with --port" : messageOf(error);
  return new StartError(`cannot listen on port ${port} of ${host}: ${cause}`);
}

export async function startServer(settings: ServerSettings): Promise<Service & { url: string }> {
  const { host, port, limits, uploadLimits } = settings;
  checkTokens(settings);
  const log = createLog(settings.logLevel);
  const store = new Store(settings.store);
  const runs = await openLab(settings, log);
  const runner = await startRunner(settings, log);
  const admission = new Admission(settings.queue, MOST_HELD_BYTES);
  const context = { store, runner, admission, metrics: createMetrics(admission), limits, uploadLimits, runs };
  const app = await createApp(settings, context, log);
  const close = async (): Promise<void> => {
    const [interrupted, closed] = [runs?.interruptAll(), app.close()];
    if (!(await finishesInTime(closed))) {
      admission.cancelAll();
      await sleep(LAST_ANSWERS_MS);
      app.server.closeAllConnections();
      await closed;
    }
    await interrupted;
    runs?.close();
    await runner.close();
    store.close();
    log.info("stopped");
  };
  await app.ready();
  await app.listen({ host, port }).catch(async (error) => {
    await close();
    throw cannotListen(error, settings);
  });
  if (!isLoopback(host)) log.warn("other machines can connect, and nothing is encrypted: put a TLS proxy in front");
  const name = ["0.0.0.0", "::"].includes(host) ? "localhost" : host.includes(":") ? `[${host}]` : host;
  return { url: `http://${name}:${(app.server.address() as AddressInfo).port}/`, close };
}
