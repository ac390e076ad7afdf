// @ts-check
// How soon the first valid plan comes, beside the dry run of the same protocol, and how that grows with its size.
import { execute, LPDL, report, sideBySide } from "./measure.mjs";

const STEPS_PER_PLATE = 20;

/** @param {string[]} command @param {number} plates */
const run = (command, plates) => () => {
  const output = execute([
    ...LPDL,
    ...command,
    "benchmarks/programs/many_plates.py",
    ...["--lab", "benchmarks/programs/many_plates.yaml", "--param", `PLATES=${plates}`, "--format", "json"],
  ]);
  if (!output.includes(`:${plates * STEPS_PER_PLATE},"device"`)) throw new Error("steps are missing");
};

// Each is a whole process, so a plan's time includes its dry run and the validator.
const FIRST_PLAN = ["plan", "--time-limit", "0"];
const [dryRun, small, large] = await sideBySide(3, [run(["trace"], 100), run(FIRST_PLAN, 100), run(FIRST_PLAN, 1000)]);
report(
  `first plan of 2,000 steps, ${small.toFixed(0)} ms, over their dry run, ${dryRun.toFixed(0)} ms`,
  small / dryRun,
  5,
);
report(`first plan of 20,000 steps, ${large.toFixed(0)} ms, over that of 2,000`, large / small, 20);
