import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { type Trace, type TraceOptions, trace } from "../../src/index.ts";

export const ROOT = join(import.meta.dirname, "../..");

/** Takes away the indentation that a template literal has in a test file. */
export function dedent(text: string): string {
  const indent = /^\n( *)/.exec(text)?.[1];
  return indent === undefined ? text : text.slice(1).replace(new RegExp(`^ {0,${indent.length}}`, "gm"), "");
}

/** Dry-runs source text as protocol.py, in the sandbox like any other protocol. */
export const traceOf = (source: string, options: TraceOptions = {}): Promise<Trace> =>
  trace("protocol.py", { ...options, files: { "protocol.py": dedent(source), ...options.files } });

/** Each diagnostic as `severity code line: message`. */
export const faultsOf = ({ diagnostics }: Pick<Trace, "diagnostics">): string[] =>
  diagnostics.map(({ severity, code, at, message }) => `${severity} ${code} ${at.line}: ${message}`);

export const errorsOf = (result: Trace): string[] => faultsOf(result).filter((fault) => fault.startsWith("error"));

/** A temporary folder with these files in it, removed after the test. */
export function folderWith(files: Record<string, string | Uint8Array>): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "lpdl-test-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), typeof content === "string" ? dedent(content) : content);
  }
  return folder;
}

/** Runs the built command. */
export const lpdl = (args: string[], cwd = ROOT) =>
  spawnSync(process.execPath, [join(ROOT, "dist/lpdl.cjs"), ...args], { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });

/** Each command as `device.action labware`. */
export const stepsOf = ({ commands }: Trace): string[] =>
  commands.map(({ device, action, labware }) => [`${device}.${action}`, ...labware].join(" "));
