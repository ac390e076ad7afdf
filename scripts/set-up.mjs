// @ts-check
// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work on a fresh clone.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";

process.chdir(join(import.meta.dirname, ".."));

/** @param {string} path */
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Progress goes to standard error, which keeps `npm start` usable in a pipe. @param {string} command */
function run(command) {
  try {
    execSync(command, { stdio: ["ignore", 2, 2] });
  } catch {
    process.exit(1);
  }
}

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  console.error("Installing dependencies. On Node 20 this compiles isolated-vm, which takes about two minutes.");
  run("npm ci --include=dev --include=optional");
}
run(`"${process.execPath}" scripts/build.mjs --if-stale`);
