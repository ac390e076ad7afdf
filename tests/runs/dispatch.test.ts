import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { plan } from "../../src/index.ts";
import { ROOT } from "../support/run.ts";
import { bench, onWorkcell, simulatedLab } from "../support/runs.ts";

const HOUR = 3600;
const actionsOn = (sent, plate: string) =>
  sent.filter(({ labware }) => labware[0] === plate).map(({ action }) => action);

describe("eight plates that are incubated, read and decided on", () => {
  const BRANCH = onWorkcell(`
    for plate in shelved(8):
        arm.move(plate, incubator)
        incubator.incubate(plate, duration=3600)
        arm.move(plate, reader)
        od = reader.single_read(plate)
        print(f"{plate.name} {od:.1f}")
        if od > 0.5:
            arm.move(plate, dispenser)
            dispenser.dispense(plate, volume=od * 10)
        arm.move(plate, hotel)
  `);
  const LOOP = onWorkcell(`
    for plate in shelved(8):
        while True:
            arm.move(plate, incubator)
            incubator.incubate(plate, duration=3600)
            arm.move(plate, reader)
            if reader.single_read(plate) > 0.5:
                break
        arm.move(plate, hotel)
  `);

  test("overlap in the plan and in the run, and each goes its own way", async () => {
    const readings = { single_read: 0.8, "p2.single_read": 0.1, "p5.single_read": 0.2 };
    const { run, sent, file, labFile } = bench(BRANCH, simulatedLab({ Reader: { driver: { readings } } }));
    const [result, planned] = [await run(), await plan(file, { lab: labFile, patience: 0.05 })];
    expect(result).toMatchObject({ status: "completed", planned: planned.makespan });
    expect(planned.makespan).toBeLessThan(1.5 * HOUR);
    expect(result.seconds).toBeLessThanOrEqual(1.2 * planned.makespan);
    const dispensed = sent().filter(({ action }) => action === "dispense");
    expect(dispensed.map(({ labware }) => labware[0]).sort()).toEqual(["p1", "p3", "p4", "p6", "p7", "p8"]);
    expect(dispensed[0].params).toEqual({ volume: 8 });
    expect(result.output).toMatch(/^p1 0.8\np2 0.1\np3 0.8\n/);
  });

  test("overlap in a loop whose rounds differ", async () => {
    const readings = {
      single_read: { rounds: [0.1, 0.3, 0.9] },
      "p3.single_read": 0.9,
      "p6.single_read": { rounds: [0, 0, 0, 1] },
    };
    const { run, sent } = bench(LOOP, simulatedLab({ Reader: { driver: { readings } } }));
    const result = await run();
    expect(result.status).toBe("completed");
    // No plan could be shorter than the four rounds of p6.
    expect(result.seconds).toBeLessThanOrEqual(1.2 * 4 * HOUR);
    const rounds = (plate: string) => actionsOn(sent(), plate).filter((action) => action === "incubate").length;
    expect(["p1", "p3", "p6", "p8"].map(rounds)).toEqual([3, 1, 4, 3]);
  });

  test("keep a place in a full incubator for a plate that may come back", async () => {
    const readings = { single_read: { rounds: [0, 0, 1] } };
    const lab = simulatedLab({ Incubator: { capacity: 2 }, Reader: { driver: { readings } } });
    const { run, of } = bench(LOOP.replace("shelved(8)", "shelved(3)"), lab);
    expect(await run()).toMatchObject({ status: "completed", done: 3 * (3 * 4 + 1) });
    expect(of("asked")).toEqual([]);
  });

  test("follow the plan's assumptions where the simulator is given no readings", async () => {
    const result = await bench(LOOP).run();
    expect(result).toMatchObject({ status: "completed", seconds: result.planned });
  });
});

test("no plate runs ahead of a calculation that a reading makes fail", async () => {
  const protocol = onWorkcell(`
    for plate in shelved(2):
        arm.move(plate, reader)
        volume = 10 / reader.single_read(plate)
        arm.move(plate, hotel)
  `);
  const { run, sent } = bench(protocol, simulatedLab({ Reader: { driver: { readings: { single_read: 0 } } } }));
  expect((await run()).status).toBe("failed");
  expect([actionsOn(sent(), "p1"), actionsOn(sent(), "p2")]).toEqual([["move", "single_read"], []]);
});

test("nothing runs ahead of a decision that could change it", async () => {
  const protocol = onWorkcell(`
    hours = 1
    for plate in shelved(3):
        arm.move(plate, incubator)
        incubator.incubate(plate, duration=hours * 3600)
        arm.move(plate, reader)
        if reader.single_read(plate) < 0.5:
            hours += 1
        arm.move(plate, hotel)
  `);
  const { run, sent } = bench(protocol, simulatedLab({ Reader: { driver: { readings: { single_read: 0.1 } } } }));
  expect((await run()).status).toBe("completed");
  expect(sent().flatMap(({ action, duration }) => (action === "incubate" ? duration / HOUR : []))).toEqual([1, 2, 3]);
});

test("labware that blocks each other after a surprise is set aside by a person", async () => {
  const protocol = onWorkcell(`
    for plate in shelved(2):
        arm.move(plate, dispenser)
        dispenser.dispense(plate, volume=10, duration=5)
        arm.move(plate, reader)
        if reader.single_read(plate, duration=600) < 0.5:
            arm.move(plate, dispenser)
            dispenser.dispense(plate, volume=5)
        arm.move(plate, hotel)
  `);
  const { run, of, sent } = bench(protocol, simulatedLab({ Reader: { driver: { readings: { single_read: 0.1 } } } }));
  expect(await run({}, () => ({ choice: "done" }))).toMatchObject({ status: "completed", done: 14 });
  expect(of("asked").map(({ question }) => question.kind)).toEqual(["blocked", "task"]);
  expect(sent()).toHaveLength(13);
});

describe("waits", () => {
  const TIMED = onWorkcell(`
    for plate in shelved(2):
        arm.move(plate, dispenser)
        dispenser.dispense(plate, volume=10, duration=10)
        plate.min_wait(30)
        plate.max_wait(60)
        arm.move(plate, reader)
        reader.single_read(plate, duration=600)
        arm.move(plate, hotel)
  `);
  const gapsIn = (sent) =>
    ["p1", "p2"].map((plate) => {
      const [, dispense, move] = sent.filter(({ labware }) => labware[0] === plate);
      return move.time - dispense.time - 10;
    });

  test("are kept, by holding back the step that opens them", async () => {
    const { run, sent } = bench(TIMED);
    expect(await run()).toMatchObject({ status: "completed", diagnostics: [] });
    for (const gap of gapsIn(sent())) expect(gap >= 30 && gap <= 60.001).toBe(true);
  });

  test("are kept by planning again when an earlier step runs late", async () => {
    const { run, of, sent } = bench(
      TIMED,
      simulatedLab({ Arm: { driver: { faults: [{ on: "move", round: 2, delay: 300 }] } } }),
    );
    expect(await run()).toMatchObject({ status: "completed", diagnostics: [] });
    expect(of("planned").map(({ reason }) => reason)).toContain("drift");
    for (const gap of gapsIn(sent())) expect(gap).toBeLessThanOrEqual(60.001);
  });

  test("are reported when they are missed", async () => {
    const { run } = bench(TIMED, simulatedLab({ Reader: { driver: { faults: [{ on: "single_read", delay: 900 }] } } }));
    const { status, diagnostics } = await run();
    expect(status).toBe("completed");
    expect(diagnostics).toMatchObject([{ severity: "warning", code: "missed-wait", at: { line: 16 } }]);
    expect(diagnostics[0].message).toMatch(
      /^move \(p\d@3\) started 1\d min .*after dispense \(p\d@2\), but the max_wait is 1 min$/,
    );
  });
});

test("a pool's steps go to real devices, and a batch starts together", async () => {
  const protocol = onWorkcell(`
    shaker = ShakerServiceResource(name=None)
    spinner = CentrifugeServiceResource(name="Spinner")
    for plate in shelved(4):
        arm.move(plate, shaker)
        shaker.shake(plate, duration=600, frequency=500)
        arm.move(plate, spinner)
        spinner.centrifuge([plate], duration=60, rpm=1000)
        arm.move(plate, hotel)
  `);
  const shaker = { type: "ShakerServiceResource" };
  const { run, sent } = bench(
    protocol,
    simulatedLab({ A: shaker, B: shaker, Spinner: { capacity: 2, min_capacity: 2, allows_overlap: false } }),
  );
  const result = await run();
  expect(result).toMatchObject({ status: "completed", seconds: result.planned });
  expect(
    sent()
      .flatMap(({ action, device }) => (action === "shake" ? device : []))
      .sort(),
  ).toEqual(["A", "A", "B", "B"]);
  expect(new Set(sent().flatMap(({ key, params }) => (key.endsWith("@1") ? params.target : [])))).toEqual(
    new Set(["A", "B"]),
  );
  expect(new Set(sent().flatMap(({ device, time }) => (device === "Spinner" ? time : []))).size).toBe(2);
});

test("a simulator with a speed takes real time", async () => {
  const { run } = bench("oven = DeviceResource()\noven.bake(duration=600)", {
    devices: { oven: { driver: { use: "simulator", speed: 6000 } } },
  });
  const { status, seconds } = await run();
  expect(status).toBe("completed");
  expect(seconds).toBeGreaterThanOrEqual(600);
});

describe("a LINQ workflow", () => {
  const SAMPLE = readFileSync(join(ROOT, "samples/linq_assay.py"), "utf8");

  test("runs as it was planned", async () => {
    const { devices } = await plan("assay.py", { files: { "assay.py": SAMPLE }, timeLimit: 0 });
    const lab = {
      devices: Object.fromEntries(
        [...devices, { name: "bin" }].map(({ name }) => [name, { driver: { use: "simulator" } }]),
      ),
    };
    const result = await bench(SAMPLE, lab).run();
    expect(result).toMatchObject({ status: "completed", seconds: result.planned, diagnostics: [] });
  });

  test("fails as its mock behaviour says, and offers what its task allows", async () => {
    const workflow = `
      from linq.task import *
      from linq.workcell import *
      from linq.workflow import *
      cell = Workcell(instruments=[Instrument(id="pump", name="pump", type="pump", bench=1, driver="pump")], transport_matrix=TransportMatrix(default_transport_time=1, paths=[]))
      prime = ActionTask(id="prime", action="prime", time_estimate=60, instrument_type="pump", labware_sources=[],
          mock_behaviour=MockBehaviour(execution_time=7, success=False), available_failure_actions=AvailableFailureActions(retry=False))
      workflow = Workflow(name="w", author="a", description="", version="1", scheduler_version="1", labware_types=[], labware=[], workcell=cell, tasks=[prime])
    `;
    const { run, of } = bench(workflow, { devices: { pump: { driver: { use: "simulator" } } } });
    expect(await run({ params: { mock: true } }, () => ({ choice: "done" }))).toMatchObject({
      status: "completed",
      seconds: 7,
    });
    expect(of("asked")).toMatchObject([{ question: { kind: "failure", choices: ["done", "abort"] } }]);
  });
});
