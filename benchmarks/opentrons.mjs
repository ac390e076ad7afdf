// @ts-check
// The same Opentrons protocols through lpdl and through the vendor's simulator. docs/opentrons.md explains the variables.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setTimeout as rest } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { execute, LPDL, median, ROOT, report, sideBySide } from "./measure.mjs";

const { LPDL_OPENTRONS_PROTOCOLS, LPDL_OPENTRONS_SIMULATE, LPDL_OPENTRONS_PYTHON, LPDL_OPENTRONS_BASELINE } =
  process.env;
const ROUNDS = Number(process.env.LPDL_OPENTRONS_ROUNDS ?? 3);
const SLOWEST = 10;
/** A worker prepares its next isolate between jobs, as it would between a user's runs. */
const REST_MS = 50;

/** @type {typeof import("../src/index.ts")} */
const { trace } = await import(pathToFileURL(join(ROOT, "dist/index.js")).href);

/** @type {{ startSeconds: number, seconds: Record<string, number> } | undefined} */
const baseline = LPDL_OPENTRONS_BASELINE ? JSON.parse(readFileSync(LPDL_OPENTRONS_BASELINE, "utf8")) : undefined;

/** Each NAME.py and NAME/protocol.py. @param {string} folder */
const protocolsIn = (folder) =>
  readdirSync(folder)
    .map((entry) => ({
      name: entry.replace(/\.py$/, ""),
      file: join(folder, entry, entry.endsWith(".py") ? "" : "protocol.py"),
    }))
    .filter(({ file }) => existsSync(file));

/** Through the shell, so that the variable may hold arguments. @param {string} command @param {string[]} args */
const executeLine = (command, args) => execute(["sh", "-c", `${command} "$@"`, "sh", ...args]);

/** @param {string} file */
function simulate(file) {
  const labware = join(dirname(file), "labware");
  executeLine(LPDL_OPENTRONS_SIMULATE ?? "", [file, ...(existsSync(labware) ? ["-L", labware] : [])]);
}

/** @param {string} file */
function timeStartedSimulator(file) {
  const script = join(ROOT, "benchmarks/programs/opentrons_simulator.py");
  const output = executeLine(LPDL_OPENTRONS_PYTHON ?? "", [script, ...Array(ROUNDS).fill(file)]);
  const times = [...output.matchAll(/^milliseconds (.*)$/gm)].map(([, time]) => Number(time));
  if (times.length < ROUNDS) throw new Error(`the vendor's simulator failed on ${file}`);
  return median(times);
}

/** @param {string} file */
async function timeStartedLpdl(file) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    await rest(REST_MS);
    times.push(...(await sideBySide(1, [() => trace(file)])));
  }
  return median(times);
}

/** Milliseconds. The vendor's are NaN where they are neither measured nor recorded. @param {{ name: string, file: string }} protocol */
async function measure({ name, file }) {
  const recorded = baseline && Object.hasOwn(baseline.seconds, name) ? baseline.seconds[name] * 1000 : Number.NaN;
  const [whole, vendorWhole = recorded + (baseline?.startSeconds ?? 0) * 1000] = await sideBySide(ROUNDS, [
    () => execute([...LPDL, "trace", file, "--format", "runlog"]),
    ...(LPDL_OPENTRONS_SIMULATE ? [() => simulate(file)] : []),
  ]);
  const started = await timeStartedLpdl(file);
  return { whole, vendorWhole, started, vendorStarted: LPDL_OPENTRONS_PYTHON ? timeStartedSimulator(file) : recorded };
}

const results = [];
for (const protocol of protocolsIn(resolve(LPDL_OPENTRONS_PROTOCOLS ?? join(ROOT, "benchmarks/programs/opentrons")))) {
  if ((await trace(protocol.file)).ok) results.push(await measure(protocol));
  else console.log(`${protocol.name} has an error, and is left out`);
}
if (results.length === 0) throw new Error("there is no protocol to measure");

/** @param {string} what @param {[ours: number, theirs: number][]} pairs @param {number} least @param {unknown} isMeasured */
function compare(what, pairs, least, isMeasured) {
  const known = pairs.filter(([, theirs]) => !Number.isNaN(theirs));
  const [ours, theirs] = [0, 1].map((side) => median((known.length > 0 ? known : pairs).map((pair) => pair[side])));
  if (known.length === 0) return console.log(`${what}: ${ours.toFixed(0)} ms; the vendor's time is not known`);
  const times = median(known.map(([one, other]) => other / one));
  const source = isMeasured ? "measured here" : "recorded elsewhere";
  const figures = `${ours.toFixed(0)} ms against ${theirs.toFixed(0)} ms (${source}), ${times.toFixed(1)} times as fast`;
  report(
    `${what} of ${known.length}: ${figures}; our time as a percentage`,
    100 / times,
    Number((100 / least).toFixed(2)),
  );
}

/** @type {[number, number][]} */
const wholes = results.map(({ whole, vendorWhole }) => [whole, vendorWhole]);
compare("Whole process, median", wholes, 7, LPDL_OPENTRONS_SIMULATE);
if (wholes.length > SLOWEST) {
  const slowest = wholes.toSorted((a, b) => (b[1] || 0) - (a[1] || 0) || b[0] - a[0]).slice(0, SLOWEST);
  compare("Whole process, the slowest, median", slowest, 20, LPDL_OPENTRONS_SIMULATE);
}
compare(
  "Both started, median",
  results.map(({ started, vendorStarted }) => [started, vendorStarted]),
  10,
  LPDL_OPENTRONS_PYTHON,
);
