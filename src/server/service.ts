// The life of a server or a worker.
import { setTimeout as sleep } from "node:timers/promises";
import { StartError } from "./errors.ts";

export interface Service {
  close(): Promise<void>;
}

/** Below the 10 s after which Docker kills what it has asked to stop. */
const GRACE_MS = 8000;

export const finishesInTime = (work: Promise<unknown>): Promise<boolean> =>
  Promise.race([work.then(() => true), sleep(GRACE_MS, false, { ref: false })]);

/** Returns the exit code. A second signal ends the process at once. */
export async function runUntilSignalled(start: () => Promise<Service>): Promise<number> {
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"];
  const signalled = new Promise<void>((resolve) => {
    const stop = (): void => {
      for (const signal of signals) process.off(signal, stop);
      resolve();
    };
    for (const signal of signals) process.on(signal, stop);
  });
  try {
    const service = await start();
    await signalled;
    await service.close();
    return 0;
  } catch (error) {
    if (!(error instanceof StartError)) throw error;
    process.stderr.write(`lpdl: ${error.message}\n`);
    return 2;
  }
}
