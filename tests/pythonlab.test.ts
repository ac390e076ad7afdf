import { spawnSync } from "node:child_process";
import { cpSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { trace } from "../src/index.ts";
import { dedent, faultsOf, folderWith, ROOT, traceOf } from "./support/run.ts";

/** Six lines of resources, so that a case's first line is line 7. */
const LAB = `arm, hotel, incubator = MoverServiceResource(), LabwareStorageResource(), IncubatorServiceResource()
reader, washer, human = PlateReaderServiceResource(), WasherDispenserServiceResource(), HumanServiceResource()
plate = LabwareResource(lidded=True)
other = LabwareResource()
plate.set_start_position(hotel, 1)
other.set_start_position(hotel, 2)
`;
const inLab = (source: string) => traceOf(LAB + dedent(source));
const stepsOf = ({ commands }) =>
  commands.map(({ device, action, labware }) => [`${device}.${action}`, ...labware].join(" "));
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

describe("class style", () => {
  const process = (name: string, base = "PLProcess") =>
    `class ${name}(${base}):\n    def process(self):\n        DeviceResource(name="${name}").beep()\n`;

  test("a process spread over a package runs, with absolute and relative imports", async () => {
    const folder = folderWith({
      "lab/__init__.py": "",
      "lab/base.py": `
        from pythonlab.process import PLProcess
        from .devices import make_arm
        class Base(PLProcess):
            def create_resources(self):
                self.arm, self.plate = make_arm(self), LabwareResource(proc=self, name="p")
            def park(self):
                self.arm.move(self.plate, self.arm.hand1)`,
      "lab/devices.py": "def make_arm(proc):\n    return MoverServiceResource(proc=proc, name='Arm')\n",
      "lab/processes/assay.py": `
        from lab.base import Base
        from ..devices import make_arm
        class Assay(Base):
            def __init__(self):
                self.name = "My assay"
                super().__init__(priority=3)
            def process(self):
                self.park()
        if __name__ == "__main__":
            import laborchestrator`,
    });
    const result = await trace(`${folder}/lab/processes/assay.py`);
    expect(faultsOf(result)).toEqual([]);
    expect(result.process).toEqual({ name: "My assay", class: "Assay", priority: 3 });
    expect(result.commands).toMatchObject([{ device: "Arm", at: { file: `${folder}/lab/base.py`, line: 7 } }]);
    expect(result.implementation.sources.map(({ file }) => file)).toContain(`${folder}/lab/devices.py`);
  });

  test("several classes need --process", async () => {
    const source = process("Wash") + process("Stain");
    expect(faultsOf(await traceOf(source))).toEqual([
      "error process 4: the file defines 2 process classes: Wash, Stain. Choose one with --process, such as --process Wash",
    ]);
    expect(stepsOf(await traceOf(source, { process: "Stain" }))).toEqual(["Stain.beep"]);
    expect(faultsOf(await traceOf(source, { process: "Stian" }))).toEqual([
      expect.stringMatching(/^error usage.*Did you mean 'Stain'\?/),
    ]);
  });

  test("an abstract base in the same file is no rival", async () => {
    const result = await traceOf(`class Base(PLProcess):\n    pass\n${process("Wash", "Base")}`);
    expect(stepsOf(result)).toEqual(["Wash.beep"]);
  });

  test("a file with no process says what to do", async () => {
    expect(faultsOf(await traceOf("x = 1"))).toEqual([
      expect.stringMatching(/^error process.*Define a subclass of PLProcess/),
    ]);
    expect(faultsOf(await traceOf("print(1)"))).toEqual([expect.stringMatching(/^warning process/)]);
  });

  test("a process that the file runs itself is not run twice", async () => {
    expect(stepsOf(await traceOf(`${process("Wash")}Wash().process()`))).toEqual(["Wash.beep"]);
  });

  test("forgetting super().__init__() is named", async () => {
    const result = await traceOf("class P(PLProcess):\n    def __init__(self):\n        pass");
    expect(faultsOf(result)).toEqual([
      "error process 1: P.__init__ must call super().__init__(), which creates the resources",
    ]);
  });
});

describe("--param", () => {
  const source = `
    REST = 15 * 60
    class P(PLProcess):
        def __init__(self, name: str, plates=2, volume=5.0, mix=False, wells=("A1",)):
            print(repr((name, plates, volume, mix, wells, REST)))
            super().__init__()
        def process(self):
            pass`;

  test("text is read as the kind of value that the protocol has there", async () => {
    const result = await traceOf(source, {
      params: { name: "007", plates: 8, volume: "7", mix: "Yes", wells: "['B2']", REST: "2 * 60" },
    });
    expect(result.output).toBe("('007', 8, 7.0, True, ('B2',), 120)\n");
    expect(result.implementation.parameters).toEqual({
      REST: 120,
      name: "007",
      plates: 8,
      volume: 7,
      mix: true,
      wells: ["B2"],
    });
  });

  test.each([
    [{}, "error process 2: P has no default for name. Give --param name=..."],
    [
      { name: "a", plats: "3" },
      "error usage 2: --param plats: the protocol has no such parameter. Did you mean 'plates'?",
    ],
    [
      { name: "a", volume: "7,5" },
      "error usage 2: --param volume=7,5: volume must be a number, with a point for decimals and no comma",
    ],
    [{ name: "a", plates: "many" }, "error usage 2: --param plates=many: plates must be a number"],
    [{ name: "a", mix: "maybe" }, "error usage 2: --param mix=maybe: mix must be true or false"],
  ])("%j is refused", async (params, expected) => {
    expect(faultsOf(await traceOf(source, { params }))).toEqual([expected]);
  });
});

describe("--root and --opaque", () => {
  test("a root adds a folder to import from", async () => {
    const folder = folderWith({
      "protocols/p.py": "import shared_steps\nprint(shared_steps.X)\n",
      "common/shared_steps.py": "X = 5\n",
    });
    expect(faultsOf(await trace(`${folder}/protocols/p.py`))).toEqual([
      expect.stringMatching(/^error import 1:.*'shared_steps'.*--root/),
    ]);
    expect((await trace(`${folder}/protocols/p.py`, { roots: [`${folder}/common`] })).output).toBe("5\n");
  });

  test("an opaque package builds records for devices", async () => {
    const source = "from vendor.steps import Prime, Buffer\nDeviceResource().run(steps=[Prime(3, buffer=Buffer.A)])";
    const { commands } = await traceOf(source, { opaque: ["vendor"] });
    expect(commands[0].params).toEqual({
      steps: [{ class: "vendor.steps.Prime", args: [3], kwargs: { buffer: { class: "vendor.steps.Buffer.A" } } }],
    });
  });

  test.each(["step.volume", "step * 2", "bool(step)", "step == 1"])("and allows nothing else: %s", async (use) => {
    const result = await traceOf(
      `import vendor\nstep = vendor.Prime()\ntry:\n    ${use}\nexcept Exception:\n    pass`,
      { opaque: ["vendor"] },
    );
    expect(faultsOf(result)).toEqual([
      expect.stringMatching(/^error unsupported 4: vendor.Prime is from an opaque package/),
    ]);
  });
});
