import { expect, test } from "vitest";
import { parseLabFile } from "../../src/lab-file/parse.ts";
import { driverWarnings } from "../../src/run/devices/lab-review.ts";
import { faultsOf, folderWith, lpdl, traceOf } from "../support/run.ts";

const labOf = (text: string) => parseLabFile("lab.yaml", text).lab ?? expect.fail(text);
const INCUBATE = "oven, plate = IncubatorServiceResource(), LabwareResource()\noven.incubate(plate, 5)\n";

test.each([
  ["devices: { oven: { type: IncubatorServiceResource }, other: { type: Peeler } }", undefined],
  ["devices: { oven: { type: CytomatResource } }", undefined],
  ["devices: { oven: { type: DeviceResource } }", undefined],
  ["{ sila_servers: { hot: { oven: {} } }, pythonlab_translation: { hot: ShakerServiceResource } }", undefined],
  ["devices: { oven: { type: ShakerServiceResource } }", /but the protocol declares it as IncubatorServiceResource$/],
  ["devices: { oven: { type: incubator } }", /gives oven the type 'incubator', but the protocol/],
  ["devices: { oven: {}, b: { type: IncubaterServiceResource } }", /no known class. Did you mean 'IncubatorS/],
])("the types in %s", async (lab, warning) => {
  expect(faultsOf(await traceOf(INCUBATE, { lab: labOf(lab) }))).toEqual(
    warning ? [expect.stringMatching(warning)] : [],
  );
});

test.each([
  ["{ use: mt-sics, port: /no/such/port }", undefined],
  ["./never-loaded.mjs", undefined],
  ["{ use: mt-sics, prot: COM3 }", /no key 'prot'. Did you mean 'port'/],
  ["{ use: line, port: COM3, comands: {} }", /no key 'comands'/],
  ["{ use: process, comand: [x] }", /no key 'comand'/],
  ["{ use: sila2, hots: x }", /no key 'hots'/],
  ["{ use: simulater }", /Did you mean 'simulator'/],
  ["{ uses: simulator }", /'use' must name it/],
])("the driver %s", async (driver, warning) => {
  const messages = (await driverWarnings(labOf(`devices: { a: { driver: ${driver} } }`))).map(({ message }) => message);
  expect(messages).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test("trace, plan and run warn of a driver's slip, and run of scripts that name no step", () => {
  const folder = folderWith({
    "p.py": INCUBATE,
    "lab.yaml": `
      devices:
        oven:
          driver:
            use: simulator
            readings: { incubate: 1, plate@1: 1, plate.incubate: 1, incubat: 2 }
            faults: [{ on: plate@2, error: cold }]
        idle: { driver: { use: simulator, reedings: {} } }
        spare: { driver: { use: simulator, readings: { elsewhere: 1 } } }
      `,
  });
  const warnings = (...args: string[]) => {
    const { status, stdout, stderr } = lpdl([...args, "p.py", "--lab", "lab.yaml"], folder);
    expect(status).toBe(0);
    return [...new Set((stdout + stderr).match(/(?<=(no key|has) ')[^']+/g))];
  };
  expect([warnings("trace"), warnings("plan")]).toEqual([["reedings"], ["reedings"]]);
  expect(warnings("run", "--store", "store")).toEqual(["reedings", "incubat", "plate@2"]);
});

test("a built-in class's limit is named by that class, and not by a line of the protocol", async () => {
  const result = await traceOf("class Mine(BioShakeResource): pass\nMine().set_temperature(150)");
  expect(faultsOf(result)).toEqual([expect.stringMatching(/99 °C; the limit is built into BioShakeResource$/)]);
});
