import { describe, expect, test } from "vitest";
import { parseLabFile } from "../src/lab-file/parse.ts";
import { parseReadingsFile } from "../src/lab-file/readings.ts";
import { traceSchema } from "../src/trace/schema.ts";
import { dedent, faultsOf, folderWith, lpdl, traceOf } from "./support/run.ts";

/** Two lines, so that a case's first line is line 3. */
const DEVICES = `incubator, washer, arm = IncubatorServiceResource(), WasherDispenserServiceResource(), MoverServiceResource()
plate, other = LabwareResource(), LabwareResource()
`;
const LAB = `devices:
  incubator:
    type: IncubatorServiceResource
    limits:
      temperature: { min: 4, max: 60 }
      duration: { max: 2, unit: h }
    driver: { use: simulator, password: hunter2 }
  washer1: { limits: { volume: { max: 1, unit: mL } } }
`;
const { lab } = parseLabFile("lab.yaml", LAB);
const withDevices = (source: string, options = {}) => traceOf(DEVICES + dedent(source), options);

describe("units", () => {
  test("convert to what the device's class declares", async () => {
    const result = await withDevices(`
      incubator.incubate(plate, 1 * hours + 5 * minutes, temperature=310.15 * kelvin, shaking_frequency=10 * Hz)
      washer.dispense(other, 0.2 * mL)
      washer.dispense(other, 0.3, unit="mL")
      print(2 * minutes > 100 * seconds, (90 * minutes).to(hours), f"{3 * uL / 2:.2f}")`);
    expect(faultsOf(result)).toEqual([]);
    expect(result.commands).toMatchObject([
      { duration: 3900, params: { temperature: 37, shaking_frequency: 600 }, units: { temperature: "°C" } },
      { params: { volume: 200 }, units: { volume: "µL" } },
      { params: { volume: 300 } },
    ]);
    expect(result.output).toBe("True 1.5 1.50 µL\n");
  });

  test.each([
    ["washer.dispense(plate, 5 * minutes)", "constraint 3: volume must be a volume, but 5 min is a time"],
    ["washer.dispense(plate, 5, unit='h')", "constraint 3: volume must be a volume, but 5 h is a time"],
    ["incubator.incubate(plate, 5 * uL)", "constraint 3: the duration of incubate must be a time"],
    ["incubator.incubate(plate, hours * 3600)", "If a variable was meant, it has not been set"],
    ["5 * minutes + 5 * mL", "5 mL is a volume, not a time"],
  ])("%s is an error", async (source, message) => {
    expect(faultsOf(await withDevices(source))).toEqual([expect.stringContaining(message)]);
  });
});

test("a method's limits name the value, the bound and where it was declared", async () => {
  const result = await traceOf(`
    from pythonlab.constraints import Limit, limits
    from pythonlab.units import *
    class Mixer(ServiceResource):
        @limits(speed=Limit(100, 2000, step=50, unit=rpm), duration=Limit(max=1 * hours), mode=Limit(allowed=["orbital"]))
        def mix(self, plate, speed, duration=60, mode="orbital", **kwargs):
            self.proc.add_process_step(self, [plate], speed=speed, duration=duration, mode=mode, **kwargs)
    mixer, plate = Mixer(), LabwareResource()
    mixer.mix(plate, 10 * Hz, 60 * minutes)
    mixer.mix(plate, 50 * Hz, mode="linear")
    mixer.mix(plate, speed=125)
    mixer.mix(plate, 100, 2, unit="h")`);
  expect(faultsOf(result)).toEqual([
    "error constraint 9: mix: speed is 50 Hz (3000 rpm), which is above the maximum of 2000 rpm; see protocol.py:4",
    'error constraint 9: mix: mode is "linear", which is not one of the allowed values ("orbital"); see protocol.py:4',
    "error constraint 10: mix: speed is 125 rpm, which is off the steps of 50 rpm from 100 rpm; see protocol.py:4",
    "error constraint 11: mix: duration is 2 h, which is above the maximum of 1 h; see protocol.py:4",
  ]);
});

describe("a lab", () => {
  test("bounds parameters in any unit, and must have the devices that are used", async () => {
    const result = await withDevices(
      `
      incubator.incubate(plate, 2 * hours, 310)
      incubator.incubate(plate, 7201, 340)
      washer.dispense(other, 5)`,
      { lab },
    );
    expect(faultsOf(result)).toEqual([
      "error constraint 4: incubate on incubator: temperature is 340 K (66.85 °C), which is above the maximum of 60 °C; see lab.yaml:5",
      expect.stringMatching(/^error constraint 4: .* duration is 7201 s .* maximum of 2 h; see lab.yaml:6$/),
      "error lab 5: the lab lab.yaml has no device 'washer'. Did you mean 'washer1'?",
    ]);
    expect(traceSchema.parse(result).implementation.options.lab?.file).toBe("lab.yaml");
    expect(JSON.stringify(result)).not.toContain("hunter2");
  });

  test("bounds a parameter that comes from a given reading", async () => {
    const source = "incubator.incubate(plate, 60, temperature=incubator.init() * 2 * degC)";
    expect(faultsOf(await withDevices(source, { lab }))).toEqual([
      expect.stringMatching(/^warning coverage .* was not checked/),
    ]);
    expect(faultsOf(await withDevices(source, { lab, readings: { init: 40 } }))).toEqual([
      expect.stringContaining("temperature is 80 °C"),
    ]);
  });

  test("is named with --lab", () => {
    const folder = folderWith({
      "lab.yaml": LAB,
      "bad.yaml": "devices: 3",
      "p.py": `${DEVICES}incubator.incubate(plate, 60, 80)`,
    });
    expect(lpdl(["trace", "p.py", "--lab", "lab.yaml"], folder)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("lab.yaml:5"),
    });
    expect(lpdl(["trace", "p.py", "--lab", "bad.yaml"], folder)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("bad.yaml:1"),
    });
  });
});

test("the steps of a `directly` block follow each other at once", async () => {
  const result = await withDevices(`
    arm.move(plate, washer)
    with directly():
        washer.dispense(plate, 5)
        with directly():
            arm.move(plate, incubator)
        arm.move(other, washer)
    washer.dispense(other, 5)`);
  expect(result.constraints).toMatchObject([
    { kind: "direct_after", from: 2, to: 3, at: { line: 4 } },
    { kind: "direct_after", from: 3, to: 4 },
  ]);
  expect(result.commands[3].after).toContain(3);
});

describe("slips that would otherwise pass unseen", () => {
  test.each([
    ["washer.dispense(plate, -50)", "error constraint 3: volume is -50 µL, but cannot be negative"],
    ["washer.dispense(plate, '')", 'error constraint 3: volume is "", but must be a number of µL'],
    ["incubator.incubate(plate, 60, -300)", "error constraint 3: temperature is -300 °C, which is below absolute zero"],
    ["incubator.incubate(plate, 37, 3600)", "warning constraint 3: temperature is 3600 K, which is unlikely"],
    [
      "arm.move(plate, washer, min_wait=600)",
      "error keyword 3: move() has no keyword 'min_wait'. Call labware.min_wait(...)",
    ],
    ["plate.min_wait = 600; washer.wash(plate)", "error relation 2: plate.min_wait was assigned to"],
    [
      "washer.wash(plate); plate.min_wait(600)",
      "warning relation 3: this min_wait has no effect, because no step on plate follows it",
    ],
    ["(310 * kelvin - 300 * kelvin).to(degC)", "10 K may be a difference of temperatures"],
    ["37 * degC - 30 * degC > 10 * kelvin", "7 °C may be a difference of temperatures"],
  ])("%s", async (source, expected) => {
    expect(faultsOf(await withDevices(source))).toEqual([expect.stringContaining(expected)]);
  });

  test("quantities can be rounded, and a set point can be lowered", async () => {
    const { commands } = await withDevices(
      "washer.dispense(plate, round(abs(-10 * uL) / 3, 1))\nincubator.incubate(other, 60, 37 * degC - 2 * degC)",
    );
    expect(commands.map(({ params }) => params)).toEqual([{ volume: 3.3 }, { temperature: 35 }]);
  });

  test("a limit that cannot apply, or cannot be checked, says so", async () => {
    const text =
      "devices:\n  incubator: { limits: { temp: { max: 60 }, time: { max: 5 } } }\n  washer: { limits: { volume: { max: 5 } } }\n";
    const source = "od = incubator.incubate(plate, 60, 95)\nwasher.dispense(other, 1000 / od)";
    expect(faultsOf(await withDevices(source, parseLabFile("lab.yaml", text)))).toEqual([
      "warning lab 3: the limit on 'temp' (lab.yaml:2) does not apply to this step's 'temperature'",
      "warning lab 3: the limit on 'time' (lab.yaml:2) does not apply to this step's 'duration'",
      expect.stringMatching(/^warning coverage 4: the limit on 'volume' .* was not checked/),
    ]);
  });

  test("a loop that never keeps its new reading is named", async () => {
    const result = await withDevices("od = washer.wash(plate)\nwhile od < 5:\n    washer.wash(plate)", {
      limits: { commands: 1100, paths: 1 },
    });
    expect(faultsOf(result)[0]).toContain("does it keep the new reading");
  });

  test("a constant with a unit says why it cannot be set", async () => {
    expect(faultsOf(await withDevices("REST = 2 * hours", { params: { REST: 5 } }))).toEqual([
      expect.stringContaining("calculates REST"),
    ]);
  });

  test.each([
    ["a: 1\n#1: 0.1", "error readings 2: this line could be a reading or a comment"],
    ["single_read: 0,3", "error readings 1: write this number with a point"],
  ])("the readings file %j is refused", (text, expected) => {
    expect(faultsOf(parseReadingsFile("r.yaml", text))).toEqual([expect.stringContaining(expected)]);
  });
});
