// @ts-check
// How often a function's result differs from that of CPython 3.11, which is LPDL_CPYTHON311 or else on the PATH.
import { execute, LPDL } from "./measure.mjs";

const PROGRAM = "benchmarks/programs/last_digits.py";

/** @param {string} output */
const rowsOf = (output) =>
  output
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));

const theirs = rowsOf(execute([process.env.LPDL_CPYTHON311 ?? "python3.11", PROGRAM]));
const { output } = JSON.parse(execute([...LPDL, "trace", PROGRAM, "--max-output", "1e8", "--format", "json"]));
for (const [row, [name, ...results]] of rowsOf(output).entries()) {
  const differing = results.filter((result, index) => result !== theirs[row][index + 1]);
  console.log(`${name}: ${((100 * differing.length) / results.length).toFixed(2)}% of ${results.length}`);
}
