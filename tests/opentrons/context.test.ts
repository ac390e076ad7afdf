import { describe, expect, test } from "vitest";
import { createRegularLabware, type TraceOptions } from "../../src/index.ts";
import { errorsOf, faultsOf, folderWith, lpdl, traceOf } from "../support/run.ts";

const PLATE = "corning_96_wellplate_360ul_flat";

const protocol = (level: string, lines: string, robot = "OT-2"): string =>
  [
    "from opentrons import protocol_api, types",
    `requirements = {"apiLevel": "${level}", "robotType": "${robot}"}`,
    "def run(ctx):",
    ...lines.split("\n").map((line) => `    ${line.trim()}`),
  ].join("\n");

async function printed(level: string, lines: string, robot?: string, options?: TraceOptions): Promise<string[]> {
  const result = await traceOf(protocol(level, lines, robot), options);
  expect(faultsOf(result)).toEqual([]);
  return result.output.trimEnd().split("\n");
}

describe("a protocol file", () => {
  const RUN = "\ndef run(ctx): ctx.home()";
  test.each([
    [`metadata = {"author": "x"}${RUN}`, "2: the protocol has no API level"],
    ['metadata = {"apiLevel": "2.13"}', "1: an Opentrons protocol needs a function"],
    [`metadata = {"apiLevel": 2.13}${RUN}`, "must be plain text"],
    [`metadata = {"apiLevel": "2.13", "name": "a" + "b"}${RUN}`, "must be plain text"],
    [`metadata = {"apiLevel": "2"}${RUN}`, "is written like"],
    [`metadata = {"apiLevel": "2.22"}${RUN}`, "asks for 2.22"],
    [`metadata = {"apiLevel": "1"}${RUN}`, "first Protocol API"],
    [`from opentrons import robot\nmetadata = {"apiLevel": "2.0"}${RUN}`, "1: robot belongs to the first"],
    [`metadata = {"apiLevel": "2.15"}\nrequirements = {"apiLevel": "2.15"}${RUN}`, "2: apiLevel is in both"],
    [`requirements = {"apiLevel": "2.15", "robottype": "Flex"}${RUN}`, "Did you mean 'robotType'?"],
    [`requirements = {"apiLevel": "2.15", "robotType": "OT2"}${RUN}`, "'OT-2' or 'Flex'"],
    [`requirements = {"apiLevel": "2.14", "robotType": "Flex"}${RUN}`, "the Flex needs API level 2.15"],
    [`metadata = {"apiLevel": "2.13"}${RUN}${RUN}`, "3: `run` is defined a second time"],
    ['metadata = {"apiLevel": "2.13"}\ndef run(ctx, count): pass', "need defaults"],
  ])("is refused: %s", async (source, message) => {
    expect(errorsOf(await traceOf(source))).toEqual([expect.stringContaining(message)]);
  });

  test("is not the main program", async () => {
    const result = await traceOf(`metadata = {"apiLevel": "2.13"}${RUN}\nif __name__ == "__main__": 1 / 0`);
    expect([faultsOf(result), result.commands.length]).toEqual([[], 1]);
  });
});

test.each([
  ["2.4", "ctx.set_rail_lights(True)", "APIVersionError: ProtocolContext.set_rail_lights needs API level 2.5"],
  ["2.14", "ctx.max_speeds", "UnsupportedAPIError: ProtocolContext.max_speeds was removed in API level 2.14"],
  ["2.14", `ctx.load_labware("${PLATE}", "D1")`, "a slot name with a letter needs API level 2.15"],
  ["2.14", "del ctx.deck[1]", "needs API level 2.15"],
  ["2.19", "ctx.define_liquid('water')", "needs API level 2.20"],
  ["2.20", `ctx.load_labware("${PLATE}", 13)`, "13 is not a slot of the OT-2"],
  ["2.20", `ctx.load_labware("${PLATE}", 1)["I1"]`, "whose wells run from A1 to H12"],
  ["2.20", 'ctx.load_labware("corning_96_wellplate_360ul_flt", 1)', `Did you mean '${PLATE}'?`],
  ["2.20", `ctx.load_adapter("${PLATE}", 1)`, "is not an adapter"],
  ["2.20", 'ctx.load_labware("opentrons_96_flat_bottom_adapter", 1)', "use load_adapter()"],
  ["2.20", `ctx.load_labware("${PLATE}", 1, adapter="opentrons_96_pcr_adapter")`, "LabwareCannotBeStackedError"],
  ["2.20", `ctx.load_labware("${PLATE}", protocol_api.OFF_DECK)["A1"].top()`, "is off the deck"],
  ["2.20", "ctx.load_labware_from_definition({'version': 1}, 1)", "ValueError"],
  ["2.13", "ctx.max_speeds['B'] = 5", "is not an axis of the gantry"],
  ["2.13", "ctx.delay(seconds=float('nan'))", "a delay cannot last nan seconds"],
])("at level %s, %s is refused", async (level, line, message) => {
  expect(errorsOf(await traceOf(protocol(level, line)))).toEqual([expect.stringContaining(message)]);
});

describe("labware", () => {
  const NAMES = `plate = ctx.load_labware("${PLATE}", 2, "mine")
    print(plate, "|", plate["B3"], "|", plate.parent, "|", plate.uri, "|", plate["A1"].max_volume)`;

  test("is named and chosen as its level and robot have it", async () => {
    expect([
      ...(await printed("2.13", NAMES)),
      ...(await printed("2.14", NAMES)),
      ...(await printed("2.20", NAMES, "Flex")),
    ]).toEqual([
      `mine on 2 | B3 of mine on 2 | 2 | opentrons/${PLATE}/1 | 360`,
      `mine | B3 of mine on slot 2 | 2 | opentrons/${PLATE}/2 | 360`,
      `mine | B3 of mine on slot D2 | D2 | opentrons/${PLATE}/2 | 360`,
    ]);
  });

  test("gives its wells, and points in them", async () => {
    const lines = `plate = ctx.load_labware("${PLATE}", 2)
      print([well.well_name for well in (plate.wells()[9], plate.rows()[1][2], plate.columns("12")[0][-1], plate.well(0))])
      print(plate["B3"].top(2).move(types.Point(x=1)).point, plate["B3"].center().labware.as_well() == plate["B3"])
      print(types.Point(1, 2) * 2 - types.Point(z=0.5), "(%s, %s, %s)" % types.Point(1, 2, 3), ctx.deck.position_for(5).point)
      print(ctx.deck[2] is plate, ctx.deck.right_of(1) is plate, ctx.deck["3"], list(ctx.loaded_labwares))`;
    expect(await printed("2.13", lines)).toEqual([
      "['B2', 'B3', 'H12', 'A1']",
      "(165.88, 65.24, 16.22) True",
      "(2.0, 4.0, -0.5) (1, 2, 3) (132.5, 90.5, 0.0)",
      "True True None [12, 2]",
    ]);
  });

  test("stands higher on an adapter", async () => {
    const lines = `plate = ctx.load_labware("nest_96_wellplate_200ul_flat", "D1", "p", adapter="opentrons_96_flat_bottom_adapter")
      print(plate["A1"], plate.parent.child is plate, plate.calibrated_offset.z > 0)`;
    expect(await printed("2.20", lines, "Flex")).toEqual([
      "A1 of p on Opentrons 96 Flat Bottom Heater-Shaker Adapter on slot D1 True True",
    ]);
  });

  test("has wells that a protocol can derive a class from", async () => {
    const { output } = await traceOf(`
      from opentrons.protocol_api.labware import Well
      metadata = {"apiLevel": "2.13"}
      class Tube(Well):
          def __init__(self, well):
              super().__init__(well.parent, well._core, well.api_version)
              self.level = 3
      def run(ctx):
          well = ctx.load_labware("${PLATE}", 1, "p")["B2"]
          tube = Tube(well)
          print(tube, tube == well, tube.bottom(tube.level).labware.as_well() is tube)
    `);
    expect(output).toBe("B2 of p on 1 True True\n");
  });

  test("that is custom comes from the labware folder or a dict, and goes into the trace whole", async () => {
    const definition = createRegularLabware({
      metadata: { displayName: "Vial", displayCategory: "tubeRack" },
      parameters: { format: "irregular", isTiprack: false, isMagneticModuleCompatible: false, loadName: "vial" },
      dimensions: { xDimension: 20, yDimension: 20, zDimension: 20 },
      offset: { x: 10, y: 10, z: 20 },
      grid: { row: 1, column: 1 },
      spacing: { row: 0, column: 0 },
      well: { shape: "circular", diameter: 10, depth: 15, totalLiquidVolume: 777 },
    });
    const source = `
      import json, opentrons.execute
      protocol = opentrons.execute.get_protocol_api("2.19")
      protocol.load_labware("vial", 1)
      protocol.load_labware_from_definition(json.load(open("labware/vial.json")), 2)
      protocol.load_labware("${PLATE}", 3)
    `;
    const { resources } = await traceOf(source, { files: { "labware/vial.json": JSON.stringify(definition) } });
    const loaded = resources.filter(({ properties }) => properties.uri);
    expect(loaded.map(({ properties }) => properties.definition)).toEqual([definition, definition, undefined]);
  });

  test("holds what load_liquid declares, and too much is only a warning", async () => {
    const lines = `well = ctx.load_labware("${PLATE}", 1, "p")["A1"]
      well.load_liquid(ctx.define_liquid("dye"), 400)`;
    const result = await traceOf(protocol("2.20", lines));
    expect(faultsOf(result)).toEqual([expect.stringContaining("warning overflow 5: p A1 overflows")]);
    expect(result.setup?.liquids).toMatchObject([{ name: "dye", volume: 400 }]);
  });
});

test("delays, sleeps and pauses are commands", async () => {
  const lines = "import time\nctx.delay(minutes=1.5, seconds=0.25, msg='settle')\ntime.sleep(2)\nctx.pause('Refill')";
  const result = await traceOf(protocol("2.13", lines));
  expect(result.runLog).toEqual([
    "Delaying for 1 minutes and 30.25 seconds. settle",
    "Pausing robot operation: Refill",
  ]);
  expect(result.commands.map(({ action, duration }) => `${action} ${duration}`)).toEqual([
    "wait_for_duration 90.25",
    "wait_for_duration 2",
    "wait_for_resume 0",
  ]);
  expect(faultsOf(result)).toEqual([]);
});

test("--format runlog prints the log alone, up to a failure, and lets no comment steer the terminal", () => {
  const folder = folderWith({ "p.py": protocol("2.13", "print('hello')\nctx.comment('a\\n\\tb\\x1b[2J')\n1 / 0") });
  const { status, stdout, stderr } = lpdl(["trace", "p.py", "--format", "runlog"], folder);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "a\n\tb\\x1b[2J\n" });
  expect(stderr).toMatch(/^hello\np\.py:6:5: error\[exception\]: ZeroDivisionError/);
});
