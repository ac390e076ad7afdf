// The worker process. It reads one job a line from standard input and runs each in a fresh isolate.
import { messageOf } from "../src/common/errors.ts";
import { LIMITS } from "../src/common/limits.ts";
import { Guest } from "./isolate.ts";
import { type IsolatedVm, loadIsolatedVm } from "./isolated-vm.ts";
import type { Job } from "./messages.ts";
import { receiveLine, send } from "./pipes.ts";

const JOBS_BETWEEN_COLLECTIONS = 25;

function readJob(): Job | undefined {
  const line = receiveLine();
  return line === undefined ? undefined : JSON.parse(line);
}

/**
 * Our handles on past isolates hold native memory, but are too small to make V8 collect them by itself.
 * isolated-vm frees part of that memory from the event loop.
 */
function releaseHandles(): Promise<void> {
  globalThis.gc?.();
  return new Promise((resolve) => setImmediate(resolve));
}

async function serve(ivm: IsolatedVm): Promise<void> {
  let jobsDone = 0;
  let guest = new Guest(ivm, LIMITS.memory.default);
  for (let job = readJob(); job; job = readJob()) {
    const { memory } = job.limits;
    if (guest.memoryLimit !== memory) {
      guest.dispose();
      guest = new Guest(ivm, memory);
    }
    guest.run(job);
    send({ done: true });
    // A check runs none of the protocol, so its isolate is still clean, and by now its parser is warm.
    if (job.kind === "check" && guest.isAlive) continue;
    guest.dispose();
    if (++jobsDone % JOBS_BETWEEN_COLLECTIONS === 0) await releaseHandles();
    const last = guest;
    guest = new Guest(ivm, memory);
    guest.prepareLike(last);
  }
  guest.dispose();
}

function loadOrSayWhyNot(): IsolatedVm | undefined {
  try {
    return loadIsolatedVm();
  } catch (error) {
    send({ unavailable: messageOf(error) });
    return undefined;
  }
}

// Ctrl-C and service managers signal every process of a server, which wants to finish its jobs first.
// A worker ends when its pool kills it or its pipes close.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => undefined);

const ivm = loadOrSayWhyNot();
if (ivm) serve(ivm);
