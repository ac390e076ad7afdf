import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exportRun, listRuns, resumeRun, steerRun } from "../../src/index.ts";
import { parseAnswer } from "../../src/run/typed-answer.ts";
import { ROOT } from "../support/run.ts";
import { bench, nextEvent, onWorkcell, simulatedLab } from "../support/runs.ts";

const READ = onWorkcell(`
  for plate in shelved(1):
      arm.move(plate, reader)
      print(reader.single_read(plate))
      arm.move(plate, hotel)
`);
const failingReader = (fault = {}) =>
  simulatedLab({
    Reader: {
      driver: { readings: { single_read: 0.7 }, faults: [{ on: "single_read", error: "lamp is cold", ...fault }] },
    },
  });
const keysOf = (sent) => sent.map(({ key }) => key);

test("a retry sends the failed command again, and nothing else", async () => {
  const { run, sent, of } = bench(READ, failingReader({ times: 2 }));
  expect(await run({}, () => ({ choice: "retry" }))).toMatchObject({ status: "completed", output: "0.7\n" });
  expect(keysOf(sent())).toEqual(["p1@1", "p1@2", "p1@2", "p1@2", "p1@3"]);
  expect(of("asked")[0].question).toMatchObject({ subject: "p1@2", choices: ["retry", "skip", "done", "abort"] });
  expect(of("asked")[0].question.message).toMatch(
    /single_read p1 on Reader.*protocol.py:14\) failed: lamp is cold. The device did none of it/,
  );
});

test("a step that was done by hand gives the reading that the person typed", async () => {
  const { run, store } = bench(READ, failingReader());
  const { id, output } = await run({}, () => ({ choice: "done", value: 0.25 }));
  expect(output).toBe("0.25\n");
  expect((await exportRun(id, { store })).commands[1]).toMatchObject({ by: "hand", reading: { value: 0.25 } });
});

test("the reading of a skipped step is asked for, never assumed", async () => {
  const { run, of } = bench(READ, failingReader());
  const result = await run({}, ({ kind }) =>
    kind === "failure" ? { choice: "skip" } : { choice: "done", value: [1, 2] },
  );
  expect(result).toMatchObject({ status: "completed", output: "[1, 2]\n" });
  expect(of("asked")[1].question).toMatchObject({ kind: "reading", value: "required" });
});

test("a move cannot be skipped, and abort is final", async () => {
  const { start, sent, store } = bench(
    READ,
    simulatedLab({ Arm: { driver: { faults: [{ on: "p1@1", error: "dropped", effect: "unknown" }] } } }),
  );
  const run = await start({ canAsk: true });
  await nextEvent(run, ({ type }) => type === "asked");
  expect(() => run.steer({ subject: "p1@1", answer: { choice: "skip" } })).toThrow("only with retry, done, abort");
  expect(() => run.steer({ subject: "p1@2", answer: { choice: "done" } })).toThrow("nothing is asked about p1@2");
  run.steer({ subject: "p1@1", answer: { choice: "abort" } });
  expect((await run.finished).status).toBe("aborted");
  expect(sent()).toHaveLength(1);
  await expect(resumeRun(run.id, { store })).rejects.toThrow("is aborted, so nothing is left to resume");
});

test("with nobody to ask, a failure interrupts the run, and a resume asks again", async () => {
  const { run, sent, store } = bench(READ, failingReader());
  const { id, status, questions } = await run();
  expect([status, questions[0].subject]).toEqual(["interrupted", "p1@2"]);
  expect(await (await resumeRun(id, { store })).finished).toMatchObject({ status: "interrupted", questions });
  expect(sent()).toHaveLength(2);
  const resumed = await resumeRun(id, { store, answers: { "p1@2": { choice: "retry" } } });
  expect(await resumed.finished).toMatchObject({ status: "completed", output: "0.7\n", questions: [] });
});

test("the operator driver asks a person, who must give a reading that the protocol needs", async () => {
  const { run, of, start } = bench(READ, simulatedLab({ Reader: { driver: { use: "operator" } } }));
  await expect(start()).rejects.toThrow("the steps of Reader are for a person, and nobody can be asked");
  expect(await run({}, () => ({ choice: "done", value: "cloudy" }))).toMatchObject({
    status: "completed",
    output: "cloudy\n",
  });
  expect(of("asked")).toMatchObject([{ question: { kind: "task", value: "required" } }]);
});

test("a real reading is not taken for a list", async () => {
  const protocol = READ.replace("single_read(plate))", "single_read(plate).Response.value[2])");
  const { run } = bench(protocol, simulatedLab({ Reader: { driver: { use: "operator" } } }));
  const { status, message } = await run({}, () => ({ choice: "done", value: 0.5 }));
  expect([status, message]).toEqual(["failed", "TypeError: 'float' object is not subscriptable"]);
});

test("a value from a reading is held against the limits before it is sent", async () => {
  const protocol = onWorkcell(`
    for plate in shelved(2):
        arm.move(plate, reader)
        od = reader.single_read(plate)
        arm.move(plate, dispenser)
        dispenser.dispense(plate, volume=100 * od)
        arm.move(plate, hotel)
  `);
  const readings = { "p1.single_read": 1, "p2.single_read": 9 };
  const { run, sent } = bench(
    protocol,
    simulatedLab({ Reader: { driver: { readings } }, Dispenser: { limits: { volume: { max: 300 } } } }),
  );
  const result = await run();
  expect(result.status).toBe("failed");
  expect(result.message).toContain("volume is 900 µL, which is above the maximum of 300 µL");
  expect(sent().flatMap(({ params }) => params.volume ?? [])).toEqual([100]);
});

test("a pause lets the step under way finish, from this process or another, and a cancel ends the run", async () => {
  const { start, sent, store } = bench(READ);
  const run = await start();
  await nextEvent(run, (event) => {
    if (event.type === "sent" && event.key === "p1@1") queueMicrotask(() => run.steer({ do: "pause" }));
    return event.type === "done";
  });
  expect(await listRuns({ store })).toMatchObject([{ id: run.id, status: "paused" }]);
  expect(run.progress()).toMatchObject({ status: "paused", done: 1, total: 3, timeLeft: 50 });
  expect(run.planned().map(({ key }) => key)).toEqual(["p1@2", "p1@3"]);
  run.onEvent(({ type }) => type === "sent" && run.steer({ do: "cancel" }));
  await steerRun(run.id, { do: "continue" }, { store });
  expect(await run.finished).toMatchObject({ status: "cancelled", done: 2 });
  expect(keysOf(sent())).toEqual(["p1@1", "p1@2"]);
});

test.each([
  ["Retry", { choice: "retry" }],
  ["done 0,42", { choice: "done", value: 0.42 }],
  ["done:yes", { choice: "done", value: true }],
  ["done 00123", { choice: "done", value: "00123" }],
  ['done {"A1": 2}', { choice: "done", value: { A1: 2 } }],
])("the typed answer %s", (typed, answer) => expect(parseAnswer(typed)).toEqual(answer));

test.each(["done 1,200", "done [1,", "yes"])("the typed answer %s is refused", (typed) => {
  expect(() => parseAnswer(typed)).toThrow(RangeError);
});

test("the command puts its questions one at a time, each just before its answer is taken", () => {
  const person = { driver: "operator" };
  const protocol =
    "a, b = DeviceResource(name='a'), DeviceResource(name='b')\nfirst, second = a.count(), b.count()\nprint(first, second)";
  const { folder } = bench(protocol, { devices: { a: person, b: person } });
  const command = [join(ROOT, "dist/lpdl.cjs"), "run", "protocol.py", "--lab", "lab.json", "--store", "store", "--ask"];
  const { stdout, stderr } = spawnSync(process.execPath, command, {
    cwd: folder,
    encoding: "utf8",
    input: "done 1\ndone 2\n",
  });
  expect(stderr.match(/\w@1 +(Please|the operator)/g)).toEqual([
    "a@1  Please",
    "a@1  the operator",
    "b@1  Please",
    "b@1  the operator",
  ]);
  expect(stdout).toMatch(/^1 2\nRun \S+ completed/);
});
