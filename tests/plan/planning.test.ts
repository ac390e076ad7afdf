import { describe, expect, test } from "vitest";
import { plan } from "../../src/library/plan.ts";
import { faultsOf } from "../support/run.ts";
import { clashesOf, planOf, script, startsOf } from "./support.ts";

const visits = (count: number, device: string, step: string): string => `
  for plate in plates(${count}):
      arm.move(plate, ${device})
      ${device}.${step}
      arm.move(plate, hotel)`;

describe("places", () => {
  test("a plate holds its device from the move in to the move out", async () => {
    const result = await planOf(visits(3, "reader", "read(plate, duration=100)"));
    expect(startsOf(result, "read")).toEqual([20, 160, 300]);
    expect(result).toMatchObject({
      makespan: 420,
      lowerBound: 420,
      bottleneck: "reader",
      search: { stopped: "optimal" },
    });
  });

  test("program order does not bind: all plates may be sent to a reader that holds one", async () => {
    const result = await planOf(`
      batch = plates(3)
      for plate in batch: arm.move(plate, reader)
      for plate in batch: reader.read(plate, duration=100)
      for plate in batch: arm.move(plate, hotel)`);
    expect(result.makespan).toBe(420);
  });

  test("a named position waits until it is cleared, and other labware keeps out of it", async () => {
    const result = await planOf(
      `
      a, b, c = plates(3)
      arm.move(c, reader)
      arm.move(a, reader, position="left")
      reader.read(a, duration=100)
      arm.move(b, reader, position="left")
      arm.move(a, hotel)`,
      { reader: { positions: ["left", "right"] } },
    );
    const onReader = result.stays.filter(({ device }) => device === "reader");
    expect(onReader.map(({ labware, position }) => `${labware} ${position}`).sort()).toEqual([
      "p0 left",
      "p1 left",
      "p2 right",
    ]);
    expect(result.makespan).toBe(160);
  });

  test("two plates change places through a third", async () => {
    const result = await planOf(`
      a, b = LabwareResource(name="a"), LabwareResource(name="b")
      a.set_start_position(reader); b.set_start_position(washer)
      arm.move(a, hotel); arm.move(a, washer); arm.move(b, reader)`);
    expect(result.steps.map(({ command }) => command)).toEqual([1, 3, 2]);
  });

  test("a step on labware that is elsewhere still takes its turn on the device", async () => {
    const result = await planOf("for plate in plates(2): reader.read(plate, duration=50)");
    expect(startsOf(result, "read")).toEqual([0, 50]);
  });
});

describe("devices", () => {
  const spins = visits(4, "spinner", "spin(plate, duration=600)");

  test("process_capacity limits steps, not labware", async () => {
    expect(startsOf(await planOf(spins, { spinner: { capacity: 4, process_capacity: 2 } }), "spin")).toEqual([
      20, 40, 620, 640,
    ]);
  });

  test("without overlap, steps start together or one after the other", async () => {
    expect(startsOf(await planOf(spins, { spinner: { capacity: 4, allows_overlap: false } }), "spin")).toEqual([
      80, 80, 80, 80,
    ]);
  });

  test("min_capacity leaves no plate to spin alone", async () => {
    const result = await planOf(visits(5, "spinner", "spin(plate, duration=600)"), {
      spinner: { capacity: 4, min_capacity: 2 },
    });
    const starts = startsOf(result, "spin");
    expect([...new Set(starts)].map((time) => starts.filter((start) => start === time).length).sort()).toEqual([2, 3]);
  });

  const pool = (temperature: number) =>
    `\n  pool = IncubatorServiceResource(name=None)${visits(2, "pool", `incubate(plate, 600, ${temperature})`)}`;
  const incubators = {
    cool: { type: "IncubatorServiceResource", capacity: 1, limits: { temperature: { max: 40 } } },
    hot: { type: "IncubatorServiceResource", capacity: 1 },
  };

  test.each([
    [37, ["cool", "hot"]],
    [60, ["hot", "hot"]],
  ])("a pool shares the work among the devices that can do %d °C", async (temperature, expected) => {
    const { steps } = await planOf(pool(temperature), incubators);
    expect(steps.flatMap(({ action, device }) => (action === "incubate" ? device : [])).sort()).toEqual(expected);
  });

  test("a device that the lab lacks is named with the nearest", async () => {
    const result = await planOf(visits(1, "spinner", "spin(plate)"), { spiner: {} });
    expect(faultsOf(result).join()).toMatch(/error lab .*'spinner'.*Did you mean 'spiner'/);
  });

  test("without a lab, one is assumed and the plan says so", async () => {
    const result = await planOf(visits(2, "reader", "read(plate, duration=100)"), {}, { lab: undefined });
    expect(result.makespan).toBe(280);
    expect(faultsOf(result).join()).toContain("warning lab 1: no lab was given");
    expect(result.devices.find(({ name }) => name === "reader")).toMatchObject({ capacity: 1, assumed: true });
  });
});

describe("time", () => {
  test("a plate waits in the hotel so that it need not wait later", async () => {
    const result = await planOf(`
      for plate in plates(2):
          arm.move(plate, washer)
          washer.wash(plate, duration=10, label="washed")
          arm.move(plate, reader)
          reader.read(plate, duration=300, relations=[("direct_after", "washed", [])])
          arm.move(plate, hotel)`);
    expect(startsOf(result, "wash")).toEqual([20, 360]);
    expect(startsOf(result, "read")).toEqual([50, 390]);
  });

  test("a plate that has to wait does so in the hotel, and leaves the device to others", async () => {
    const result = await planOf(
      `
      for plate in plates(3):
          arm.move(plate, washer)
          washer.fix(plate, duration=60, label="fixed")
          arm.move(plate, hotel)
          arm.move(plate, washer)
          washer.wash(plate, duration=60, relations=[("min_wait", "fixed", [1200]), ("max_wait", "fixed", [1260])])
          arm.move(plate, hotel)`,
      {},
      { timeLimit: 0 },
    );
    expect(startsOf(result, "fix")).toEqual([20, 120, 220]);
  });

  test("wait_cost moves the waiting to where it is free", async () => {
    const result = await planOf(
      `
      a, b = plates(2)
      washer.wash(a, duration=10)
      reader.read(b, duration=500)
      a.wait_cost(3)
      spinner.mix(a, b, duration=10)`,
      { spinner: { capacity: 2 } },
    );
    expect(startsOf(result, "wash")).toEqual([490]);
    expect(result).toMatchObject({ makespan: 510, waitCost: 0 });
  });

  test("the more urgent protocol goes first, also where the whole then takes longer", async () => {
    const files = {
      "slow.py": script(
        "[plate] = plates(1, priority=9)\nreader.read(plate, duration=100)\nwasher.wash(plate, duration=500)",
      ),
      "urgent.py": script("[plate] = plates(1, first=1, priority=0)\nreader.read(plate, duration=200)"),
    };
    const { protocols } = await plan(["slow.py", "urgent.py"], { files });
    expect(protocols.map(({ end }) => end)).toEqual([800, 200]);
  });

  test("a hundred plates pass a robot that keeps its order, each within its window", async () => {
    const result = await planOf(
      `
      from pythonlab.resources.services.liquid_handling import LiquidHandlerServiceResource
      robot = LiquidHandlerServiceResource(name="robot")
      batch = plates(100)
      for round in range(2):
          for plate in batch:
              arm.move(plate, robot)
              robot.pipette(plate, "add", duration=45)
              plate.max_wait(10)
              arm.move(plate, reader)
              reader.read(plate, duration=130)
              plate.max_wait(0)
              arm.move(plate, hotel)`,
      { robot: { capacity: 2 } },
      { timeLimit: 0 },
    );
    expect(result.steps).toHaveLength(1000);
    expect(result.makespan).toBeLessThan(1.05 * result.lowerBound);
  });
});

test("windows that span hundreds of other plates' steps still give a first plan", async () => {
  const result = await planOf(
    `
    from pythonlab.resources.services.liquid_handling import LiquidHandlerServiceResource
    robot = LiquidHandlerServiceResource(name="robot")
    batch = plates(600)
    for plate in batch:
        robot.pipette(plate, "start", duration=45, label=plate.name)
    for plate in batch:
        robot.pipette(plate, "stop", duration=60, relations=[("min_wait", plate.name, [40000]), ("max_wait", plate.name, [40010])])`,
    { hotel: { capacity: 600 }, robot: { capacity: 1 } },
    { timeLimit: 0 },
  );
  expect(result.makespan).toBe(45 + 40_000 + 600 * 60);
});

describe("refusals", () => {
  test("a window that is too short for what lies in it", async () => {
    const result = await planOf(`
      [plate] = plates(1)
      washer.wash(plate, duration=10, label="washed")
      arm.move(plate, reader, duration=45)
      reader.read(plate, duration=5, relations=[("max_wait", "washed", [30])])`);
    expect(result.diagnostics.at(-1)).toMatchObject({ code: "infeasible", at: { line: 5 } });
    expect(clashesOf(result)).toEqual([
      "5: read of p0 on reader must start at most 30 s after wash of p0 on washer",
      "4: move of p0 to reader takes 45 s",
    ]);
  });

  test("two windows that need one device at once, among much that is innocent", async () => {
    const result = await planOf(`
      for plate in plates(2):
          plate.max_wait(30)
          reader.read(plate, duration=100)
      for plate in plates(20, first=2):
          plate.max_wait(9000)
          washer.wash(plate, duration=100)`);
    expect(clashesOf(result).map((clash) => clash.split(":")[0])).toEqual(["3", "3", "4", "4", "lab", "lab"]);
  });

  test.each([20, 0])("a deadlock, with moves of %d s", async (seconds) => {
    const result = await planOf(`
      a, b = LabwareResource(name="a"), LabwareResource(name="b")
      a.set_start_position(reader); b.set_start_position(washer)
      arm.move(a, washer, duration=${seconds})
      arm.move(b, reader, duration=${seconds})`);
    expect(clashesOf(result)).toEqual(
      expect.arrayContaining(["4: a goes to washer and stays there", "5: b goes to reader and stays there"]),
    );
  });

  test.each([
    ["for plate in plates(2): arm.move(plate, reader)", {}, "p0 and p1 all end on reader"],
    ["reader.read(plates(3)[0])", { hotel: { positions: [0, 1] } }, "hotel has no position 2"],
    ["arm.move(plates(1)[0], reader, position='nest')", { reader: { positions: ["nest1"] } }, "Did you mean 'nest1'?"],
    [visits(3, "spinner", "spin(plate)"), { spinner: { capacity: 2, min_capacity: 2 } }, "at least 2 pieces"],
  ])("%s", async (source, devices, reason) => {
    const result = await planOf(source, devices);
    expect(result.diagnostics.at(-1)).toMatchObject({ code: "infeasible", message: expect.stringContaining(reason) });
  });

  test("running out of time is not called impossible", async () => {
    const source = `
      slow, quick = plates(2)
      slow.max_wait(40); reader.read(slow, duration=100)
      quick.max_wait(50); reader.read(quick, duration=10)`;
    expect((await planOf(source, {}, { timeLimit: 0 })).diagnostics.at(-1)?.code).toBe("timeout");
    expect((await planOf(source)).makespan).toBe(110);
  });

  test("more plates than a device can serve within their windows", async () => {
    const result = await planOf(
      `
      batch = plates(30)
      hotel.warm(batch, duration=600, label="warm")
      for plate in batch:
          arm.move(plate, reader)
          reader.read(plate, duration=60, relations=[("max_wait", "warm", [1800])])
          arm.move(plate, hotel)`,
    );
    expect(clashesOf(result).at(-1)).toContain("20 such uses take 33 min 20 s in all");
  });

  test("a run of centuries", async () => {
    expect(faultsOf(await planOf("reader.read(duration=1e12)")).join()).toContain("error limit 2");
  });
});

describe("the search", () => {
  const shop = `
    import random
    machines = [DeviceResource(name=f"m{number}") for number in range(6)]
    for plate in plates(8):
        for machine in random.Random(plate.name).sample(machines, 6):
            arm.move(plate, machine, duration=0)
            machine.work(plate, duration=random.Random(plate.name + machine.name).randint(1, 99))
            arm.move(plate, hotel, duration=0)`;
  const machines = Object.fromEntries([0, 1, 2, 3, 4, 5].map((number) => [`m${number}`, { capacity: 1 }]));

  test("improves on its first plan, and the same seed gives the same plan", async () => {
    const [first, best, again] = await Promise.all(
      [0, 60, 120].map((timeLimit) => planOf(shop, machines, { timeLimit })),
    );
    expect(first.search?.stopped).toBe("time_limit");
    expect(best.makespan).toBeLessThan(0.9 * first.makespan);
    expect(again).toEqual(best);
  });

  test("reports progress, and can be stopped", async () => {
    const stop = new AbortController();
    const options = { patience: 1000, signal: stop.signal, onProgress: () => stop.abort(new Error("enough")) };
    await expect(planOf(shop, machines, options)).rejects.toThrow("enough");
  });
});
