import { describe, expect, test } from "vitest";
import { accepted, commandsNamed, expectRefusal } from "./deck-cases.ts";

describe("what may stand where", () => {
  test.each([
    ["OT-2 2.13", "p.load_labware(PLATE, 1); p.load_labware(PCR, 1)", /^DeckConflictError/],
    ["OT-2 2.14", "p.load_labware(PLATE, 1); p.load_labware(PCR, 1)", /^LocationIsOccupiedError/],
    ["OT-2 2.13", "p.load_labware(PLATE, 11); p.load_module(CYCLER)", /covers slots 7, 8, 10, 11/],
    ["Flex 2.20", "p.load_module(CYCLER); p.load_trash_bin('A1')", /covers slots B1, A1/],
    ["OT-2 2.13", "p.load_module(SHAKER, 1); p.load_module('tempdeck', 4)", /no module may be next to/],
    ["OT-2 2.14", "p.load_labware(TUBES, 2); p.load_module(SHAKER, 1)", /lower than 53 mm/],
    ["OT-2 2.16", "p.load_module(SHAKER, 9)", /in front of the trash/],
    ["OT-2 2.16", "p.load_labware(PLATE, 12)", /the fixed trash in slot 12/],
    ["Flex 2.20", "p.load_module(SHAKER, 'C3'); p.load_labware(PLATE, 'C4')", /takes up the staging slot/],
    ["Flex 2.20", "p.load_waste_chute(); p.load_labware(PLATE, 'D3')", /no deck fixture allows both/],
    ["Flex 2.20", "p.move_labware(p.load_labware(PLATE, 'A3'), 'A2'); p.load_trash_bin('A3')", /whole run/],
    ["Flex 2.20", "p.load_trash_bin('B2')", /columns 1 and 3/],
    ["Flex 2.16", "p.fixed_trash", /load_trash_bin/],
  ])("%s refuses %s", expectRefusal);

  test.each([
    [
      "OT-2 2.13",
      "p.load_module(SHAKER, 1); p.load_labware('opentrons_96_tiprack_300ul', 2); p.load_labware(TUBES, 4)",
    ],
    ["OT-2 2.13", "p.load_module('thermocycler', configuration='semi'); p.load_labware(PLATE, 8)"],
    ["OT-2 2.13", "trash = p.load_labware(PLATE, 12); assert p.fixed_trash is trash"],
    ["Flex 2.20", "p.load_waste_chute(); p.load_labware(PLATE, 'D4')"],
    ["Flex 2.20", "p.load_module('magneticBlockV1', 'C3'); p.load_labware(PLATE, 'C4')"],
  ])("%s accepts %s", async (robot, steps) => {
    await accepted(robot, steps);
  });
});

describe("moving labware", () => {
  const LOADED = "l = p.load_labware(PCR, 2)";
  test.each([
    ["Flex 2.20", "p.move_labware(l, 2)", /already there/],
    ["Flex 2.20", "p.move_labware(l, p.load_module(CYCLER))", /call open_lid/],
    ["Flex 2.20", "p.move_labware(l, p.load_module(SHAKER, 1))", /call open_labware_latch/],
    ["Flex 2.21", "p.move_labware(l, p.load_module(READER, 3))", /the lid is on/],
    ["Flex 2.20", "p.move_labware(l, OFF_DECK, True)", /cannot reach off the deck/],
    ["Flex 2.20", "p.move_labware(l, p.load_trash_bin('A3'))", /use the waste chute/],
    ["Flex 2.20", "p.move_labware(l, 3, True, {'x': 1})", /a number for each axis/],
    ["Flex 2.20", "p.move_labware(p.load_labware(PCR, 1, adapter='opentrons_96_pcr_adapter').parent, 3)", /is on it/],
    ["OT-2 2.20", "p.move_labware(l, 3, True)", /no gripper/],
    [
      "Flex 2.20",
      `t = p.load_labware(RACK, 'B2', adapter='opentrons_flex_96_tiprack_adapter');
       p.load_instrument('flex_96channel_1000', tip_racks=[t]).pick_up_tip(); p.move_labware(l, 3, True)`,
      /strike the tips/,
    ],
  ])("%s refuses %s", (robot, steps, fault) => expectRefusal(robot, `${LOADED}; ${steps}`, fault));

  test("each move is a line of the log, and a command with its destination", async () => {
    const result = await accepted(
      "Flex 2.20",
      `l = p.load_labware(PCR, OFF_DECK, 'lysate'); p.move_labware(l, 'c4');
       p.move_labware(l, p.load_module('magneticBlockV1', 'D2'), True, drop_offset={'x': 0, 'y': 0, 'z': 1});
       p.move_labware(l, p.load_waste_chute(), True); assert l.parent is OFF_DECK`,
    );
    expect(result.runLog).toEqual([
      "Moving lysate to slot c4",
      "Moving lysate to MagneticBlockContext at Magnetic Block GEN1 on D2 lw None with gripper",
      "Moving lysate to Waste Chute with gripper",
    ]);
    expect(commandsNamed(result, "move_labware").map(({ params }) => params)).toEqual([
      { new_location: { addressable_area_name: "C4" }, strategy: "manual_move_with_pause" },
      {
        new_location: { module: "Magnetic Block in D2" },
        strategy: "using_gripper",
        drop_offset: { x: 0, y: 0, z: 1 },
      },
      { new_location: { addressable_area_name: "gripperWasteChute" }, strategy: "using_gripper" },
    ]);
  });

  test("below 2.14, deleted labware that is used again changes places with its successor", async () => {
    const result = await accepted(
      "OT-2 2.13",
      `a = p.load_labware(PCR, 1, 'a'); del p.deck[1]; b = p.load_labware(PLATE, 1, 'b');
       p.load_instrument('p20_single_gen2', 'left').move_to(a['A1'].top()); assert p.deck[1] is b`,
    );
    const moves = commandsNamed(result, "move_labware").map(({ labware, move }) => [labware[0], move?.to.position]);
    expect(moves).toEqual([
      ["a", undefined],
      ["b", undefined],
      ["a", "1"],
    ]);
  });
});

describe("where a pipette may go", () => {
  const GO = "pipette.move_to(l['A1'].top())";
  const SHUT = "m = p.load_module(SHAKER, 1); m.close_labware_latch()";
  test.each([
    ["OT-2 2.13", "m = p.load_module(CYCLER); l = m.load_labware(PCR); m.close_lid()", /lid is closed/],
    ["OT-2 2.14", "l = p.load_module(CYCLER).load_labware(PCR)", /lid has not been opened/],
    ["OT-2 2.13", "l = p.load_module(SHAKER, 1).load_labware(PCR)", /latch .* has not been closed/],
    ["OT-2 2.14", `${SHUT}; l = p.load_labware(PCR, 2)`, /8-channel pipette would hit/],
    ["OT-2 2.13", `${SHUT}; l = p.load_labware(PCR, 4)`, /only go to a tip rack/],
    ["Flex 2.20", `${SHUT}; l = p.load_labware(PCR, 4); m.set_and_wait_for_shake_speed(300)`, /is shaking/],
    ["Flex 2.20", "l = p.load_labware(PCR, 'B4')", /staging slot B4/],
  ])("%s refuses it after %s", (robot, steps, fault) => {
    const name = robot.startsWith("Flex") ? "flex_8channel_50" : "p20_multi_gen2";
    return expectRefusal(robot, `pipette = p.load_instrument('${name}', 'left'); ${steps}; ${GO}`, fault);
  });

  const partly = (layout: string, slot: string, others = "pass"): string =>
    `t = p.load_labware(RACK, '${slot}'); pipette = p.load_instrument('flex_96channel_1000'); ${others};
     pipette.configure_nozzle_layout(${layout}, tip_racks=[t]); pipette.pick_up_tip()`;

  test.each([
    [
      partly("COLUMN, 'A12'", "C2", "p.load_labware(RACK, 'C1')"),
      /would hit opentrons_flex_96_tiprack_1000ul in slot C1/,
    ],
    [partly("SINGLE, 'H1'", "A2"), /past the back/],
    [partly("COLUMN, 'A1'", "C3"), /past the right/],
  ])("idle nozzles: %s", (steps, fault) => expectRefusal("Flex 2.20", steps, fault));

  test("idle nozzles pass over what is low", async () => {
    await accepted("Flex 2.20", partly("COLUMN, 'A12'", "C2", "p.load_labware(PLATE, 'C1')"));
  });

  test("the robot's rounding can put a well's bottom out of reach", () =>
    expectRefusal(
      "Flex 2.20",
      `l = p.load_module('magneticBlockV1', 1).load_labware(PCR); pipette = p.load_instrument('flex_1channel_50', 'left');
       pipette.move_to(l['A1'].bottom(0.01)); pipette.move_to(l['A1'].bottom(0))`,
      /rounding/,
    ));
});
