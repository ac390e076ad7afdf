import { spawnSync } from "node:child_process";
import type PROGRAMS from "../../scripts/system-programs.json";

/**
 * The path of a system program that some tests need; `npm test` has tried to install it.
 * Undefined where it is missing, so that those tests can be skipped. Under CI that is a failure instead.
 */
export function systemProgram(name: keyof typeof PROGRAMS): string | undefined {
  const path = spawnSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" }).stdout?.trim();
  if (!path && process.env.CI) throw new Error(`${name} is not installed, and under CI no test may be skipped`);
  return path || undefined;
}
