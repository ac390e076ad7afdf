// @ts-check
// The whole `lpdl trace` process: how soon it answers, and how it grows with the number of commands.
import { execute, LPDL, report, sideBySide } from "./measure.mjs";

const SMALL = ["samples/move_plate.py", "samples/growth_curve.py", "samples/elisa_lab/processes/sandwich_elisa.py"];

const [bare, ...small] = await sideBySide(21, [
  () => execute([process.execPath, "-e", "0"]),
  ...SMALL.map((file) => () => execute([...LPDL, "trace", file])),
]);
console.log(`node -e 0: ${bare.toFixed(0)} ms`);
for (const [index, file] of SMALL.entries())
  report(`${file}, ${small[index].toFixed(0)} ms, over node -e 0`, small[index] / bare, 5);

/** With the default limits. @param {number} commands @param {string} format */
function traceMany(commands, format) {
  const output = execute([
    ...LPDL,
    "trace",
    "benchmarks/programs/many_steps.py",
    "--param",
    `STEPS=${commands}`,
    "--format",
    format,
  ]);
  if (!output.slice(format === "json" ? 0 : -100).includes(format === "json" ? `"id":${commands},` : "OK"))
    throw new Error("commands are missing");
}

for (const format of ["json", "text"]) {
  const [fewer, more] = await sideBySide(3, [() => traceMany(10_000, format), () => traceMany(100_000, format)]);
  report(`${format}: 100,000 commands, ${more.toFixed(0)} ms, over 10,000, ${fewer.toFixed(0)} ms`, more / fewer, 12);
}
