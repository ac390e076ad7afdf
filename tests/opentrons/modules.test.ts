import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import MODELS from "../../src/dialects/opentrons/modules/models.json";
import { faultsOf, ROOT } from "../support/run.ts";
import { accepted, commandsNamed, expectRefusal } from "./deck-cases.ts";

test.each(Object.entries(MODELS))("the facts of %s are those of its published definition", (id, facts) => {
  const file = join(ROOT, "node_modules/@opentrons/shared-data/module/definitions/3", `${id}.json`);
  const { displayName, dimensions, labwareOffset } = JSON.parse(readFileSync(file, "utf8"));
  expect(facts).toMatchObject({
    displayName,
    height: dimensions.bareOverallHeight,
    seat: Object.values(labwareOffset),
  });
});

test.each([
  ["OT-2 2.13", "p.load_module('tempdek', 1)", /Did you mean 'tempdeck'/],
  ["OT-2 2.13", "p.load_module('tempdeck')", /needs a location/],
  ["OT-2 2.14", "p.load_module(CYCLER, configuration='semi')", /removed in API level 2.14/],
  ["Flex 2.20", "p.load_module('magnetic module gen2', 'D1')", /does not fit the Flex/],
  ["Flex 2.20", "p.load_module(SHAKER, 'D2')", /only in columns 1 and 3/],
  ["Flex 2.20", "p.load_module(READER, 'D3')", /needs API level 2.21/],
  ["OT-2 2.14", "p.load_module('tempdeck', 1).set_temperature(120)", /from -9 to 99 °C, not 120/],
  ["OT-2 2.13", "p.load_module('magdeck', 1).engage()", /has no labware/],
  ["OT-2 2.14", "p.load_module('magdeck', 1).engage(height=5)", /removed in API level 2.14/],
  ["OT-2 2.14", "p.load_module('magdeck', 1).engage(height_from_base=21)", /-2.5 to 20 mm/],
  ["OT-2 2.13", "p.load_module(CYCLER).execute_profile([{'temperature': 4}], 1)", /step 1 .* needs 'hold_time/],
  ["OT-2 2.13", "p.load_module(SHAKER, 1).set_target_temperature(30)", /from 37 to 95/],
  ["OT-2 2.13", "p.load_module(SHAKER, 1).wait_for_temperature()", /no temperature to wait for/],
  ["Flex 2.20", "p.load_module(SHAKER, 1).set_and_wait_for_shake_speed(500)", /has not been closed/],
  [
    "Flex 2.20",
    "m = p.load_module(SHAKER, 1); m.close_labware_latch(); m.set_and_wait_for_shake_speed(500); m.open_labware_latch()",
    /cannot open while/,
  ],
  ["Flex 2.21", "p.load_module(READER, 'D3').read()", /call initialize\(\) first/],
])("%s refuses %s", expectRefusal);

test("a range that the vendor's simulator leaves unchecked is a warning", async () => {
  const result = await accepted("OT-2 2.13", "p.load_module('tempdeck', 1).set_temperature(120)");
  expect(faultsOf(result)).toEqual([expect.stringMatching(/^warning constraint .* not 120/)]);
});

test("the run log keeps ints and floats apart, and the module remembers its state", async () => {
  const { runLog, output } = await accepted(
    "OT-2 2.14",
    `m = p.load_module(CYCLER); m.set_block_temperature(4.567, 90); m.set_block_temperature(4, hold_time_minutes=0.5);
     m.close_lid(); print(m.lid_position, m.block_target_temperature); m.deactivate(); print(m.block_temperature_status);
     p.load_module('tempdeck', 1).set_temperature('4.5')`,
  );
  expect(runLog).toEqual([
    "Setting Thermocycler well block temperature to 4.57 °C with a hold time of 1.0 minutes and 30 seconds",
    "Setting Thermocycler well block temperature to 4.0 °C with a hold time of 30.0 seconds",
    "Closing Thermocycler lid",
    "Deactivating Thermocycler",
    "Setting Temperature Module temperature to 4.0 °C (rounded off to nearest integer)",
  ]);
  expect(output).toBe("closed 4\nidle\n");
});

test.each([
  ["2.2", "magdeck", "", 7.5],
  ["2.13", "magdeck", "height=15", 5],
  ["2.13", "magdeck", "height_from_base=10", 5],
  ["2.14", "magdeck", "height_from_base=10", 10],
  ["2.13", "magnetic module gen2", "offset=1", 8.5],
  ["2.14", "magnetic module gen2", "offset=1", 11],
])("at %s, %s engage(%s) is %d mm above the labware's base", async (level, model, given, height) => {
  const steps = `m = p.load_module('${model}', 1); m.load_labware(PCR, version=1); m.engage(${given})`;
  expect(commandsNamed(await accepted(`OT-2 ${level}`, steps), "engage")[0].params.height).toBe(height);
});

test("a module may be set in a thread that is joined at once, and in no other", async () => {
  const start =
    "import threading; t = threading.Thread(target=p.load_module('tempdeck', 1).set_temperature, args=[4]); t.start()";
  const result = await accepted("OT-2 2.13", `${start}; t.join(600); assert not t.is_alive()`);
  expect(commandsNamed(result, "set_target_temperature")[0].params.celsius).toBe(4);
  await expectRefusal("OT-2 2.13", start, /what this thread does/);
});

describe("the estimate", () => {
  test("a wait lasts only as long as the ramp has yet to run", async () => {
    const waitAfter = async (seconds: number): Promise<number> => {
      const steps = `m = p.load_module(SHAKER, 1); m.set_target_temperature(63); p.delay(${seconds}); m.wait_for_temperature()`;
      return commandsNamed(await accepted("Flex 2.20", steps), "wait_for_temperature")[0].duration;
    };
    expect([await waitAfter(0), await waitAfter(100), await waitAfter(999)]).toEqual([240, 140, 0]);
  });

  test("a profile is its holds and its ramps, however many cycles it has", async () => {
    const profile = "[{'temperature': 63, 'hold_time_seconds': 10}, {'temperature': 43, 'hold_time_minutes': 1}]";
    const result = await accepted("Flex 2.20", `p.load_module(CYCLER).execute_profile(${profile}, 10**9)`);
    expect(commandsNamed(result, "profile")[0].duration).toBe(5 + 1e9 * (5 + 10 + 20 + 60));
  });
});

describe("an absorbance read", () => {
  const STEPS = `m = p.load_module(READER, 'D3'); m.initialize('multi', [450, 600]); m.open_lid(); m.load_labware(PLATE);
    m.close_lid(); od = m.read(); print(list(od), len(od[450]))`;

  test("has its keys at once, and no value until one is needed", async () => {
    const { output, decisions } = await accepted("Flex 2.21", STEPS);
    expect([output, decisions]).toEqual(["[450, 600] 96\n", []]);
  });

  test("decides a branch", async () => {
    const steps = `${STEPS}; if od[600]['B2'] > 0.5: p.comment('dense')`;
    expect((await accepted("Flex 2.21", steps)).decisions[0].otherSide?.status).toBe("followed");
    const logFor = async (B2: number) =>
      (await accepted("Flex 2.21", steps, { readings: { read: { 600: { B2 } } } })).runLog ?? [];
    expect([await logFor(0.7), await logFor(0.2)]).toEqual([["dense"], []]);
  });
});

test("a temperature that the software takes but the module is not made for is a warning", async () => {
  const steps = "m = p.load_module('tempdeck', 1); m.set_temperature(95); m.set_temperature(99)";
  expect(faultsOf(await accepted("OT-2 2.14", `${steps}; p.load_module(CYCLER).set_block_temperature(2)`))).toEqual([
    expect.stringMatching(/^warning .*from 4 to 95 °C, so it may never reach 99 °C/),
    expect.stringMatching(/^warning .*from 4 to 99 °C, so it may never reach 2 °C/),
  ]);
});
