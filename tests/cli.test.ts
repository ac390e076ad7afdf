import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { trace } from "../src/index.ts";
import { styleFor } from "../src/trace/text/style.ts";
import { renderTrace } from "../src/trace/text/trace.ts";
import { folderWith, lpdl, ROOT } from "./support/run.ts";

const BEEP = "bell = DeviceResource()\nbell.ring()\n";
const jsonLines = (text: string) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

describe("a protocol that cannot run ends in one clear diagnostic, with its commands so far", () => {
  test.each([
    ["an empty file", "", "process", /the file is empty/, 0],
    ["a binary file", Uint8Array.from({ length: 500 }, (_, index) => (index * 7) % 256), "syntax", /binary file/, 0],
    ["a missing import", `${BEEP}import pandas`, "import", /pandas/, 1],
    ["an endless loop", `${BEEP}while True: pass`, "limit", /--max-steps/, 1],
    ["endless recursion", `${BEEP}def f(): f()\nf()`, "limit", /--max-depth/, 1],
    ["a list that doubles for ever", `${BEEP}x = [0]\nwhile True: x = x + x`, "limit", /--max-memory/, 1],
  ])("%s", (_, content, code, message, commandCount) => {
    const { status, stdout, stderr } = lpdl(["trace", "p.py", "--format", "json"], folderWith({ "p.py": content }));
    const [result] = jsonLines(stdout);
    expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
    expect(result.diagnostics).toMatchObject([{ severity: "error", code, message: expect.stringMatching(message) }]);
    expect(result.commands).toHaveLength(commandCount);
  });
});

test("a runtime error shows its place, the marked line and the protocol's own stack", () => {
  const folder = folderWith({
    "main.py": "import steps\nsteps.dilute(100, 0)\n",
    "steps.py": "def dilute(volume_µl, factor):\n\treturn 1 + volume_µl / factor\n",
  });
  const { status, stdout } = lpdl(["trace", "main.py"], folder);
  expect(status).toBe(1);
  expect(stdout).toBe(
    [
      "steps.py:2:13: error[exception]: ZeroDivisionError: division by zero",
      "    2 |     return 1 + volume_µl / factor",
      "      |                ^^^^^^^^^^^^^^^^^^",
      "        in dilute (steps.py:2:13)",
      "        called from <module> (main.py:2:1)\n",
    ].join("\n"),
  );
});

test("a syntax error in an imported file is shown there, with the import that led to it", () => {
  const { stdout } = lpdl(
    ["trace", "main.py"],
    folderWith({ "main.py": "import steps\n", "steps.py": "x = 1\nif x\n    pass\n" }),
  );
  expect(stdout).toContain(
    "steps.py:2:5: error[syntax]: expected ':' at the end of this 'if' line\n    2 | if x\n      |     ^\n",
  );
  expect(stdout).toContain("called from <module> (main.py:1:8)");
});

test("check reports syntax errors and runs nothing", () => {
  const folder = folderWith({ "fine.py": "while True: pass\n", "new.py": "(x := 1)\n" });
  expect(lpdl(["check", "fine.py", "new.py"], folder)).toMatchObject({
    status: 0,
    stdout: "fine.py: no syntax errors\nnew.py: no syntax errors\n",
  });
  const old = lpdl(["check", "new.py", "--python", "3.6", "--format", "json"], folder);
  expect(old.status).toBe(1);
  expect(jsonLines(old.stdout)).toMatchObject([
    {
      file: "new.py",
      ok: false,
      diagnostics: [{ code: "syntax", message: "':=' needs Python 3.8; it is not Python 3.6" }],
    },
  ]);
});

test("each file gets a line, in order, and the exit code is the worst", () => {
  const folder = folderWith({ "good.py": BEEP, "bad.py": "1 / 0\n" });
  const { status, stdout } = lpdl(["trace", "bad.py", "missing.py", ".", "good.py", "--format", "json"], folder);
  expect(status).toBe(2);
  expect(jsonLines(stdout).map(({ file, diagnostics }) => `${file} ${diagnostics[0]?.code}`)).toEqual([
    "bad.py exception",
    "missing.py unreadable",
    ". unreadable",
    "good.py undefined",
  ]);
});

test.each([
  [["trace"], /missing required argument/],
  [["trace", "p.py", "--format", "xml"], /Allowed choices/],
  [["trace", "p.py", "--param", "plates"], /NAME=VALUE/],
  [["trace", "p.py", "--max-steps", "0"], /above 0/],
  [["trcae", "p.py"], /Did you mean trace/],
])("wrong usage exits 2: %j", (args, message) => {
  expect(lpdl(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("two dry runs are identical, and the implementation parameters suffice to repeat one", () => {
  const source = `import random, time\nN = 1\nprint(random.random(), time.time(), object(), {"a", "b", "c"}, N)\n${BEEP}`;
  const folder = folderWith({ "p.py": source });
  const first = lpdl(
    ["trace", "p.py", "--format", "json", "--seed", "7", "--param", "N=3", "--max-steps", "5000"],
    folder,
  ).stdout;
  const { seed, options, limits } = JSON.parse(first).implementation;
  const flags = ["--seed", String(seed), "--param", `N=${options.params.N}`, "--max-steps", String(limits.steps)];
  expect(lpdl(["trace", "p.py", "--format", "json", ...flags], folder).stdout).toBe(first);
  expect(JSON.parse(lpdl(["trace", "p.py", "--format", "json"], folder).stdout).output).not.toBe(
    JSON.parse(first).output,
  );
});

test("colour is for terminals only", async () => {
  expect(lpdl(["trace", "samples/growth_curve.py"]).stdout).not.toContain("\x1b");
  expect(renderTrace(await trace(`${ROOT}/samples/growth_curve.py`), styleFor(true))).toContain("\x1b[32mOK");
});

test("a protocol's control characters cannot drive the terminal", () => {
  const source = `evil = "\\x1b[2J\\x9b31m\\r\\x07\\u202e"\nprint(evil)\nd = DeviceResource(name=evil)\nd.go(LabwareResource(name=evil + "p"), **{evil: evil})\nraise ValueError(evil)  # \x1b]0;title\x07\n`;
  const folder = folderWith({ "p.py": source });
  const text = lpdl(["trace", "p.py"], folder).stdout;
  expect(text).toContain("\\x1b[2J");
  expect(text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(lpdl(["trace", "p.py", "--format", "json"], folder).stdout.trimEnd()).not.toMatch(/\p{Cc}/u);
});

test("without the native module it says how to get it, and runs nothing", () => {
  const folder = folderWith({ "p.py": "print('ran')\n" });
  cpSync(`${ROOT}/dist`, `${folder}/dist`, { recursive: true });
  const result = spawnSync(process.execPath, ["dist/lpdl.cjs", "trace", "p.py"], { cwd: folder, encoding: "utf8" });
  expect(result).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/isolated-vm.*\n.*npm install/),
  });
  expect(result.stderr).not.toMatch(/\n\s+at /);
});

test("the built library is importable by name, and lets its program end", () => {
  const program = `import { trace, check } from "lpdl"; console.log((await trace("samples/move_plate.py")).commands.length, (await check("samples/move_plate.py")).ok);`;
  expect(
    spawnSync(process.execPath, ["--input-type=module", "-e", program], {
      cwd: ROOT,
      encoding: "utf8",
      timeout: 20_000,
    }),
  ).toMatchObject({ status: 0, stdout: "3 true\n" });
});
