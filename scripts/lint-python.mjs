// @ts-check
// Ruff on all our Python: its lints, and its formatting. With --write, formats the files instead of complaining.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { PositionEncoding, Workspace } from "@astral-sh/ruff-wasm-nodejs";

const RULES = ["E", "W", "F", "B", "I", "SIM", "RUF100"];
/** @param {string[]} select */
const ruffWith = (select) =>
  // Scripts use the core classes without importing them, as the pythonLab specification does.
  new Workspace(
    { "line-length": 120, "target-version": "py38", builtins: ["DeviceResource", "LabwareResource"], lint: { select } },
    PositionEncoding.Utf32,
  );
const [forSource, forOthers] = [ruffWith([...RULES, "ANN"]), ruffWith(RULES)];

const files = execFileSync("git", ["ls-files", "--cached", "--others", "--exclude-standard", "*.py"], {
  encoding: "utf8",
})
  .split("\n")
  .filter(existsSync);
const faults = files.flatMap((file) => {
  const ruff = /^(src|stdlib-resources)\//.test(file) ? forSource : forOthers;
  const written = readFileSync(file, "utf8");
  const formatted = ruff.format(written);
  const rewrites = process.argv.includes("--write");
  if (rewrites && formatted !== written) writeFileSync(file, formatted);
  /** @type {{ code: string, message: string, start_location: { row: number, column: number } }[]} */
  const lints = ruff.check(rewrites ? formatted : written);
  return [
    ...(rewrites || formatted === written ? [] : [`${file}: not formatted; run npm run format`]),
    // `Any` is the honest type of what a general-purpose library passes through.
    ...lints
      .filter(({ code }) => code !== "ANN401")
      .map(({ code, message, start_location: at }) => `${file}:${at.row}:${at.column}: ${code} ${message}`),
  ];
});
console.log([...faults, `Ruff checked ${files.length} files: ${faults.length} faults`].join("\n"));
process.exitCode = faults.length > 0 ? 1 : 0;
