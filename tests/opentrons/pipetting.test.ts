import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { MODELS } from "../../src/dialects/opentrons/pipettes/models.ts";
import { commandsNamed } from "./deck-cases.ts";
import { briefly, expectPipettingRefusal, pipetting } from "./pipetting-cases.ts";

const UP = "pip.pick_up_tip()";
const SOME_TIPS = "for _ in range(3): pip.pick_up_tip().drop_tip()";

test("the pipettes' figures are those of @opentrons/shared-data", () => {
  const folders = { 1: "single_channel", 8: "eight_channel", 96: "ninety_six_channel" };
  for (const { model, channels, volumes, flowRates } of MODELS.values()) {
    const version = model.split("_v")[1].replace(".", "_");
    const file = `pipette/definitions/2/liquid/${folders[channels]}/${model.split("_")[0]}/default/${version}.json`;
    const path = createRequire(import.meta.url)
      .resolve("@opentrons/shared-data/package.json")
      .replace("package.json", file);
    const { minVolume, maxVolume, supportedTips } = JSON.parse(readFileSync(path, "utf8"));
    const rateOf = (name: string) =>
      Object.values(supportedTips[`t${maxVolume}`][`default${name}FlowRate`].valuesByApiLevel).at(-1);
    expect([volumes, flowRates], model).toEqual([
      [minVolume, maxVolume],
      ["Aspirate", "Dispense", "BlowOut"].map(rateOf),
    ]);
  }
});

test.each([
  ["OT-2 2.5", "print(pip.flow_rate.aspirate, pip.min_volume, pip.max_volume)", "46.43 20.0 300"],
  ["OT-2 2.6", "print(pip.flow_rate.aspirate, pip)", "92.86 P300 Single-Channel GEN2 on left mount"],
  ["OT-2 2.13", "pip.speed.aspirate = 5; print(pip.flow_rate.aspirate)", "46.548"],
  ["Flex 2.16 flex_1channel_50", "pip.configure_for_volume(2); print(pip.min_volume, pip.max_volume)", "1.0 30"],
  [
    "Flex 2.20 flex_1channel_50",
    `${UP}; print(pip.detect_liquid_presence(A1), pip.measure_liquid_height(A1))`,
    "True 10.67",
  ],
  [
    "OT-2 2.13",
    "tips.use_tips(tips['A1'], 3); print(tips.next_tip(8), tips.previous_tip(), tips['C1'].has_tip)",
    "A2 of tips on 5 A1 of tips on 5 False",
  ],
])("%s: %s", async (setUp, steps, output) => {
  expect((await pipetting(setUp, steps)).output.trim()).toBe(output);
});

test.each([
  [
    "OT-2 2.13",
    `${UP}.aspirate(0, A1).dispense(150).dispense(90).dispense()`,
    "tip A1, +200 A1, -150 A1, -90 A1, -0 A1",
  ],
  ["OT-2 2.16", `${UP}.aspirate(0, A1).mix(2, 20)`, "tip A1, +0 A1, +20 A1, -20 A1, +20 A1, -20 A1"],
  ["OT-2 2.17", `${UP}.aspirate('20', A1).dispense(' 7.5')`, "tip A1, +20 A1, -7.5 A1"],
  ["OT-2 2.1", `${UP}.return_tip(); ${UP}`, "tip A1, return, tip A1"],
  ["OT-2 2.2", `${UP}.return_tip(); ${UP}.drop_tip().reset_tipracks(); ${UP}`, "tip A1, return, tip B1, drop, tip A1"],
  ["OT-2 2.13 p300_multi_gen2", `pip.starting_tip = tips['B3']; ${UP}`, "tip A4"],
  [
    "OT-2 2.20 p300_multi_gen2",
    `pip.configure_nozzle_layout(SINGLE, 'A1', tip_racks=[tips]); ${SOME_TIPS}`,
    "tip H1, drop, tip G1, drop, tip F1, drop",
  ],
  [
    "Flex 2.20 flex_8channel_50",
    `pip.configure_nozzle_layout(PARTIAL_COLUMN, 'H1', 'F1', tip_racks=[tips]); ${SOME_TIPS}`,
    "tip C1, drop, tip F1, drop, tip C2, drop",
  ],
  [
    "Flex 2.20 flex_96channel_1000",
    `pip.configure_nozzle_layout(COLUMN, 'A1', tip_racks=[tips]); ${SOME_TIPS}`,
    "tip A12, drop, tip A11, drop, tip A10, drop",
  ],
  [
    "OT-2 2.13",
    "pip.transfer(450, A1, A2)",
    "tip A1, +200 A1, -200 A2, +25 A1, -25 A2, +200 A1, -200 A2, +25 A1, -25 A2, drop",
  ],
  [
    "OT-2 2.13",
    "pip.transfer([30, 40], A1, [A2, A3], new_tip='always', trash=False)",
    "tip A1, +30 A1, -30 A2, return, tip B1, +40 A1, -40 A3, return",
  ],
  [
    "OT-2 2.13",
    "pip.transfer(50, A1, A2, mix_after=(1, 20), air_gap=5, touch_tip=True, blow_out=True, blowout_location='source well')",
    "tip A1, +50 A1, +5 A1, touch, -55 A2, +20 A2, -20 A2, touch, blow A1, drop",
  ],
  [
    "OT-2 2.13",
    "pip.distribute(80, A1, [A2, A3, A2])",
    "tip A1, +180 A1, -80 A2, -80 A3, blow trash, +100 A1, -80 A2, blow trash, drop",
  ],
  [
    "OT-2 2.13",
    "pip.consolidate([60, 0, 70], [A1, A2, A2], A3, air_gap=5)",
    "tip A1, +60 A1, +5 A1, +70 A2, +5 A2, -140 A3, drop",
  ],
  [
    "OT-2 2.13 p300_multi_gen2",
    "pip.transfer(50, trough['A1'], plate.columns()[:2])",
    "tip A1, +50 A1, -50 A1, +50 A1, -50 A2, drop",
  ],
])("%s: %s", async (setUp, steps, expected) => {
  expect(briefly(await pipetting(setUp, steps))).toBe(expected);
});

test("the run log nests steps as the vendor's does", async () => {
  const { runLog } = await pipetting("OT-2 2.16", "pip.consolidate(30, [A1], A2, air_gap=5)");
  expect(runLog).toEqual([
    "Consolidating 30.0 from A1 of plate on slot 2 to A2 of plate on slot 2",
    "\tTransferring 30.0 from A1 of plate on slot 2 to A2 of plate on slot 2",
    "\t\tPicking up tip from A1 of tips on slot 5",
    "\t\tAspirating 30.0 uL from A1 of plate on slot 2 at 92.86 uL/sec",
    "\t\tAir gap",
    "\t\t\tAspirating 5.0 uL from A1 of plate on slot 2 at 92.86 uL/sec",
    "\t\tDispensing 35.0 uL into A2 of plate on slot 2 at 92.86 uL/sec",
    "\t\tDropping tip into Trash Bin on slot 12",
  ]);
});

test("a command says all that a robot needs, and takes as long as its stroke and its travel", async () => {
  const steps = `pip.flow_rate.aspirate = 10; ${UP}.aspirate(40, A1.bottom(2)).aspirate(40, rate=2).dispense(999, A2.top(-1))`;
  const result = await pipetting("OT-2 2.15", steps);
  const [[far, near], [dispense]] = [commandsNamed(result, "aspirate"), commandsNamed(result, "dispense")];
  const place = { well_name: "A1", well_location: { origin: "bottom", offset: { x: 0, y: 0, z: 2 } } };
  expect(far).toMatchObject({ labware: ["plate"], params: { mount: "left", volume: 40, flow_rate: 10, ...place } });
  expect(dispense.params).toMatchObject({ volume: 80, well_location: { origin: "top", offset: { z: -1 } } });
  expect(near.duration).toBe(2);
  expect(far.duration).toBeGreaterThan(4.5);
});

test("a pipette that senses liquid probes before it fills an empty tip", async () => {
  const steps = `pip.liquid_presence_detection = True; ${UP}.mix(3, 10, A1)`;
  const probesAt = async (level: string) =>
    commandsNamed(await pipetting(`Flex ${level} flex_1channel_50`, steps), "liquid_probe").length;
  expect([await probesAt("2.20"), await probesAt("2.21")]).toEqual([3, 1]);
});

test.each([
  ["OT-2 2.13", "p.load_instrument('p30_single_gen2', 'right')", /Did you mean/],
  ["OT-2 2.13", "p.load_instrument('p10_single', 'left')", /replace=True/],
  ["OT-2 2.16", "p.load_instrument('flex_1channel_50', 'right')", /is a pipette of the Flex/],
  ["OT-2 2.13", "pip.aspirate(20, A1)", /has no tip to aspirate with/],
  ["OT-2 2.13", `${UP}; ${UP}`, /already has a tip/],
  ["OT-2 2.13", `${UP}.aspirate(201, A1)`, /the tip of .* takes 200 µL/],
  ["OT-2 2.17", `${UP}.aspirate(20, A1).dispense(21)`, /holds 20 µL/],
  ["OT-2 2.14", `${UP}.aspirate(20, A1).dispense(push_out=5)`, /push_out needs API level 2.15/],
  ["OT-2 2.14", "A1.bottom(-1)", /1 mm below the bottom of A1/],
  ["OT-2 2.11", `${UP}.aspirate(20, tips['A2'])`, /is a tip rack/],
  ["OT-2 2.13 p300_multi_gen2", "for _ in range(13): pip.pick_up_tip().drop_tip()", /^OutOfTipsError.* 8 fresh tips/],
  ["OT-2 2.13 p1000_single_gen2", UP, /cannot use the 200 µL tips/],
  ["OT-2 2.13 p300_multi_gen2", "pip.transfer(50, plate['B1'], A2)", /only to the back row/],
  ["OT-2 2.13", "pip.transfer(50, [A1, A2], [A1, A2, A3])", /2 sources cannot be paired with 3/],
  ["OT-2 2.13", "pip.transfer([50], A1, [A2, A3])", /1 volumes for 2 transfers/],
  ["OT-2 2.13", `${UP}.aspirate(float('nan'), A1)`, /cannot aspirate nan/],
  ["OT-2 2.13", `${UP}.touch_tip(A1, radius=float('inf'))`, /out of all range/],
  ["Flex 2.20 flex_96channel_1000", UP, /opentrons_flex_96_tiprack_adapter/],
  ["Flex 2.19 flex_8channel_50", "pip.configure_nozzle_layout(SINGLE, 'A1')", /needs API level 2.20/],
  [
    "Flex 2.20 flex_8channel_50",
    `pip.configure_nozzle_layout(SINGLE, 'H1', tip_racks=[tips]); ${UP}.return_tip()`,
    /cannot go back/,
  ],
  ["Flex 2.20 flex_1channel_50", `${UP}.aspirate(9, A1).require_liquid_presence(A1)`, /only with an empty tip/],
  ["Flex 2.21 flex_1channel_50", `${UP}.aspirate(9, A1).dispense(9, A2.meniscus())`, /meniscus of A2 .* is not known/],
  ["Flex 2.20 flex_96channel_1000", "pip.configure_nozzle_layout(ROW, 'A12')", /needs start= 'A1' or 'H1'/],
])("%s refuses %s", expectPipettingRefusal);
