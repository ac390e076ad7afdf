// @ts-check
// How far plans are from the proven optimum, on instances of the JSPLIB checkout that LPDL_JSPLIB names.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { execute, LPDL, report } from "./measure.mjs";

const INSTANCES = ["ft06", "ft10", "la01", "la16", "la21", "la31", "abz5", "ta01"];

/** @param {string} folder */
function measure(folder) {
  /** @type {{ name: string, optimum: number, path: string }[]} */
  const catalogue = JSON.parse(readFileSync(join(folder, "instances.json"), "utf8"));
  const gaps = catalogue
    .filter(({ name }) => INSTANCES.includes(name))
    .map(({ name, optimum, path }) => {
      const flags = ["--root", folder, "--param", `INSTANCE=${join(folder, path)}`, "--time-limit", "5"];
      const output = execute([...LPDL, "plan", "benchmarks/programs/job_shop.py", ...flags, "--format", "json"]);
      const { makespan } = JSON.parse(output);
      if (makespan < optimum) throw new Error(`the plan of ${name} is shorter than any can be`);
      console.log(`${name}: ${makespan} s, against ${optimum} s`);
      return 100 * (makespan / optimum - 1);
    });
  console.log(`per cent above the optimum, at worst: ${Math.max(...gaps).toFixed(2)}`);
  report("per cent above the optimum, on average", gaps.reduce((sum, gap) => sum + gap) / gaps.length, 3);
}

if (process.env.LPDL_JSPLIB) measure(resolve(process.env.LPDL_JSPLIB));
else console.log("LPDL_JSPLIB is not set, so nothing is measured");
