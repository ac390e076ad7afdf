import { expect, test } from "vitest";
import { faultsOf } from "../support/run.ts";
import { pipetting } from "./pipetting-cases.ts";

const UP = "pip.pick_up_tip()";
const FILL = "pip.transfer(200, trough['A1'], A1)";

test.each([
  [`${FILL}; ${FILL}; ${FILL}`, /overflow .*plate A1 overflows: it now holds at least 400 µL/],
  ["pip.transfer(200, A1, trough.wells()[:2])", /source-too-small .*would have to hold 400 µL/],
  [
    "A1.load_liquid(p.define_liquid('dye', '', '#00f'), 50); pip.transfer(60, A1, A2)",
    /not-enough-liquid .*holds 50 µL/,
  ],
  ["pip.transfer(50, [A1, A2], trough['A1'].top())", /contamination .*'plate A1' into plate A2/],
  ["pip.transfer(20, [A1, A2], [well.top() for well in plate.rows()[1][:8]])", /contamination .*'plate A1' into plate/],
  ["pip.transfer(5, trough['A1'], A1); pip.transfer(5, trough['A1'], A2)", /below-minimum .*5 µL for plate A1/],
  [`${UP}.aspirate(50, trough['A1']).dispense(30, A1).dispense(30, A2)`, /not-enough-in-tip .*has 20 µL left/],
  [`${UP}.drop_tip().pick_up_tip(tips['A1']).aspirate(50, A1).dispense(50, A2)`, /tip-missing .*tips A1/],
  ["pip.transfer(50, A1, A2, mix_afer=(2, 20))", /keyword .*Did you mean 'mix_after'/],
  ["pip.distribute(190, A1, A2)", /over-tip-capacity .*skips that well and all after it/],
  [`${UP}.aspirate(location=A1)`, /draws nothing unless it is given a volume/],
])("warns once of %s", async (steps, warning) => {
  expect(faultsOf(await pipetting("OT-2 2.16", steps))).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ["a plate that is swapped in a pause", `${FILL}; p.pause(); ${FILL}`],
  ["a rack that is replaced in a pause", `${UP}.drop_tip(); p.pause(); pip.pick_up_tip(tips['A1'])`],
  ["washes that take more than was given", `for _ in range(5): ${FILL}, pip.transfer(300, A1, trough['A12'])`],
  ["a reagent in two wells of a plate", "pip.transfer(20, [A1, A2], plate.rows()[1][:10])"],
  ["an air gap by hand", `${UP}.aspirate(50, A1).aspirate(5, A1.top(-1)).dispense(5, A2.top()).dispense(99, A2)`],
  [
    "a rack for parking tips",
    `park = p.load_labware('opentrons_96_tiprack_300ul', 6); ${UP}.drop_tip(park['A1']).pick_up_tip(park['A1'])`,
  ],
])("does not warn of %s", async (_, steps) => {
  expect(faultsOf(await pipetting("OT-2 2.16", steps))).toEqual([]);
});

test("a pipette beside the 96-channel one is a warning", async () => {
  const trace = await pipetting("Flex 2.20 flex_96channel_1000", "p.load_instrument('flex_1channel_50', 'right')");
  expect(faultsOf(trace)).toEqual([expect.stringMatching(/^warning .*takes up both mounts/)]);
});

test("the set-up sheet asks for what all channels take, and not for what is only mixed or air", async () => {
  const steps = "pip.transfer(50, trough['A1'], A1, air_gap=10, mix_after=(2, 150))";
  const { setup } = await pipetting("OT-2 2.16 p300_multi_gen2", steps);
  expect(setup?.labware.flatMap(({ required }) => required)).toEqual([{ well: "A1", volume: 400 }]);
});
