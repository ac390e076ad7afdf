// @ts-check
// Installs the Debian packages of system-programs.json, where their programs are missing and we have the right to.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

/** @type {Record<string, string>} */
const PACKAGE_OF = JSON.parse(readFileSync(new URL("system-programs.json", import.meta.url), "utf8"));

/** @param {string} program */
const isPresent = (program) => spawnSync("sh", ["-c", `command -v ${program}`]).status === 0;
const missing = () => Object.keys(PACKAGE_OF).filter((program) => !isPresent(program));

if (missing().length > 0 && process.getuid?.() === 0 && isPresent("apt-get")) {
  console.error(`Installing ${missing().join(" and ")} for the tests.`);
  /** @type {import("node:child_process").SpawnSyncOptions} */
  const options = { stdio: ["ignore", "ignore", 2], env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } };
  spawnSync("apt-get", ["update"], options);
  spawnSync("apt-get", ["install", "--yes", ...missing().map((program) => PACKAGE_OF[program])], options);
}
for (const program of missing()) console.error(`${program} is not installed, so the tests that need it are skipped.`);
