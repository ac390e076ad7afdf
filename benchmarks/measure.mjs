// @ts-check
// What the benchmarks share. Targets are ratios of things that were measured in turn, in one run.
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { join } from "node:path";

// Reading a company's certificates can take Node as long as the rest of its start, which would flatter us beside `node -e 0`.
delete process.env.NODE_EXTRA_CA_CERTS;

export const ROOT = join(import.meta.dirname, "..");
export const LPDL = [process.execPath, join(ROOT, "dist/lpdl.cjs")];

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** @param {number[]} values */
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** Runs a command that must succeed, and returns its output. @param {string[]} command */
export function execute([program, ...args]) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: ROOT, encoding: "utf8", maxBuffer: 2 ** 30 });
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} failed:\n${stderr}${stdout?.slice(-2000)}`);
  return stdout;
}

/**
 * The median milliseconds of each task. They take turns, so that a busy moment slows them all alike.
 * @param {number} rounds @param {(() => unknown)[]} tasks
 */
export async function sideBySide(rounds, tasks) {
  const times = tasks.map(() => /** @type {number[]} */ ([]));
  for (let round = 0; round < rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      const start = performance.now();
      await task();
      times[index].push(performance.now() - start);
    }
  }
  return times.map(median);
}

/** Prints a ratio beside its target, and fails the run if it is above. @param {string} what @param {number} ratio @param {number} most */
export function report(what, ratio, most) {
  console.log(`${what}: ${ratio.toFixed(2)} (target: at most ${most}${ratio > most ? ", MISSED" : ""})`);
  if (ratio > most) process.exitCode = 1;
}

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
