// @ts-check
// The server under load, on loopback. `node benchmarks/server.mjs 500` makes a shorter run than the usual 5,000 uploads.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { execute, LPDL, median, ROOT, report, sideBySide } from "./measure.mjs";

const UPLOADS = Number(process.argv[2] ?? 5000);
const CLIENTS = 8;
const SHORT_RUN = 60;
const SMALL = readFileSync(join(ROOT, "samples/move_plate.py"), "utf8");

/** Each is its source, the answer that it must get, and any options. @type {[string, string, object?][]} */
const FAULTS = [
  ["def broken(:\n", "syntax"],
  ["1 / 0\n", "exception"],
  ["import no_such_module\n", "import"],
  ["while True: pass\n", "limit", { limits: { steps: 200_000 } }],
  ["hoard = [0] * 10**10\n", "limit"],
  ["while True: print('x' * 10_000)\n", "limit"],
  [`# ${"x".repeat(2 ** 20)}\n`, "too-large"],
];

const folder = mkdtempSync(join(tmpdir(), "lpdl-benchmark-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
let serial = 0;

/** @param {string[]} flags */
async function startServer(...flags) {
  const store = mkdtempSync(join(folder, "store-"));
  const args = [
    LPDL[1],
    "serve",
    "--port",
    "0",
    "--store",
    store,
    "--max-upload",
    "1",
    "--log-level",
    "warn",
    ...flags,
  ];
  const child = spawn(LPDL[0], args, { env: { LPDL_TOKEN: "benchmark" }, stdio: ["ignore", "pipe", "inherit"] });
  process.on("exit", () => child.kill());
  const [url] = await once(createInterface(child.stdout), "line");
  const headers = { authorization: "Bearer benchmark" };
  return {
    /** Whether the answer is the right one, and to this upload. No two uploads are alike.
     * @param {string} source @param {string} expected @param {object} [options] @param {AbortSignal} [signal] */
    async upload(source, expected, options = {}, signal = undefined) {
      const [body, name] = [new FormData(), `protocol_${++serial}.py`];
      body.append("file", new Blob([`print(${serial})\n${source}`]), name);
      body.append("options", JSON.stringify(options));
      const response = await fetch(`${url}v1/traces`, { method: "POST", headers, body, signal });
      const { error, file, ok, diagnostics } = JSON.parse(await response.text());
      return error ? error.code === expected : file === name && (ok ? "ok" : diagnostics.at(-1).code) === expected;
    },
    async storedTraces() {
      let count = 0;
      for (let query = ""; ; ) {
        const { traces, next } = JSON.parse(
          await (await fetch(`${url}v1/traces?limit=200${query}`, { headers })).text(),
        );
        count += traces.length;
        if (next === null) return count;
        query = `&after=${next}`;
      }
    },
    /** Resident megabytes of the server and its workers. */
    memory() {
      const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" }).trim().split("\n");
      const own = rows
        .map((row) => row.trim().split(/\s+/).map(Number))
        .filter((row) => row.slice(0, 2).includes(child.pid ?? -1));
      return own.reduce((sum, [, , kilobytes]) => sum + kilobytes, 0) / 1024;
    },
    stop: () => child.kill() && once(child, "exit"),
  };
}

/** @param {number} count @param {(index: number) => Promise<boolean>} upload */
async function load(count, upload) {
  /** @type {number[]} */
  const times = [];
  let [started, wrong] = [0, 0];
  const start = performance.now();
  const client = async () => {
    while (started < count) {
      const sent = performance.now();
      if (!(await upload(started++).catch(() => false))) wrong++;
      times.push(performance.now() - sent);
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  const rate = count / ((performance.now() - start) / 1000);
  const tail = times.toSorted((a, b) => a - b)[Math.floor(count * 0.99)];
  const summary = `${rate.toFixed(1)} a second, median ${median(times).toFixed(0)} ms, 99th percentile ${tail.toFixed(0)} ms`;
  if (wrong > 0) process.exitCode = 1;
  return { wrong, summary: wrong > 0 ? `${summary}, ${wrong} WRONG` : summary };
}

console.log(`${CLIENTS} clients at once; every trace is stored`);
for (let workers = 1; workers <= Math.min(availableParallelism() + 1, 4); workers++) {
  const server = await startServer("--workers", String(workers));
  await load(CLIENTS, () => server.upload(SMALL, "ok"));
  console.log(`--workers ${workers}: ${(await load(SHORT_RUN, () => server.upload(SMALL, "ok"))).summary}`);
  await server.stop();
}

const server = await startServer();
const small = () => server.upload(SMALL, "ok");

/** @type {number[]} */
const memory = [];
let refused = 0;
const mixed = await load(UPLOADS, (index) => {
  if ((index + 1) % Math.ceil(UPLOADS / 20) === 0) memory.push(server.memory());
  if (index % 10 !== 9) return small();
  const fault = FAULTS[Math.floor(index / 10) % FAULTS.length];
  if (fault[1] === "too-large") refused++;
  return server.upload(...fault);
});
console.log(`${UPLOADS} uploads, one in ten faulty or over a limit: ${mixed.summary}`);
console.log(`memory along the way, MB: ${memory.map((megabytes) => megabytes.toFixed(0)).join(" ")}`);
report("answers lost or wrong", mixed.wrong, 0);
report("traces missing from the store", UPLOADS - refused - (await server.storedTraces()), 0);
report("memory in the last quarter / in the second", median(memory.slice(15)) / median(memory.slice(5, 10)), 1.15);

writeFileSync(join(folder, "small.py"), SMALL);
const [command, batch] = await sideBySide(5, [
  () => execute([...LPDL, "trace", join(folder, "small.py"), "--format", "json"]),
  () => load(SHORT_RUN, small),
]);
const times = command / (batch / SHORT_RUN);
console.log(
  `small protocols: ${((SHORT_RUN * 1000) / batch).toFixed(1)} a second, ${times.toFixed(1)} times the command's rate`,
);
report("server's time for each / the command's", 1 / times, 0.1);

const [alone] = await sideBySide(9, [small]);
const hangUp = new AbortController();
const runaways = Promise.allSettled(
  [1, 2].map(() => server.upload("while True:\n  sum(range(1000))\n", "limit", {}, hangUp.signal)),
);
const [beside] = await sideBySide(9, [small]);
hangUp.abort();
await runaways;
console.log(`one small upload: ${alone.toFixed(0)} ms alone, ${beside.toFixed(0)} ms beside two runaways`);
report("beside two runaways / starting the command", beside / command, 1);
await server.stop();
