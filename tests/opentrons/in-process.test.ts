// An Opentrons robot as one device of a pythonLab process.
import { expect, test } from "vitest";
import { errorsOf, faultsOf, lpdl, traceOf } from "../support/run.ts";

const PROTOCOL = `
requirements = {"apiLevel": "2.20"}
def add_parameters(parameters):
    parameters.add_int("Volume", "volume", 50, minimum=20, maximum=100)
def run(ctx):
    tips = ctx.load_labware("opentrons_96_tiprack_300ul", 1, "tips")
    plate = ctx.load_labware("corning_96_wellplate_360ul_flat", "D2")
    ctx.load_instrument("p300_single_gen2", "left", tip_racks=[tips]).transfer(ctx.params.volume, plate["A1"], plate["B1"])
`;

const process = (lines: string, definition = "corning_96_wellplate_360ul_flat", robot = "OT-2") =>
  traceOf(
    `import split
arm, hotel = MoverServiceResource(), DeviceResource()
robot = OpentronsServiceResource(robot_type="${robot}")
plate = LabwareResource(definition="${definition}", filled=False)
plate["A1"].fill("dye", 200)
plate.set_start_position(hotel, 1)
arm.move(plate, robot, position=2)
${lines}
arm.move(plate, hotel)`,
    { files: { "split.py": PROTOCOL } },
  );

test("a protocol gets the plate that stands in its slot, with its contents and its order", async () => {
  const result = await process('robot.run_protocol(split, {"volume": 30})\nprint(plate["B1"].contents)');
  expect([faultsOf(result), result.output]).toEqual([[], "{'dye': 30.0}\n"]);
  const { commands, resources } = result;
  expect(resources.filter(({ kind }) => kind === "labware").map(({ name }) => name)).toEqual(["plate", "tips"]);
  expect(commands[1].after).toContain(1);
  expect(commands.at(-1)?.after).toContain(commands.length - 1);
});

test("a second protocol finds the deck as the first left it", async () => {
  const result = await process("robot.run_protocol(split)\nrobot.run_protocol(split.run)");
  const tips = result.commands.filter(({ action }) => action === "pick_up_tip");
  expect([faultsOf(result), tips.map(({ labware, params }) => `${labware} ${params.well_name}`)]).toEqual([
    [],
    ["tips A1", "tips B1"],
  ]);
});

test.each([
  ["nest_12_reservoir_15ml", "OT-2", "split", "but plate is there, which is nest_12_reservoir_15ml"],
  [undefined, "Flex", "split", "the protocol is written for the OT-2"],
  [undefined, "OT-2", "print", "expected an imported Opentrons protocol"],
  [undefined, "OT-2", "lambda ctx: None", "declares no apiLevel"],
  [undefined, "OT-2", 'split, {"volume": 500}', "volume must be"],
])("%s on %s with %s is refused", async (definition, robot, args, message) => {
  expect(errorsOf(await process(`robot.run_protocol(${args})`, definition, robot))).toEqual([
    expect.stringContaining(message),
  ]);
});

test("the plan brings the second plate only after the first has left the slot", () => {
  const file = "samples/opentrons_workcell/processes/dilute_and_read.py";
  const args = ["plan", file, "--lab", "samples/lab.yaml", "--format", "json", "--time-limit", "0.2"];
  const { ok, steps } = JSON.parse(lpdl(args).stdout) as { ok: boolean; steps: Record<string, never>[] };
  const moves = (plate: string) => steps.filter(({ action, labware }) => action === "move" && labware[0] === plate);
  expect(ok).toBe(true);
  expect(moves("plate_2")[0].start).toBeGreaterThanOrEqual(moves("plate_1")[1].start);
});
