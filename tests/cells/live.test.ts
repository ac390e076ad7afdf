import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { type CellOptions, exportRun, openSession } from "../../src/index.ts";
import { faultsOf, folderWith, lpdl, ROOT } from "../support/run.ts";
import { systemProgram } from "../support/system-programs.ts";
import { FrontEnd } from "./front-end.ts";

const FILES = {
  "lab.yaml": `
    devices:
      hotel: { capacity: 5 }
      arm: { driver: { use: simulator, log: sent.jsonl } }
      scale:
        limits: { speed: { max: 10 } }
        driver:
          use: simulator
          log: sent.jsonl
          readings: { weigh: { rounds: [2.5, 0.5] } }
          faults: [{ on: jam, error: stuck }]
      person: { driver: { use: operator } }
      heater: { driver: { use: ./heater.mjs } }`,
  "heater.mjs": `
    export default () => ({
      connect: async () => ({}),
      execute: (_, signal) => new Promise((_, reject) => signal.addEventListener("abort", reject)),
      makeSafe: async () => {},
    });`,
};

const DECLARATIONS = `hotel, scale, person, heater = DeviceResource(), DeviceResource(), DeviceResource(), DeviceResource()
arm = MoverServiceResource(proc=None)
plate = LabwareResource()
plate.set_start_position(hotel, 1)
`;

const sentIn = (folder: string): string[] =>
  existsSync(join(folder, "sent.jsonl"))
    ? (readFileSync(join(folder, "sent.jsonl"), "utf8").match(/(?<="action":")\w+/g) ?? [])
    : [];

async function openLab(limits = {}) {
  const folder = folderWith(FILES);
  const store = join(folder, "store");
  const session = await openSession({ folder, limits, instruments: { lab: join(folder, "lab.yaml"), store } });
  onTestFinished(async () => void (await session.close()));
  await session.run(DECLARATIONS);
  return { session, store, sent: () => sentIn(folder) };
}

test("a cell ends when its steps are done, readings steer it, and all is journalled", async () => {
  const { session, store, sent } = await openLab();
  expect(await session.run("arm.move(plate, scale)")).toMatchObject({ ok: true });
  expect(sent()).toEqual(["move"]);
  expect((await session.run("scale.weigh(plate)")).value?.text).toBe("2.5");
  await session.run("if scale.weigh(plate) > 1: scale.heavy(plate)\nelse: scale.light(plate)");
  const onInput = async () => sent().at(-1);
  expect((await session.run("scale.open()\ninput()", { onInput })).value?.text).toBe("'open'");
  expect(sent()).toEqual(["move", "weigh", "weigh", "light", "open"]);
  expect(await session.close()).toMatchObject({ status: "completed", done: 5 });
  expect(JSON.stringify(await exportRun(session.runId ?? "", { store }))).toContain("scale.light(plate)");
});

test("a step that is refused is not sent, and leaves nothing behind for the next", async () => {
  const { session, sent } = await openLab();
  const refused = await session.run("arm.move(plate, scale)\nscale.spin(plate, speed=99)\nscale.after(plate)");
  expect([faultsOf(refused), sent()]).toEqual([[expect.stringMatching(/^error constraint 2/)], ["move"]]);
  const wrong = await session.run("plate.min_wait(0.01)\narm.move(plate, hotel, source=hotel)");
  expect([faultsOf(wrong), wrong.constraints]).toEqual([[expect.stringMatching(/^error location/)], []]);
  const next = await session.run("scale.tare()\narm.move(plate, hotel)");
  expect(next).toMatchObject({ ok: true, constraints: [{ kind: "min_wait", from: 1, to: 3 }] });
  expect(faultsOf(await session.run("LabwareResource(name='plate')"))).toEqual([
    expect.stringMatching(/^error resource/),
  ]);
  expect(sent()).toEqual(["move", "tare", "move"]);
});

test("the operator decides about a failure, and gives a reading only where one is needed", async () => {
  const { session, sent } = await openLab();
  const kinds: string[] = [];
  const onQuestion: CellOptions["onQuestion"] = async ({ kind }) => {
    kinds.push(kind);
    return kind === "failure" ? { choice: "retry" } : { choice: "done", value: kind === "reading" ? 7 : undefined };
  };
  expect(await session.run("scale.jam()\nperson.look()", { onQuestion })).toMatchObject({ ok: true });
  expect((await session.run("person.count() + 1", { onQuestion })).value?.text).toBe("8");
  expect([kinds.sort(), sent()]).toEqual([
    ["failure", "reading", "task", "task"],
    ["jam", "jam"],
  ]);
});

test("an interrupt makes the devices safe and accounts for each step, after which none is sent", async () => {
  const { session, sent } = await openLab();
  await session.run("mass = scale.weigh()");
  const events: string[] = [];
  const onEvent: CellOptions["onEvent"] = (event) => {
    events.push(event.type);
    if (event.type === "sent" && event.device === "heater") setImmediate(() => session.interrupt());
  };
  const result = await session.run("arm.move(plate, heater)\nheater.heat(plate)\narm.move(plate, hotel);", { onEvent });
  expect(faultsOf(result)).toEqual([
    expect.stringMatching(/Done: 1 of this cell's 3 steps\. Begun.*#3 heat.*Not done: #4 move/),
  ]);
  expect(events).toContain("safe");
  expect(await session.run("mass * 2")).toMatchObject({ ok: true, value: { text: "5.0" } });
  const later = await session.run("if scale.weigh() > 0: print('assumed')");
  expect([later.ok, later.output, sent()]).toEqual([false, "", ["weigh", "move"]]);
});

test("the steps of a runaway cell are not sent", async () => {
  const { session, sent } = await openLab({ commands: 50 });
  expect(faultsOf(await session.run("while True: scale.tare()")).at(-1)).toMatch(/Done: 0 of this cell's 50 steps/);
  expect(sent()).toEqual([]);
});

test("a piped shell takes the operator's answers, and stops at an error; --dry-run sends nothing", () => {
  const folder = folderWith(FILES);
  const shell = (input: string, ...more: string[]) =>
    spawnSync(
      process.execPath,
      [join(ROOT, "dist/lpdl.cjs"), "shell", "--lab", "lab.yaml", "--store", "store", ...more],
      {
        input: DECLARATIONS + input,
        cwd: folder,
        encoding: "utf8",
      },
    );
  expect(shell("scale.spin(speed=99)\nscale.tare()", "--dry-run").stdout).toMatch(/error\[constraint\].*tare/s);
  const { status, stdout } = shell("scale.jam()\nskip\n1 / 0\nscale.tare()");
  expect([status, sentIn(folder)]).toEqual([1, ["jam"]]);
  expect(stdout).toMatch(/failed: stuck.*skipped.*ZeroDivisionError/s);
});

test.skipIf(!systemProgram("jupyter-kernelspec"))("the kernel asks the operator through Jupyter", async () => {
  const folder = folderWith(FILES);
  lpdl(["kernel", "install", "--prefix", ".", "--lab", "lab.yaml", "--store", "store"], folder);
  const front = new FrontEnd(folder);
  const id = front.send("execute_request", { code: `${DECLARATIONS}person.count()` });
  for (const [prompt, value] of [
    ["Please do this", "perhaps"],
    ["'perhaps' is none of", "done 12"],
  ]) {
    await front.next(id, ({ content }) => String(content.prompt).includes(prompt));
    front.send("input_reply", { value }, { channel: "stdin" });
  }
  expect((await front.outcome(id)).published.at(-1)?.content.data).toEqual({ "text/plain": "12" });
  expect(await front.close(), front.errorOutput).toBe(0);
  expect(lpdl(["runs", "--store", "store"], folder).stdout).toMatch(/completed.*kernel|kernel.*completed/);
});
