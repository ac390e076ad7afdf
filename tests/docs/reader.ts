// Does what a reader does with a page: tries its examples from top to bottom, in one folder.

import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { compileFunction } from "node:vm";
import { transformSync } from "esbuild";
import { expect } from "vitest";
import { parse } from "yaml";
import { loadDriver } from "../../src/drivers/registry.ts";
import * as lpdl from "../../src/index.ts";
import { parseLabFile } from "../../src/lab-file/parse.ts";
import { parseReadingsFile } from "../../src/lab-file/readings.ts";
import { driverWarnings } from "../../src/run/devices/lab-review.ts";
import { ROOT } from "../support/run.ts";
import type { Example } from "./manual.ts";
import { enter, within } from "./terminal.ts";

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
        return expect(lpdl.createRegularLabware(JSON.parse(whole)).ordering.length).toBeGreaterThan(0);
      case "js":
      case "ts":
        return this.runScript(whole, example);
      case "diff":
        return this.edit(example);
      case "sh":
        for (const command of whole.trim().split("\n")) await this.type(command, example.exit);
        return;
      case "console":
        return this.followTranscript(example);
      case "text":
        if (example.from === undefined) throw new Error("say which command this text is from, or why to skip it");
        return expectShown(await this.type(example.from, example.exit), `...\n${whole}...\n`);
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
    const { diagnostics, commands } = await lpdl.trace(file);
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
    if (is === "driver") {
      this.save(file, text);
      return expect(await loadDriver(`./${file}`, this.folder)).toBeTypeOf("function");
    }
    const body = transformSync(text.replace(/^import (\{.*\}) from "lpdl";$/m, "const $1 = lpdl;"), { loader: "ts" });
    const script = compileFunction(`return async () => {${body.code}}`, ["lpdl", "console"]);
    await within(this.folder, this.home, script(lpdl, { log: () => undefined }));
  }

  private edit({ file = "", text }: Example): void {
    const [old, changed] = [/^\+.*\n/gm, /^-.*\n/gm].map((others) => text.replace(others, "").replace(/^./gm, ""));
    const parts = readFileSync(join(this.folder, file), "utf8").split(old);
    expect(parts, `${file} must have these lines once:\n${old}`).toHaveLength(2);
    this.save(file, parts.join(changed));
  }

  /** What is typed at `>>> ` goes to the command's input. */
  private async followTranscript({ text, exit, inPipe }: Example): Promise<void> {
    expect(text).toMatch(/^\$ /);
    const piped = Object.entries(inPipe).reduce((whole, [shown, got]) => whole.replace(shown, got), text);
    for (const part of piped.split(/^\$ /m).slice(1)) {
      const [command, ...lines] = part.split("\n");
      const typed = lines.filter((line) => line.startsWith(">>> "));
      const output = await this.type(command, exit, typed.map((line) => `${line.slice(4)}\n`).join(""));
      expectShown(output, lines.filter((line) => !typed.includes(line)).join("\n"));
    }
  }

  private async type(command: string, exit: number, input = ""): Promise<string> {
    if (command.startsWith("cd ")) {
      this.folder = join(this.folder, command.slice(3));
      return "";
    }
    const outcome = await within(this.folder, this.home, () => enter(command.replace(RUN_ID, this.lastRun), input));
    expect(outcome.exit, `${command}\n${outcome.shown}`).toBe(exit);
    this.lastRun = outcome.shown.match(RUN_ID)?.[0] ?? this.lastRun;
    return outcome.shown;
  }
}
