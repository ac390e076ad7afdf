// @ts-check
// Runs each benchmark in a process of its own, and fails if any misses its target.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";

for (const file of readdirSync(import.meta.dirname)) {
  if (!file.endsWith(".mjs") || ["all.mjs", "measure.mjs"].includes(file)) continue;
  console.log(`\n== benchmarks/${file}`);
  if (spawnSync(process.execPath, [join(import.meta.dirname, file)], { stdio: "inherit" }).status !== 0)
    process.exitCode = 1;
}
