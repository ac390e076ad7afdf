// Control without a protocol file, as from a notebook.
import { describe, expect, test } from "vitest";
import { errorsOf, faultsOf, traceOf } from "../support/run.ts";

const start = (level: string, module = "execute", robot = "OT-2"): string =>
  `import opentrons.${module}\nfrom opentrons import protocol_api\n` +
  `protocol = opentrons.${module}.get_protocol_api("${level}", robot_type="${robot}")\n`;

const LOAD = `tips = protocol.load_labware("opentrons_96_tiprack_300ul", 1)
pipette = protocol.load_instrument("p300_single_gen2", "left", tip_racks=[tips])
`;

describe("a context from get_protocol_api", () => {
  test("must home before it moves, and the refusal takes no tip", async () => {
    expect(errorsOf(await traceOf(`${start("2.19")}${LOAD}pipette.pick_up_tip()`))).toEqual([
      expect.stringContaining("6: MustHomeError"),
    ]);
    const retry = "try: pipette.pick_up_tip()\nexcept Exception: protocol.home()\npipette.pick_up_tip()";
    const result = await traceOf(`${start("2.19")}${LOAD}${retry}`);
    expect([faultsOf(result), result.runLog?.at(-1)]).toEqual([[], expect.stringContaining("tip from A1 of")]);
  });

  test("needs no homing if it is simulated", async () => {
    expect(faultsOf(await traceOf(`${start("2.19", "simulate")}${LOAD}pipette.pick_up_tip()`))).toEqual([]);
  });

  test("starts over with an empty deck, on a robot that is still homed", async () => {
    const once = `${LOAD}pipette.pick_up_tip()\n`;
    const result = await traceOf(`${start("2.19")}protocol.home()\n${once}${start("2.19")}${once}`);
    expect(faultsOf(result)).toEqual([]);
    expect(result.runLog).toEqual(Array(2).fill(expect.stringContaining("tip from A1 of")));
  });

  test("can be passed to run by hand, which then runs once", async () => {
    const pasted = 'metadata = {"apiLevel": "2.19"}\ndef run(protocol): protocol.comment("running")\n';
    expect((await traceOf(`${pasted}${start("2.19")}run(protocol)`)).runLog).toEqual(["running"]);
  });

  test.each([
    ["2.19, 5", "must be a str"],
    ['"2.99"', "asks for 2.99"],
    ['"2.14", robot_type="Flex"', "the Flex needs"],
  ])("refuses (%s)", async (args, message) => {
    const source = `from opentrons import execute\nexecute.get_protocol_api(${args})`;
    expect(errorsOf(await traceOf(source))).toEqual([expect.stringContaining(message)]);
  });
});

describe("set_offset", () => {
  const SHOW = `def show(labware, before):
    print([round(length, 3) for length in labware.calibrated_offset - before])
`;
  const RESERVOIR = `${SHOW}reservoir = protocol.load_labware("nest_12_reservoir_15ml", "2")
before = reservoir["A1"].top().point
reservoir.set_offset(x=0.10, y=0.20, z=0.30)
print([round(length, 3) for length in reservoir["A1"].top().point - before])
`;

  test.each(["2.12", "2.13", "2.18", "2.21"])("shifts all later positions at level %s", async (level) => {
    const { output, commands } = await traceOf(start(level) + RESERVOIR);
    expect(output).toBe("[0.1, 0.2, 0.3]\n");
    expect(commands.at(-1)).toMatchObject({ action: "set_offset", params: { x: 0.1, y: 0.2, z: 0.3 } });
  });

  test.each(["2.14", "2.17"])("is refused at level %s", async (level) => {
    expect(errorsOf(await traceOf(start(level) + RESERVOIR))).toEqual([
      expect.stringContaining("Labware.set_offset needs API level 2.18"),
    ]);
  });

  test("passes to other labware of that type in that slot", async () => {
    const { output } = await traceOf(`${start("2.19", "execute", "Flex")}${SHOW}protocol.home()
rack = protocol.load_labware("opentrons_flex_96_tiprack_1000ul", "D3")
spare = protocol.load_labware("opentrons_flex_96_tiprack_1000ul", protocol_api.OFF_DECK)
other = protocol.load_labware("opentrons_flex_96_tiprack_50ul", protocol_api.OFF_DECK)
corner = rack.calibrated_offset
rack.set_offset(x=0.1, y=0.1, z=0.1)
for old, new in ((rack, spare), (spare, other)):
    protocol.move_labware(old, protocol_api.OFF_DECK)
    protocol.move_labware(new, "D3")
    show(new, corner)
`);
    expect(output).toBe("[0.1, 0.1, 0.1]\n[0.0, 0.0, 0.0]\n");
  });

  test("stays behind when the labware moves, until it is set again", async () => {
    const { output } = await traceOf(`${start("2.19", "execute", "Flex")}${SHOW}protocol.home()
plate = protocol.load_labware("corning_96_wellplate_360ul_flat", "D2")
plate.set_offset(x=-0.1, y=-0.2, z=-0.3)
show(plate, protocol.deck.position_for("D2").point)
protocol.move_labware(plate, "D3")
show(plate, protocol.deck.position_for("D3").point)
plate.set_offset(x=-0.1, y=-0.2, z=-0.3)
show(plate, protocol.deck.position_for("D3").point)
`);
    expect(output).toBe("[-0.1, -0.2, -0.3]\n[0.0, 0.0, 0.0]\n[-0.1, -0.2, -0.3]\n");
  });

  test("belongs to the one piece of labware before level 2.14", async () => {
    const { output } =
      await traceOf(`${start("2.13")}${SHOW}protocol.load_labware("nest_12_reservoir_15ml", 2).set_offset(1, 1, 1)
del protocol.deck[2]
show(protocol.load_labware("nest_12_reservoir_15ml", 2), protocol.deck.position_for(2).point)
`);
    expect(output).toBe("[0.0, 0.0, 0.0]\n");
  });
});
