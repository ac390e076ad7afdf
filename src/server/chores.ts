// Work outside the sandbox that would hold up other requests if it were long. Then it gets a thread of its own.

import { once } from "node:events";
import { availableParallelism } from "node:os";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { distFile } from "../../sandbox/paths.ts";
import { hasDrivers } from "../lab-file/lab-file.ts";
import { parseLabFile } from "../lab-file/parse.ts";
import { parseReadingsFile } from "../lab-file/readings.ts";
import { TRACE_FORMATS, type TraceFormat } from "../trace/formats.ts";
import { styleFor } from "../trace/text/style.ts";
import { busy } from "./admission.ts";
import { planAndRender } from "./planning.ts";

type Content = Uint8Array | string;

async function parseAndReviewLab(content: Content, file: string) {
  const { lab, diagnostics } = parseLabFile(file, content);
  const warnings =
    lab && hasDrivers(lab) ? await (await import("../run/devices/lab-review.ts")).driverWarnings(lab) : [];
  return { lab, diagnostics, warnings };
}

/** `longFrom` is the length of the first argument from which the work costs more than starting a thread. */
const CHORES = {
  parseLab: { longFrom: 32_000, work: parseAndReviewLab },
  parseReadings: { longFrom: 32_000, work: (content: Content, file: string) => parseReadingsFile(file, content) },
  plan: { longFrom: 0, work: planAndRender },
  exportRun: {
    longFrom: 0,
    work: async (id: string, store: string, format: "json" | "csv") =>
      (await import("./runs/export.ts")).renderExport(id, store, format),
  },
  renderTrace: {
    longFrom: 400_000,
    work: (json: string, format: TraceFormat) => TRACE_FORMATS[format].render(JSON.parse(json), styleFor(false)),
  },
};

type ChoreName = keyof typeof CHORES;
type Work<Name extends ChoreName> = (typeof CHORES)[Name]["work"];

const MOST_THREADS = availableParallelism() + 2;
let threads = 0;

const doChore = (name: ChoreName, args: unknown[]) => Reflect.apply(CHORES[name].work, undefined, args);

export async function runChore<Name extends ChoreName>(
  name: Name,
  args: Parameters<Work<Name>>,
  signal?: AbortSignal,
): Promise<Awaited<ReturnType<Work<Name>>>> {
  if (args[0].length < CHORES[name].longFrom) return doChore(name, args);
  if (threads >= MOST_THREADS) throw busy();
  // The thread starts as `lpdl serve`, and so needs no bundle of its own.
  const thread = new Worker(distFile("lpdl.cjs"), { argv: ["serve"], env: {}, workerData: { name, args } });
  threads++;
  try {
    const [answer] = await once(thread, "message", { signal });
    if ("failure" in answer) throw answer.failure;
    return answer.result;
  } catch (error) {
    throw signal?.aborted ? signal.reason : error;
  } finally {
    threads--;
    void thread.terminate();
  }
}

export async function doThreadsChore(): Promise<void> {
  try {
    parentPort?.postMessage({ result: await doChore(workerData.name, workerData.args) });
  } catch (failure) {
    parentPort?.postMessage({ failure });
  }
}
