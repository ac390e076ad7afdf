// @ts-check
// Following liquids: the whole `lpdl trace` process, within the default limits, as the pipetting steps grow tenfold.
import { execute, LPDL, report, sideBySide } from "./measure.mjs";

/** @param {number} steps */
const pipette = (steps) =>
  execute([...LPDL, "trace", "benchmarks/programs/pipetting.py", "--param", `STEPS=${steps}`, "--format", "json"]);

let output = "";
const [fewer, more] = await sideBySide(3, [() => pipette(10_000), () => (output = pipette(100_000))]);

/** @type {import("../src/index.ts").Trace} */
const { commands, setup } = JSON.parse(output);
if (commands.length <= 100_000 || setup?.liquids.length !== 384) throw new Error("steps or samples are missing");
const richest = Math.max(...setup.labware.flatMap(({ final }) => final.map(({ contents }) => contents.length)));
console.log(`The most samples in one well at the end: ${richest}`);
report(`100,000 pipetting steps, ${more.toFixed(0)} ms, over 10,000, ${fewer.toFixed(0)} ms`, more / fewer, 12);
