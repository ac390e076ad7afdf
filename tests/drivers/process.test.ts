import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import processDriver from "../../src/drivers/process/index.ts";
import { trace } from "../../src/index.ts";
import type { Params } from "../../src/lab/records.ts";
import { folderWith, ROOT } from "../support/run.ts";
import { systemProgram } from "../support/system-programs.ts";
import { contextIn, faultOf, made, NEVER, step } from "./remote-support.ts";

/** Notes each request in a file, and does what the step's `code` says. */
const PROGRAM = String.raw`
  const fs = require("fs");
  const write = (text) => fs.writeSync(1, text);
  const hang = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30000);
  require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
    fs.appendFileSync("requests", line + "\n");
    const { id, method, params, options } = JSON.parse(line);
    const send = (reply) => write(JSON.stringify({ id, ...reply }) + "\n");
    const identity = { pid: process.pid, args: process.argv.slice(2), env: process.env };
    if (method === "connect") send({ result: { identity, methods: ["make_safe", "release"], ...options } });
    else if (method === "execute") eval(params.code);
    else if (method !== "cancel") send({ result: null });
  });`;

async function connected(settings: Params = {}) {
  const context = contextIn(folderWith({ "program.cjs": PROGRAM }));
  const driver = made(processDriver, { command: [process.execPath, "program.cjs"], ...settings }, context);
  const identity = await driver.connect();
  const lines = () => readFileSync(join(context.folder, "requests"), "utf8").trim().split("\n");
  const requests = () => lines().map((line) => JSON.parse(line));
  const run = (code: string, signal = NEVER) => driver.execute(step("run", { code }), signal);
  return { driver, identity, run, lines, requests, methods: () => requests().map(({ method }) => method) };
}

function isAlive(pid: unknown): boolean {
  try {
    process.kill(Number(pid), 0);
    // Where nothing reaps orphans, the dead stay listed.
    return !(existsSync("/proc/self") && /\) Z /.test(readFileSync(`/proc/${Number(pid)}/stat`, "utf8")));
  } catch {
    return false;
  }
}

test("the program gets its arguments as they are, and none of lpdl's variables", async () => {
  vi.stubEnv("LPDL_TOKEN", "made up");
  onTestFinished(() => void vi.unstubAllEnvs());
  const { driver, identity } = await connected({
    command: [process.execPath, "program.cjs", "$HOME; *", 7],
    env: { PORT: 3 },
  });
  expect(identity).toMatchObject({ args: ["$HOME; *", "7"], env: { PORT: "3", PATH: process.env.PATH } });
  expect(identity.env).not.toHaveProperty("LPDL_TOKEN");
  await driver.close?.();
  expect(isAlive(identity.pid)).toBe(false);
});

test("a step is one line of ASCII, and replies may come in pieces, out of order and among noise", async () => {
  const { driver, run, lines, requests } = await connected();
  const code =
    String.raw`write('SDK 1.0 {ready}\r\n\ufeff{"id":' + id + ',"res'); setTimeout(() => write('ult":"µ"}\r\n'), 20) // µ` +
    "\n\u2028";
  expect(await run(code)).toBe("µ");
  expect(lines()[1]).toMatch(/^[ -~]*$/);
  expect(requests()[1]).toMatchObject({ key: "plate@run", action: "run", labware: ["plate"], params: { code } });
  const both = [run("global.later = () => send({ result: 1 })"), run("send({ result: 2 }); later()")];
  expect(await Promise.all(both)).toEqual([1, 2]);
  await driver.release?.(4, NEVER);
  expect([requests().at(-1), driver.receive]).toEqual([{ method: "release", id: 5, position: 4 }, undefined]);
});

test("what the program lists is checked before anything is sent", async () => {
  const { driver, methods } = await connected({ options: { actions: { shake: ["speed"] } } });
  expect(driver.refuses?.(step("shake", { speed: 1 }))).toBeUndefined();
  expect(driver.refuses?.(step("constructor"))).toBe("the program has no action 'constructor'");
  expect(await faultOf(driver.execute(step("shake", { sped: 1 }), NEVER))).toBe(
    "none: the program's 'shake' takes no 'sped'. Did you mean 'speed'?",
  );
  expect(methods()).toEqual(["connect"]);
});

test("an error has the effect that the program gives, or else an unknown one", async () => {
  const { run } = await connected();
  expect(await faultOf(run('send({ error: { message: "lid\\x1b open", effect: "none" } })'))).toBe(
    "none: the program reports: lid  open",
  );
  expect(await faultOf(run('send({ error: { message: "stalled" } })'))).toBe("unknown: the program reports: stalled");
});

test.each([
  [
    'fs.writeSync(2, "x".repeat(9000) + "\\nno DLL\\n"); process.exit(3)',
    /ended with exit code 3. Its last output:\n {2}x+…\n {2}no DLL$/,
  ],
  ['write(`{"id": 2, "result": NaN}\\n`)', /it is not JSON/],
  ["send({ id: 99, result: 1 })", /no request 99 is open/],
  ["send({ reslut: 1 })", /reslut/],
  ['process.stdout.write("x".repeat(17 * 2 ** 20))', /a line of over 16 MiB/],
])("after %s the effect is unknown, and the next step has none", async (code, message) => {
  const { run, methods } = await connected();
  const fault = await faultOf(run(code));
  expect(fault).toMatch(/^unknown: the program/);
  expect(fault).toMatch(message);
  expect(await faultOf(run("send({ result: 1 })"))).toMatch(/^none: /);
  expect(methods()).toEqual(["connect", "execute"]);
});

test("a resumed run that has not connected yet allows for a door, and can make the device safe", async () => {
  const context = contextIn(folderWith({ "program.cjs": PROGRAM }));
  const driver = made(processDriver, { command: [process.execPath, "program.cjs"] }, context);
  expect([driver.release, driver.receive]).toEqual([expect.any(Function), expect.any(Function)]);
  await driver.makeSafe?.();
  expect(readFileSync(join(context.folder, "requests"), "utf8")).toMatch(/"connect".*\n.*"make_safe"/);
});

test("a program that cannot start is named", async () => {
  await expect(connected({ command: ["./absent"] })).rejects.toThrow(
    "cannot start './absent': there is no such program",
  );
  await expect(connected({ command: "python3 a.py" })).rejects.toThrow("no shell splits it");
  await expect(connected({ options: { identity: 1 } })).rejects.toThrow("'connect' is wrong: identity");
});

describe("a program that hangs", () => {
  test("is given up unless it reports progress, and another one makes the device safe", async () => {
    const { driver, identity, run, methods, requests } = await connected();
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const fault = faultOf(run("global.report = () => send({ progress: 0.5, state: [1] })"));
    await vi.advanceTimersByTimeAsync(40_000);
    await run("report(); send({ result: 1 }); hang()");
    await vi.advanceTimersByTimeAsync(59_000);
    expect(await Promise.race([fault, "waiting"])).toBe("waiting");
    await vi.advanceTimersByTimeAsync(1000);
    expect(await fault).toBe("unknown: the program gave no answer to 'execute' in 60 s");
    vi.useRealTimers();
    await driver.makeSafe?.();
    expect(methods()).toEqual(["connect", "execute", "execute", "connect", "make_safe"]);
    expect([requests()[3].state, isAlive(identity.pid)]).toEqual([[1], false]);
  });

  test("ends when lpdl is killed", async () => {
    const command = [process.execPath, "-e", "console.log(String(process.pid)); setTimeout(() => {}, 30000)"];
    const contents = `import { startChild } from "./src/drivers/process/child.ts";
      startChild(${JSON.stringify({ command, folder: ROOT, env: {} })}).then((child) => child.stdout.pipe(process.stdout));`;
    const [{ text }] = buildSync({
      stdin: { contents, resolveDir: ROOT },
      bundle: true,
      platform: "node",
      write: false,
    }).outputFiles;
    const parent = spawn(process.execPath, ["-e", text]);
    const [pid] = await once(parent.stdout, "data");
    expect(isAlive(pid)).toBe(true);
    parent.kill("SIGKILL");
    await expect.poll(() => isAlive(pid), { timeout: 15_000 }).toBe(false);
  });
});

const python = systemProgram("python3");

describe.skipIf(!python)("the samples", () => {
  const sample = (name: string, folder: string): Params => ({
    command: [`${python}`, "-B", join(ROOT, "samples/drivers", name)],
    env: { PYTHONPATH: folder },
  });

  test("heater.py heats, refuses, and is made safe in the middle of a step", async () => {
    const driver = made(processDriver, { ...sample("heater.py", ROOT), options: { serial: "H1" } }, contextIn(ROOT));
    expect(await driver.connect()).toEqual({ model: "Make-believe heater", serial: "H1" });
    const heat = (temperature: number) =>
      step("heat", { temperature }, { units: { temperature: "°C" }, duration: 600, estimated: undefined });
    const read = () => driver.execute(step("read_temperature"), NEVER);
    expect(await faultOf(driver.execute(heat(120), NEVER))).toBe(
      "none: the program reports: the block takes 22 to 99 °C",
    );
    const stop = new AbortController();
    const heating = faultOf(driver.execute(heat(37), stop.signal));
    await expect.poll(read, { timeout: 15_000 }).toBe(37);
    stop.abort();
    expect(await heating).toMatch(/^unknown/);
    await driver.makeSafe?.();
    expect(await read()).toBe(22);
  });

  test("biohit.py carries out a protocol of the dialect, and a resumed run keeps its tips", async () => {
    const folder = folderWith({
      "biohit_pipettor.py": `
        def note(*words):
            with open("calls", "a") as file:
                print(*words, file=file)
        class Pipettor:
            def __init__(self, tip_volume, *, multichannel, initialize):
                note("open", tip_volume, multichannel, initialize)
            def __getattr__(self, name):
                return lambda *args: note(name, *args)`,
    });
    const { commands, resources } = await trace(`${ROOT}/samples/biohit_medium_change.py`);
    const context = contextIn(folder, resources);
    for (const part of [commands.slice(0, 1), commands.slice(1)]) {
      const driver = made(processDriver, sample("biohit.py", folder), context);
      await driver.connect();
      for (const command of part) await driver.execute({ ...command, key: `${command.id}` }, NEVER);
      await driver.close?.();
    }
    const calls = readFileSync(join(folder, "calls"), "utf8").trim().split(/\r?\n/);
    expect(calls.slice(0, 12).join("; ")).toBe(
      "open 1000 True False; initialize; move_z 0; move_xy 124.5 35; pick_tip 101; move_z 0; " +
        "open 1000 True False; move_z 0; move_xy 250 35.5; move_z 93; aspirate 300; move_z 0",
    );
    expect(calls.filter((call) => /^(dispense|eject)/.test(call)).join("; ")).toBe(
      "dispense 900; eject_tip; dispense 300; dispense 300; dispense 300; eject_tip",
    );
  });
});
