// Does what a reader does with a page: tries its examples from top to bottom, in one folder.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { expect } from "vitest";
import { parse } from "yaml";
import { loadDriver } from "../../src/drivers/registry.ts";
import { createRegularLabware, trace } from "../../src/index.ts";
import { parseLabFile } from "../../src/lab-file/parse.ts";
import { parseReadingsFile } from "../../src/lab-file/readings.ts";
import { driverWarnings } from "../../src/run/lab-review.ts";
import { ROOT } from "../support/run.ts";
import type { Example } from "./manual.ts";

const RUN_ID = /\b\d{8}-[0-9a-f]{6}\b/g;

/** A line of three dots stands for any lines, and one run's id for another's. */
function expectShown(output: string, shown: string): void {
  const [actual, expected] = [output, shown].map((text) => `${text.replace(RUN_ID, "ID").trimEnd()}\n`);
  const parts = expected.split(/^\.\.\.\n/m).map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  if (!new RegExp(`^${parts.join("(?:.*\\n)*")}$`).test(actual)) expect(actual).toBe(expected);
}

export class Reader {
  private folder: string;
  private lastRun = "";

  constructor(private readonly home: string) {
    this.folder = join(home, "work");
    cpSync(join(ROOT, "samples"), join(this.folder, "samples"), { recursive: true });
    mkdirSync(join(home, "node_modules"));
    symlinkSync(ROOT, join(home, "node_modules/lpdl"));
  }

  async tryOut(example: Example): Promise<void> {
    for (const [name, content] of Object.entries(example.files)) this.save(name, content);
    const whole = example.before + example.text + example.after;
    switch (example.language) {
      case "python":
        return this.dryRun(this.save(example.file ?? "example.py", whole), example.reports);
      case "yaml":
        return this.readYaml(whole, example);
      case "json":
        expect(example.is).toBe("labware-options");
        return expect(createRegularLabware(JSON.parse(whole)).ordering.length).toBeGreaterThan(0);
      case "js":
      case "ts":
        return this.runScript(whole, example);
      case "diff":
        return this.edit(example);
      case "sh":
        for (const command of whole.trim().split(/(?<!\\)\n/)) this.type(command, example.exit);
        return;
      case "console":
        return this.followTranscript(example);
      case "text":
        if (example.from === undefined) throw new Error("say which command this text is from, or why to skip it");
        return expectShown(this.type(example.from, example.exit), `...\n${whole}...\n`);
      default:
        throw new Error(`nothing tries a block of '${example.language}'; say why to skip it`);
    }
  }

  private save(name: string, content: string): string {
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  private async dryRun(file: string, reports: string[]): Promise<void> {
    const { diagnostics, commands } = await trace(file);
    const found = diagnostics.map(({ severity, code }) => `${severity} ${code}`);
    expect(found, diagnostics.map(({ message }) => message).join("\n")).toEqual(reports);
    expect(commands.length, "an example must make a step").toBeGreaterThan(0);
  }

  private async readYaml(text: string, { file = "example.yaml", is }: Example): Promise<void> {
    this.save(file, text);
    if (is === "readings") return expect(parseReadingsFile(file, text).diagnostics).toEqual([]);
    const whole = is === "device" ? JSON.stringify({ devices: { device: parse(text) } }) : text;
    const { lab, diagnostics } = parseLabFile(file, whole);
    expect([...diagnostics, ...(lab ? await driverWarnings(lab) : [])]).toEqual([]);
  }

  private async runScript(text: string, { file = "example.mjs", is }: Example): Promise<void> {
    this.save(file, transformSync(text, { loader: "ts" }).code);
    if (is === "driver") expect(await loadDriver(`./${file}`, this.folder)).toBeTypeOf("function");
    else this.inShell(`"$NODE" ${file}`, 0);
  }

  private edit({ file = "", text }: Example): void {
    const [old, changed] = [/^\+.*\n/gm, /^-.*\n/gm].map((others) => text.replace(others, "").replace(/^./gm, ""));
    const parts = readFileSync(join(this.folder, file), "utf8").split(old);
    expect(parts, `${file} must have these lines once:\n${old}`).toHaveLength(2);
    this.save(file, parts.join(changed));
  }

  /** What is typed at `>>> ` goes to the command's input. */
  private followTranscript({ text, exit, inPipe }: Example): void {
    expect(text).toMatch(/^\$ /);
    const piped = Object.entries(inPipe).reduce((whole, [shown, got]) => whole.replace(shown, got), text);
    for (const part of piped.split(/^\$ /m).slice(1)) {
      const [command, ...lines] = part.split("\n");
      const typed = lines.filter((line) => line.startsWith(">>> "));
      const output = this.type(command, exit, typed.map((line) => `${line.slice(4)}\n`).join(""));
      expectShown(output, lines.filter((line) => !typed.includes(line)).join("\n"));
    }
  }

  private type(command: string, exit: number, input = ""): string {
    if (command.startsWith("cd ")) {
      this.folder = join(this.folder, command.slice(3));
      return "";
    }
    expect(command, "only lpdl's commands are run; say why to skip any other").toMatch(/^lpdl /);
    const script = `lpdl() { "$NODE" "$LPDL" "$@"; }\n${command.replace(RUN_ID, this.lastRun)}`;
    const output = this.inShell(script, exit, input);
    this.lastRun = output.match(RUN_ID)?.[0] ?? this.lastRun;
    return output;
  }

  /** With a home folder of its own, so that no example touches the user's journal or Jupyter. */
  private inShell(script: string, exit: number, input = ""): string {
    const env = { PATH: process.env.PATH, HOME: this.home, NODE: process.execPath, LPDL: join(ROOT, "dist/lpdl.cjs") };
    const options = { cwd: this.folder, env, input, encoding: "utf8", timeout: 50_000 } as const;
    const { status, stdout } = spawnSync("sh", ["-c", `exec 2>&1\n${script}`], options);
    expect(status, `${script}\n${stdout}`).toBe(exit);
    return stdout;
  }
}
