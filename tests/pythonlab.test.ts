import { spawnSync } from "node:child_process";
import { cpSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { dedent, faultsOf, folderWith, ROOT, stepsOf, traceOf } from "./support/run.ts";

/** Six lines of resources, so that a case's first line is line 7. */
const LAB = `arm, hotel, incubator = MoverServiceResource(), LabwareStorageResource(), IncubatorServiceResource()
reader, washer, human = PlateReaderServiceResource(), WasherDispenserServiceResource(), HumanServiceResource()
plate = LabwareResource(lidded=True)
other = LabwareResource()
plate.set_start_position(hotel, 1)
other.set_start_position(hotel, 2)
`;
const inLab = (source: string) => traceOf(LAB + dedent(source));
const afterOf = ({ commands }) => commands.map(({ after }) => after);

describe("script style", () => {
  test("the specification's example runs as written", async () => {
    const result = await traceOf(`
      mover = DeviceResource()
      incubator = DeviceResource()
      cont1 = LabwareResource()
      mover.move(cont1, source=incubator.pos1, target=incubator.pos2 )`);
    expect(faultsOf(result)).toEqual([]);
    expect(result.resources.map(({ name, kind }) => `${kind} ${name}`)).toEqual([
      "device mover",
      "device incubator",
      "labware cont1",
    ]);
    expect(result.commands).toMatchObject([
      {
        id: 1,
        device: "mover",
        action: "move",
        labware: ["cont1"],
        params: { target: "incubator", position: "pos2" },
        after: [],
        at: { file: "protocol.py", line: 4 },
      },
    ]);
  });

  test("the README's spellings work: other module paths, positional routes, units", async () => {
    const result = await traceOf(`
      from pythonlab.resource.labware import LabwareResource
      from pythonlab.resource.services import MoverServiceResource, IncubationServiceResource
      mover, incubator, handler = MoverServiceResource(), IncubationServiceResource(), DeviceResource()
      plate = LabwareResource()
      start = plate.set_start_position(pos=1)
      incubator.init()
      mover.move(plate, start, incubator.nest1)
      incubator.incubate(plate, 6, unit="h")
      mover.move(plate, incubator.nest1, handler.deck)
      handler.aspirate(plate, row=1, col=3, vol=4.0)`);
    expect(faultsOf(result)).toEqual([]);
    expect(result.commands[2]).toMatchObject({ action: "incubate", duration: 21_600, params: {} });
    expect(result.commands[4]).toMatchObject({
      device: "handler",
      labware: ["plate"],
      params: { row: 1, col: 3, vol: 4 },
      units: { vol: "µL" },
    });
  });

  test("resources in a list or a loop are numbered", async () => {
    const { resources } = await traceOf(`
      plates = [LabwareResource() for _ in range(2)]
      for _ in range(2):
          tube = LabwareResource()
      class Scale(ServiceResource):
          def __init__(self):
              super().__init__()
      scale = Scale()`);
    expect(resources.map(({ name }) => name)).toEqual(["plates_0", "plates_1", "tube", "tube_2", "scale"]);
  });
});

describe("the lab model reports, at the protocol's line", () => {
  test.each([
    [
      "incubator.incubate(plate, 60, 37)",
      "warning location 7: incubate runs on incubator, but plate is at hotel[1]; move it there first",
    ],
    ["arm.move(plate, reader, incubator)", "error location 7: plate cannot be moved from reader: it is at hotel[1]"],
    [
      "arm.move(plate, hotel.shelf2, reader)",
      "error location 7: plate cannot be moved from hotel.shelf2: it is at hotel[1]",
    ],
    [
      "LabwareResource(name='third').set_start_position(hotel, 2)",
      "error location 7: third and other both start at hotel[2]",
    ],
    ["arm.move(plate, reader); plate.set_start_position(hotel, 5)", "error location 7: plate has already been used"],
    ["arm.move(plate, washer); washer.wash(plate)", "warning lid 7: plate has its lid on for wash on washer"],
    ["arm.move(plate, reader, duration=-5)", "error duration 7: the duration of move cannot be negative, but it is -5"],
    [
      "arm.move(plate, reader, duration='5 min')",
      "error duration 7: the duration of move must be a number of seconds, but it is '5 min'",
    ],
    [
      "arm.move(plate, reader, duration=float('nan'))",
      "error duration 7: the duration of move must be a number of seconds, but it is nan",
    ],
    ["arm.move(plate, reader, duration=True)", "error duration 7: the duration of move must be a number"],
    ["other.min_wait(-1)", "error duration 7: min_wait cannot be negative"],
    [
      "arm.move(plate, incubator); incubator.incubate(plate, 2, unit='weeks')",
      "error duration 7: 'weeks' is not a unit of time",
    ],
    [
      "arm.move(plate, incubator); incubator.incubate(plate, None)",
      "error duration 7: the duration of incubate must be a number of seconds, but it is None",
    ],
    [
      "incubator.incubte(plate, 60)",
      "error exception 7: AttributeError: 'IncubatorServiceResource' object has no attribute 'incubte'. Did you mean 'incubate'?",
    ],
    ["arm.move(plate, reader, lided=False)", "error keyword 7: move() has no keyword 'lided'. Did you mean 'lidded'?"],
    ["DeviceResource().spin(duraton=5)", "error keyword 7: spin() has no keyword 'duraton'. Did you mean 'duration'?"],
    [
      "arm.move(plate, incubator); incubator.incubate(plate, 60, temp=37)",
      "warning keyword 7: incubate() has no keyword 'temp', so it goes to the driver as it is. Did you mean 'temperature'?",
    ],
    ["incubator.incubate(plate, duraton=60)", "Did you mean 'duration' for 'duraton'?"],
    [
      "LabwareResource(name='lidless', lided=True)",
      "error keyword 7: LabwareResource() has no keyword 'lided'. Did you mean 'lidded'?",
    ],
    ["arm.move(reader, plate)", "error exception 7: TypeError: expected labware, but reader is a device"],
    ["LabwareResource(name='plate')", "error resource 7: there is already labware named 'plate' (line 3)"],
    [
      "arm.move(plate, reader, label='read'); arm.move(other, reader, relations=[('min_wait', 'raed', [5])])",
      "error relation 7: no earlier step has the label 'raed'. Did you mean 'read'?",
    ],
    [
      "arm.move(plate, reader, relations=[('minwait', 'A', [5])])",
      "error relation 7: 'minwait' is no kind of relation. Did you mean 'min_wait'?",
    ],
    [
      "import time; arm.move(plate, reader); time.sleep(60)",
      "warning duration 7: time.sleep() does not hold back any step",
    ],
  ])("%s", async (line, expected) => {
    const faults = faultsOf(await inLab(`${line}\nhuman.ask_for_ok(other)`));
    expect(faults).toEqual([expect.stringContaining(expected)]);
  });

  test("every fault in one run, a repeated one once, and none can be caught", async () => {
    const result = await inLab(`
      for _ in range(3):
          try:
              arm.move(plate, reader, duration=-1)
          except BaseException:
              pass
      arm.move(other, reader, hotel)`);
    expect(result.diagnostics).toMatchObject([{ code: "duration", count: 3 }, { code: "location" }]);
    expect(result.commands).toHaveLength(4);
  });

  test("nothing, where labs' files are legitimately loose", async () => {
    const result = await inLab(`
      human.do_task(plate, "label it")
      arm.move(plate, hotel, read_barcode=True, gripper_force=3)
      any_reader = PlateReaderServiceResource(name=None)
      arm.move(other, reader)
      any_reader.single_read(other)
      plate.lidded = False
      arm.move(plate, washer)
      washer.wash(plate)`);
    expect(faultsOf(result)).toEqual([]);
    expect(result.commands[1].params).toEqual({ target: "hotel", read_barcode: true, gripper_force: 3 });
    expect(result.resources.find(({ name }) => name === "any_reader")).toMatchObject({ pool: true });
    expect(result.resources.find(({ name }) => name === "plate")).toMatchObject({
      start: { device: "hotel", position: 1 },
      end: { device: "washer" },
      lidded: { start: true, end: false },
    });
  });
});

describe("order", () => {
  test("each plate is a chain of its own", async () => {
    const result = await inLab(`
      for piece in (plate, other):
          arm.move(piece, incubator)
          incubator.incubate(piece, 60, 37)`);
    expect(afterOf(result)).toEqual([[], [1], [], [3]]);
  });

  test("a command without labware keeps its place among its device's commands", async () => {
    const result = await inLab(`
      oven = DeviceResource()
      oven.heat(60)
      arm.move(plate, oven)
      oven.bake(plate)
      arm.move(other, oven)
      oven.heat(90)
      oven.beep()
      reader.init()`);
    expect(afterOf(result)).toEqual([[], [1], [2], [1], [3, 4], [5], []]);
  });

  test("waits and relations become constraints", async () => {
    const result = await inLab(`
      arm.move(plate, reader, label="A")
      plate.max_wait(30)
      plate.wait_cost(2)
      reader.single_read(plate)
      arm.move(other, washer, relations=[("min_wait", "A", [5]), ("direct_after", "A", [])])`);
    expect(result.constraints).toMatchObject([
      { kind: "max_wait", from: 1, to: 2, seconds: 30, at: { line: 8 } },
      { kind: "wait_cost", from: 1, to: 2, cost: 2 },
      { kind: "min_wait", from: 1, to: 3, seconds: 5 },
      { kind: "direct_after", from: 1, to: 3 },
    ]);
    expect(afterOf(result)).toEqual([[], [1], [1]]);
  });
});

describe("readings", () => {
  test("stay lazy through arithmetic, and a step that uses one waits for it", async () => {
    const result = await inLab(`
      answer = human.request_number(plate, "How much?")
      arm.move(other, washer)
      washer.dispense(other, volume=round(200 - answer.Response.value * 2, 1))`);
    expect(result.decisions).toEqual([]);
    expect(result.commands[2]).toMatchObject({
      params: { volume: { reading: "round(200 - (#1.Response.value * 2), 1)" } },
      after: [1, 2],
    });
  });

  test("a branch takes one side and says what it assumed; only that side waits", async () => {
    const result = await inLab(`
      def mean(values):
          return sum(values) / len(values)
      if mean(human.request_number(plate, "OD?")) > 0.5:
          arm.move(other, washer)
      human.ask_for_ok(LabwareResource())`);
    expect(result.decisions.at(-1)).toMatchObject({
      kind: "branch",
      outcome: true,
      readings: [1],
      assumed: { "#1[0]": 1 },
      at: { line: 9 },
    });
    expect(result.commands[1].after).toEqual([1]);
  });

  test("a branch that only makes calls leaves other plates free", async () => {
    const result = await inLab(`
      for piece in (plate, other):
          if human.request_number(piece, "OD?") > 0.5:
              arm.move(piece, washer)`);
    expect(afterOf(result)).toEqual([[], [1], [], [3]]);
  });

  test("a branch that sets a variable holds back all later steps", async () => {
    const result = await inLab(`
      seconds = 10
      if human.request_number(plate, "OD?") > 0.5:
          seconds = 20
      arm.move(other, washer, duration=seconds)`);
    expect(afterOf(result)).toEqual([[], [1]]);
  });

  test("a loop on a reading ends after three rounds", async () => {
    const result = await inLab(`
      while human.request_number(plate, "OD?") < 4.5:
          human.do_task(plate, "wait")`);
    expect(result.ok).toBe(true);
    expect(result.decisions.map(({ outcome }) => outcome)).toEqual([true, true, true, false]);
  });

  test("an assumed value is never the cause of a fault", async () => {
    expect(faultsOf(await inLab("print(f'{10 / (human.request_number(plate) - 1):.1f}')"))).toEqual([]);
  });
});

describe("resource classes", () => {
  test("each built-in service records its steps", async () => {
    const calls = [
      "MoverServiceResource: read_barcode(p)",
      "LabwareStorageResource: store(p), eject(p)",
      "IncubatorServiceResource: incubate(p, 60, 310, 700)",
      "HumanServiceResource: ask_for_ok(p), request_number(p, 'n'), do_task(p, 'x'), manual_step(p, 'x', 900)",
      "WasherDispenserServiceResource: run_protocol(p, 'x'), execute_custom_steps(p, []), wash(p), dispense(p, 5)",
      "DispensionServiceResource: dispense(p, 5)",
      "MicroscopeServiceResource: run_protocol(p, 'x'), capture_image(p, 40, ['GFP'])",
      "PlateSealerServiceResource: seal_plate(p, 210, 3)",
      "SealerServiceResource: seal(p), deseal(p)",
      "ShakerServiceResource: shake_plate(p, 5, 300), shake(p, 5, 300)",
      "PlateReaderServiceResource: single_read(p), run_kinetic(p, 600, 60, 10), run_series(p, ['a']), get_absorbance(p)",
      "CentrifugeServiceResource: centrifuge([p], 60, 4000), centrifuge(p, 60, speed=4000)",
      "LiquidHandlerServiceResource: executeProtocol(p, 'x', 60), pipette(p, 'x'), execute([p], 'x'), transfer(p, p, 5)",
      "LiquidHandlingServiceResource: pipette(p, 'x')",
      "ThermalCyclerServiceResource: run_pcr(p, 30, 368, 55, 72)",
      "BarcodeReaderServiceResource: read_barcode(p)",
      "CameraServiceResource: take_photo(p)",
    ].map((row) => row.split(": "));
    const result = await traceOf(
      calls
        .map(([type, methods]) => `d, p = ${type}(), LabwareResource()\n${methods.replace(/(\w+)\(/g, "d.$1(")}`)
        .join("\n"),
    );
    expect(faultsOf(result)).toEqual([]);
    expect(result.commands.map(({ action }) => action)).toEqual(
      calls.flatMap(([, methods]) => methods.match(/\w+(?=\()/g)),
    );
    const of = (wanted: string) => result.commands.find(({ action }) => action === wanted);
    expect(of("incubate")?.units).toEqual({ temperature: "K", shaking_frequency: "rpm" });
    expect(of("seal_plate")?.units).toEqual({ temperature: "°C", seal_duration: "s" });
    expect(of("run_pcr")?.units).toEqual({ denaturation_temp: "K", annealing_temp: "°C", extension_temp: "°C" });
    expect(of("run_kinetic")).toMatchObject({ duration: 600, estimated: true });
  });

  test("substances, data and reagents are resources too", async () => {
    const result = await traceOf(`
      from pythonlab.resource import DataDirection, DataResource, DataType, DynamicLabwareResource, SubstanceResource
      medium = SubstanceResource(volume_ml=100)
      results = DataResource(direction=DataDirection.data_out, data_type=DataType.data_stream)
      lysate, plate, robot = DynamicLabwareResource(outside_cost=20), LabwareResource(), LiquidHandlerServiceResource()
      lysate.set_start_position(LabwareStorageResource(), 0)
      robot.executeProtocol(plate, "lyse", 60, reagents=[lysate])`);
    expect(faultsOf(result)).toEqual([]);
    expect(result.resources.slice(0, 3)).toMatchObject([
      { name: "medium", kind: "substance", properties: { volume_ml: 100 } },
      { name: "results", kind: "data", properties: { direction: "data_out", data_type: "data_stream" } },
      { name: "lysate", kind: "labware", properties: { outside_cost: 20 } },
    ]);
  });

  test("a user's own service is an equal: its steps have names, readings and spelling checks", async () => {
    const result = await traceOf(`
      class Meter(ServiceResource):
          def measure(self, wire, voltage=5, **kwargs):
              self.proc.add_process_step(self, [wire], voltage=voltage, **kwargs)
          def zero(self):
              self.proc.add_process_step(self, [], fct="tare", duration=2)
      meter, wire = Meter(), LabwareResource()
      amps = meter.measure(wire)
      meter.measure(wire, limit=amps, voltge=3)
      meter.zero()`);
    expect(stepsOf(result)).toEqual(["meter.measure wire", "meter.measure wire", "meter.tare"]);
    expect(result.commands[1]).toMatchObject({ params: { limit: { reading: "#1" } }, duration: 60, estimated: true });
    expect(faultsOf(result)).toEqual(["error keyword 8: measure() has no keyword 'voltge'. Did you mean 'voltage'?"]);
    expect(result.implementation.defaults).toEqual({ "seconds for Meter.measure": 60 });
  });

  test("a file dropped into stdlib-resources is a core plugin at once", () => {
    const folder = folderWith({ "protocol.py": "peeler = PeelerResource()\npeeler.peel(LabwareResource(name='p'))\n" });
    for (const part of ["dist", "stdlib-resources", "src/python/library"])
      cpSync(`${ROOT}/${part}`, `${folder}/lpdl/${part}`, { recursive: true });
    symlinkSync(`${ROOT}/node_modules`, `${folder}/lpdl/node_modules`, "junction");
    const plugin =
      "from pythonlab.resource import ServiceResource\nclass PeelerResource(ServiceResource):\n    def peel(self, labware):\n        self.proc.add_process_step(self, [labware])\n";
    writeFileSync(`${folder}/lpdl/stdlib-resources/peeler.py`, plugin);
    const { stdout } = spawnSync(process.execPath, ["lpdl/dist/lpdl.cjs", "trace", "protocol.py", "--format", "json"], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(stepsOf(JSON.parse(stdout))).toEqual(["peeler.peel p"]);
  });

  test("parameters of any ordinary type reach the command", async () => {
    const { commands } = await traceOf(`
      import dataclasses, datetime, enum, pathlib
      Buffer = enum.Enum("Buffer", {"A": "pbs"})
      @dataclasses.dataclass
      class Rinse:
          cycles: int
      d = DeviceResource()
      d.go(1, __proto__=2, buffer=Buffer.A, rinse=Rinse(2), file=pathlib.Path("a/b"), big=2**70, wells={"A1": (1, 2.5)}, slot=d.pos1, duration=datetime.timedelta(minutes=2))`);
    expect(JSON.stringify(commands[0].params)).toBe(
      '{"args":[1],"__proto__":2,"buffer":"pbs","rinse":{"class":"Rinse","args":[],"kwargs":{"cycles":2}},"file":"a/b","big":{"int":"1180591620717411303424"},"wells":{"A1":[1,2.5]},"slot":{"device":"d","position":"pos1"}}',
    );
    expect(commands[0].duration).toBe(120);
  });
});
