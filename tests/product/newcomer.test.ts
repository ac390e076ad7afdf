// The slips of someone who knows the bench better than Python.
import { expect, test } from "vitest";
import { parseLabFile } from "../../src/lab-file/parse.ts";
import { driverWarnings } from "../../src/run/devices/lab-review.ts";
import { faultsOf, lpdl, traceOf } from "../support/run.ts";
import { bench, onWorkcell } from "../support/runs.ts";

const BENCH = `oven = DeviceResource()
plate = LabwareResource(definition="corning_96_wellplate_360ul_flat")
`;

test.each([
  [
    "oven.heat(plate, time=30 * minutes)",
    /^warning duration 3: 'time' only goes to the driver, so heat is planned to take 60 s/,
  ],
  ["oven.heat(plate, minutes=30)", /^warning duration 3: 'minutes' only goes/],
  ["oven.heat(plate, minutes=30, duration=1800)", undefined],
  ["oven.heat(plate, duration=30 * min)", /If 'min' is meant as a unit, write 'minutes'$/],
  ["oven.heat(plate, duration=30 * sec)", /write 'seconds'$/],
  ["secs = 3; oven.heat(plate, duration=sec)", /Did you mean 'secs'\?$/],
  ["oven.heat(plate, temperature=37 * C)", /write 'degC'$/],
  ["oven.heat(plate, temperature=37°C)", /as in 37 \* degC$/],
  ["plate['a1']", /Did you mean 'A1'\?$/],
  ["plate['B02 ']", /Did you mean 'B2'\?$/],
  ["plate['A13']", /its wells are A1 to H12$/],
  ["plate['A1'].fill('water', '100')", /Text such as '100' needs float/],
  [
    "ShakerServiceResource().shake_plate(plate, 60, '200 rpm')",
    /is the text '200 rpm', and goes to the driver as text/,
  ],
])("%s", async (line, fault) => {
  expect(faultsOf(await traceOf(BENCH + line))).toEqual(fault ? [expect.stringMatching(fault)] : []);
});

test("an Opentrons well with a leading zero", async () => {
  const result = await traceOf(`
    metadata = {"apiLevel": "2.19"}
    def run(protocol):
        protocol.load_labware("corning_96_wellplate_360ul_flat", 1)["A01"]
  `);
  expect(faultsOf(result)).toEqual([expect.stringMatching(/Did you mean 'A1'\?$/)]);
});

test("a run says once, before its first command, that a file of results will not be saved", async () => {
  const protocol = onWorkcell(`
    [plate] = shelved(1)
    arm.move(plate, reader)
    with open("results.csv", "w") as file:
        print(reader.single_read(plate), file=file)
  `);
  const { run, of, events } = bench(protocol);
  expect((await run()).status).toBe("completed");
  expect(of("diagnostic").map(({ diagnostic }) => diagnostic.message)).toEqual([
    expect.stringMatching(/^results.csv will not be saved/),
  ]);
  expect(events.indexOf(of("diagnostic")[0])).toBeLessThan(events.indexOf(of("sent")[0]));
  expect(faultsOf(await traceOf(protocol))).toEqual([]);
});

test.each([
  "devices:\n  oven:\n    capacity:4\n    type: Oven\n",
  "devices:\n  oven:\n    capacity: 4\n      type: Oven\n",
])("a colon or an indentation in %j", (text) => {
  expect(parseLabFile("lab.yaml", text).diagnostics[0].message).toMatch(/a colon and a space after it/);
});

test.each([
  ["{ round: [1, 2] }", 1],
  ["{ rounds: [1, 2] }", 0],
  ["{ counts: [1, 2] }", 0],
])("a simulator's reading of %s", async (reading, count) => {
  const text = `devices: { reader: { driver: { use: simulator, readings: { read: ${reading} } } } }`;
  expect(await driverWarnings(parseLabFile("lab.yaml", text).lab ?? expect.fail(text))).toHaveLength(count);
});

test.each([
  ["growth.py", "lpdl trace shows"],
  ["plan growth.py --output plan.html", "> FILE"],
])("lpdl %s", (line, advice) => {
  expect(lpdl(line.split(" "))).toMatchObject({ status: 2, stderr: expect.stringContaining(advice) });
});

test("the last run counts its warnings, and its export has the units", async () => {
  const { run, store } = bench(onWorkcell("reader.single_read(shelved(1)[0])"));
  await run();
  const last = (...flags: string[]) => lpdl(["runs", "last", "--store", store, ...flags]);
  expect(last().stdout).toMatch(/completed: .*, with 1 warning\n$/);
  expect(last("--format", "csv").stdout).toContain('"{""temperature"":""K""}"');
  expect(last("--abort").stderr).toContain("there is no run last");
});
