import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { listRuns, resumeRun } from "../../src/index.ts";
import { lpdl } from "../support/run.ts";
import { bench, nextEvent, onWorkcell, simulatedLab } from "../support/runs.ts";

const BRANCH = onWorkcell(`
  for plate in shelved(1):
      arm.move(plate, reader)
      if reader.single_read(plate) < 0.1:
          arm.move(plate, dispenser)
          dispenser.dispense(plate, volume=10)
`);

test.each([
  ["a device of the other side has no driver", BRANCH, { Dispenser: { driver: null } }, "Dispenser has no driver"],
  ["a driver is misspelt", BRANCH, { Arm: { driver: { use: "simulater" } } }, "Did you mean 'simulator'?"],
  [
    "a setting is misspelt",
    BRANCH,
    { Arm: { driver: { sped: 2 } } },
    "the driver of Arm: there is no key 'sped'. Did you mean 'speed'?",
  ],
  [
    "a driver does not know an action",
    BRANCH,
    { Dispenser: { driver: { use: "mt-sics", port: "/nowhere" } } },
    "dispense on Dispenser",
  ],
  ["one side has an error", `${BRANCH}        plate.nmae`, {}, "AttributeError"],
  ["there is no plan", BRANCH.replace("shelved(1)", "shelved(2)"), {}, "no plan is possible"],
])("a run does not start if %s", async (_, protocol, devices, message) => {
  const { start, sent, store } = bench(protocol, simulatedLab(devices));
  await expect(start()).rejects.toMatchObject({
    name: "RunRefusedError",
    reason: "faulty",
    message: expect.stringContaining(message),
  });
  expect([sent(), await listRuns({ store })]).toEqual([[], []]);
});

test("expected readings let a protocol with a deliberate raise start, and the real ones decide", async () => {
  const protocol = onWorkcell(`
    [plate] = shelved(1)
    arm.move(plate, reader)
    try:
        if reader.single_read(plate) < 0.1:
            raise RuntimeError("nothing grew")
    finally:
        arm.move(plate, hotel)
  `);
  const { run, start } = bench(protocol, simulatedLab({ Reader: { driver: { readings: { single_read: 0 } } } }));
  await expect(start()).rejects.toThrow("nothing grew");
  expect(await run({ readings: { single_read: 1 } })).toMatchObject({
    status: "failed",
    message: "RuntimeError: nothing grew",
    done: 3,
  });
});

test("a device that cannot be reached stops the run before its first command", async () => {
  const lab = {
    devices: { oven: { driver: "simulator" }, scale: { driver: { use: "mt-sics", port: "/nowhere/tty" } } },
  };
  const result = await bench(
    "oven = DeviceResource()\nscale = DeviceResource()\noven.bake()\nscale.weigh()",
    lab,
  ).run();
  expect(result).toMatchObject({
    status: "interrupted",
    done: 0,
    message: expect.stringContaining("scale cannot be reached"),
  });
});

test("a device belongs to one run, whatever the process and the store", async () => {
  const { start, folder, store } = bench(BRANCH);
  const first = await start();
  first.steer({ do: "pause" });
  const second = () => lpdl(["run", "protocol.py", "--lab", "lab.json", "--store", "other"], folder);
  expect(second()).toMatchObject({ status: 1, stderr: expect.stringContaining(`is in use by the run ${first.id}`) });
  await expect(start()).rejects.toMatchObject({ reason: "busy" });
  await expect(resumeRun(first.id, { store })).rejects.toThrow("is still going");
  const ended = nextEvent(first, ({ type }) => type === "ended");
  first.steer({ do: "continue" });
  await Promise.all([ended, first.finished]);
  expect(second().status).toBe(0);
});

test("wrong usage exits with 2, and looking at a store does not make one", () => {
  const { folder, store } = bench(BRANCH);
  expect(lpdl(["run", "protocol.py", "--lab", "absent.yaml", "--store", store], folder).status).toBe(2);
  expect(lpdl(["resume", "nope", "--store", store])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("there is no run nope"),
  });
  expect(lpdl(["runs", "--store", store, "--format", "json"])).toMatchObject({ status: 0, stdout: "" });
  expect(existsSync(store)).toBe(false);
});

test.each([
  ["a forgotten move", "[plate] = shelved(1)\nreader.single_read(plate)", "but p1 is at Hotel[1]"],
  [
    "a setting that is only assigned",
    "reader.temperature = 37\nreader.single_read(LabwareResource())",
    "makes no step",
  ],
])("%s is put to the operator before a real instrument does anything", async (_, steps, doubt) => {
  const driver = "export default () => ({ connect: async () => ({}), execute: async () => 1 });";
  const protocol = onWorkcell(steps);
  const { run, of } = bench(protocol, simulatedLab({ Reader: { driver: { use: "./real.mjs" } } }), {
    "real.mjs": driver,
  });
  expect(await run({}, () => ({ choice: "abort" }))).toMatchObject({ status: "aborted", done: 0 });
  expect([of("sent"), of("asked")[0].question.message]).toEqual([[], expect.stringContaining(doubt)]);
  expect(await run({}, () => ({ choice: "continue" }))).toMatchObject({ status: "completed", done: 1 });
});
