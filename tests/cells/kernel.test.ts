import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { folderWith, lpdl } from "../support/run.ts";
import { systemProgram } from "../support/system-programs.ts";
import { FrontEnd } from "./front-end.ts";

describe.skipIf(!systemProgram("jupyter-kernelspec"))("with Jupyter's client", () => {
  let folder: string;
  let front: FrontEnd;
  const textOf = async (code: string) => (await front.execute(code)).published.at(-1)?.content.data;

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "lpdl-test-"));
    writeFileSync(join(folder, "helpers.py"), "ANSWER = 42\n");
    expect(lpdl(["kernel", "install", "--prefix", folder, "--max-steps", "1e12"]).status).toBe(0);
    front = new FrontEnd(folder);
  });

  afterAll(async () => {
    // Heartbeats that are still coming in do not spoil a shutdown.
    front.send("ping", {}, { channel: "hb", times: 50_000 });
    const exitCode = await front.close().finally(() => rmSync(folder, { recursive: true, force: true }));
    expect(exitCode, front.errorOutput).toBe(0);
  });

  test("it says what it is on both channels, and has a heartbeat", async () => {
    for (const channel of ["shell", "control"]) {
      const { reply } = await front.request("kernel_info_request", {}, channel);
      expect(reply).toMatchObject({ status: "ok", protocol_version: "5.3", language_info: { name: "python" } });
    }
    expect((await front.next(front.send("ping", {}, { channel: "hb" }), () => true)).type).toBe("ping");
  });

  test("a cell publishes its input, output, steps and value, in that order", async () => {
    const code = "import helpers\narm = DeviceResource()\narm.ring('<b>')\nprint('a\\x1b')\nhelpers.ANSWER";
    const { reply, published } = await front.execute(code);
    expect(reply).toEqual({ status: "ok", execution_count: 1, payload: [], user_expressions: {} });
    expect(published).toMatchObject([
      { type: "execute_input", content: { code, execution_count: 1 } },
      { type: "stream", content: { name: "stdout", text: "a\\x1b\n" } },
      { type: "display_data", content: { data: { "text/html": expect.stringMatching(/ring.*&#60;b&#62;/) } } },
      { type: "execute_result", content: { data: { "text/plain": "42" }, execution_count: 1 } },
    ]);
  });

  test("silent and unstored cells get no number, and expressions are evaluated one by one", async () => {
    const { reply: first } = await front.execute("stored = 1");
    const silent = await front.execute("quiet = 7; print(1); 2", {
      silent: true,
      user_expressions: { good: "quiet + 1", bad: "nothing" },
    });
    expect(silent.published).toEqual([]);
    expect(silent.reply).toMatchObject({
      execution_count: first.execution_count,
      user_expressions: { good: { data: { "text/plain": "8" } }, bad: { status: "error", ename: "NameError" } },
    });
    expect((await front.execute("3", { store_history: false })).reply.execution_count).toBe(first.execution_count);
    const { reply } = await front.request("history_request", { hist_access_type: "search", pattern: "*e? = *" });
    expect(reply.history).toEqual([[1, first.execution_count, "stored = 1"]]);
  });

  test("labware is a picture, in which names stay text", async () => {
    const data = await textOf(
      "p = LabwareResource(name='<img>', definition='nest_12_reservoir_15ml')\np['A2'].fill('<script>', 50)\np",
    );
    const { "text/html": html, "image/svg+xml": svg } = data as Record<string, string>;
    expect(svg).toMatch(/data-well="A2"[^>]* fill="[^"]+"><title>A2: 50 µL &#60;script/);
    expect(html + svg).not.toMatch(/<img|<script/);
  });

  test("an error aborts the cells that wait behind it, unless it is told not to", async () => {
    for (const [stop_on_error, status] of [
      [true, "aborted"],
      [false, "ok"],
    ]) {
      const code = "input()\n1 / 0";
      const [faulty, next] = [code, "2"].map((code) => front.send("execute_request", { code, stop_on_error }));
      await front.next(faulty, ({ type }) => type === "input_request");
      front.send("input_reply", { value: "" }, { channel: "stdin" });
      expect((await front.outcome(faulty)).reply).toMatchObject({ status: "error", ename: "ZeroDivisionError" });
      expect((await front.outcome(next)).reply.status).toBe(status);
    }
  });

  test("an interrupt, by message or by signal, keeps the state", async () => {
    for (const [type, content] of [
      ["interrupt_kernel", {}],
      ["signal_kernel", { signum: constants.signals.SIGINT }],
    ] as const) {
      const id = front.send("execute_request", { code: `kept = '${type}'\nprint(1)\nwhile True: pass` });
      await front.next(id, (message) => message.type === "stream");
      front.send(type, content, { channel: "manager" });
      expect((await front.outcome(id)).reply).toMatchObject({ status: "error", ename: "KeyboardInterrupt" });
      expect(await textOf("kept")).toEqual({ "text/plain": `'${type}'` });
    }
  });

  test("input() asks the front end, if that allows it", async () => {
    const id = front.send("execute_request", { code: "input('Wells? ')", allow_stdin: true });
    expect((await front.next(id, ({ channel }) => channel === "stdin")).content).toEqual({
      prompt: "Wells? ",
      password: false,
    });
    front.send("input_reply", { value: "96" }, { channel: "stdin" });
    expect((await front.outcome(id)).published.at(-1)?.content.data).toEqual({ "text/plain": "'96'" });
    expect((await front.execute("input()", { allow_stdin: false })).reply.ename).toBe("EOFError");
  });

  test("completion and inspection count the cursor in characters", async () => {
    const { reply } = await front.request("complete_request", { code: "'😀'; isins(1)", cursor_pos: 10 });
    expect(reply).toMatchObject({ matches: ["isinstance"], cursor_start: 5, cursor_end: 10 });
    const found = await front.request("inspect_request", { code: "'😀'; LabwareResource(", cursor_pos: 21 });
    expect(found.reply).toMatchObject({ found: true, data: { "text/plain": expect.stringMatching(/^class Labware/) } });
    expect((await front.request("is_complete_request", { code: "if x:" })).reply).toEqual({
      status: "incomplete",
      indent: "    ",
    });
  });

  test("a message that is wrongly signed, repeated or malformed runs nothing", async () => {
    await front.execute("times = 0");
    front.send("execute_request", { code: "times += 10" }, { key: "another key" });
    front.send("execute_request", { code: "times += 1" }, { times: 2 });
    expect((await front.request("execute_request", { code: 5 })).reply).toMatchObject({
      status: "error",
      ename: "BadRequest",
    });
    expect(await textOf("times")).toEqual({ "text/plain": "1" });
    expect(front.errorOutput).toMatch(/signature is wrong/);
  });
});

test("install keeps the options, with paths that hold in any folder", () => {
  const folder = folderWith({ "shared/a.py": "", "r.yaml": "weigh: 2\n" });
  const options = ["--root", "shared", "--readings", "r.yaml", "--max-time", "5"];
  expect(lpdl(["kernel", "install", "--prefix", ".", "--name", "Bench", ...options], folder).status).toBe(0);
  const { argv } = JSON.parse(readFileSync(join(folder, "share/jupyter/kernels/bench/kernel.json"), "utf8"));
  expect(argv.slice(2)).toEqual([
    "kernel",
    "-f",
    "{connection_file}",
    `--root=${folder}/shared`,
    `--readings=${folder}/r.yaml`,
    "--max-time=5",
  ]);
});

test.each([
  [["install", "--prefix", ".", "--name", "../x"], /only letters/],
  [["install", "--prefix", ".", "--root", "absent"], /--root absent: there is no such folder/],
  [["-f", "c.json"], /c\.json: shell_port/],
])("kernel %j is refused", (args, message) => {
  const { status, stderr } = lpdl(["kernel", ...args], folderWith({ "c.json": "{}" }));
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
