// @ts-check
// What a run adds to each command, journal included, and how near it keeps to its plan.
import { closeSync, fsyncSync, mkdtempSync, openSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startRun } from "../dist/index.js";
import { median, ROOT, report } from "./measure.mjs";
import { arrivals } from "./programs/instant-driver.mjs";

const store = mkdtempSync(join(tmpdir(), "lpdl-benchmark-"));
process.on("exit", () => rmSync(store, { recursive: true }));
const lab = join(store, "lab.json");
const use = join(ROOT, "benchmarks/programs/instant-driver.mjs");
writeFileSync(lab, JSON.stringify({ devices: { device: { driver: { use } } } }));

/** @param {string} file @param {object} options */
async function complete(file, options) {
  const result = await (await startRun(join(ROOT, file), { lab, store, ...options })).finished;
  if (result.status !== "completed") throw new Error(`${file} is ${result.status}: ${result.message}`);
  return result;
}

/** Milliseconds from one command's arrival at its driver to the next one's. @param {number} commands @param {boolean} decides */
async function gaps(commands, decides) {
  arrivals.length = 0;
  await complete("benchmarks/programs/long_run.py", { params: { COMMANDS: commands, DECIDES: decides }, timeLimit: 0 });
  if (arrivals.length !== commands) throw new Error(`${arrivals.length} of ${commands} commands were sent`);
  const all = arrivals.slice(1).map((time, index) => time - arrivals[index]);
  return { middle: median(all), mean: (arrivals[commands - 1] - arrivals[0]) / commands };
}

const file = openSync(join(store, "probe"), "w");
const flushes = Array.from({ length: 500 }, () => {
  const start = performance.now();
  writeSync(file, Buffer.alloc(4096));
  fsyncSync(file);
  return performance.now() - start;
});
closeSync(file);
console.log(`one flush to this disk: ${median(flushes).toFixed(2)} ms; a command needs two`);

for (const decides of [false, true]) {
  const [fewer, more] = [await gaps(10_000, decides), await gaps(100_000, decides)];
  const what = decides ? "a decision in every four" : "no decisions";
  report(`${what}: median ms a command at 10,000 (mean ${fewer.mean.toFixed(2)})`, fewer.middle, 5);
  report(`${what}: median ms a command at 100,000 (mean ${more.mean.toFixed(2)})`, more.middle, 5);
  // Two medians of the same thing differ by this much on a shared machine.
  report(`${what}: 100,000 over 10,000`, more.middle / fewer.middle, 1.25);
}

const { seconds, planned = 0 } = await complete("samples/growth_curve.py", {
  lab: join(ROOT, "samples/lab.yaml"),
  params: { plates: 8 },
});
report(`eight plates on the simulator, ${seconds} s, over their plan, ${planned} s`, seconds / planned, 1.2);
