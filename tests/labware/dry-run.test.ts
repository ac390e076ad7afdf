import { expect, test } from "vitest";
import { createRegularLabware } from "../../src/lab/definitions/creators.ts";
import { replayOf } from "../../src/trace/replay.ts";
import { traceSchema } from "../../src/trace/schema.ts";
import { setupSections } from "../../src/trace/text/setup.ts";
import { dedent, faultsOf, folderWith, lpdl, traceOf } from "../support/run.ts";

const DECK = dedent(`
  plate = LabwareResource(definition="corning_96_wellplate_360ul_flat", filled=False)
  trough = LabwareResource(definition="nest_12_reservoir_15ml")
  tips = LabwareResource(definition="opentrons_96_tiprack_300ul")
  robot = PipetteServiceResource(min_volume=20, max_volume=300, tip_racks=[tips])
  plate["A1"].fill("serum", 100)
  robot.pick_up_tip()
`);

test.each([
  ['robot.aspirate(plate["A1"], 150)', "error not-enough-liquid 7: plate A1 holds 100 µL, but 150 µL are to be taken"],
  ['robot.transfer(trough["A1"], plate["A1"], 0.3 * mL, new_tip="never")', "error overflow 7: plate A1 overflows: 300"],
  ['robot.aspirate(trough["A1"], 301)', "error over-pipette-capacity 7"],
  ['robot.aspirate(trough["A1"], 5)', "warning below-minimum 7"],
  ['robot.drop_tip(); robot.aspirate(trough["A1"], 50)', "error no-tip 7"],
  ["for _ in range(96): robot.drop_tip(); robot.pick_up_tip()", "error out-of-tips 7"],
  ['robot.aspirate(tips["B1"], 50)', "error in-tip-rack 7"],
  ['plate.lidded = True; robot.aspirate(plate["A1"], 50)', "error through-lid 7"],
  ['robot.mix(plate["A1"], 50); robot.aspirate(trough["A1"], 50)', "warning contamination 7"],
  ['robot.aspirate(plate["I1"], 50)', "error exception 7: ValueError: plate has no well 'I1'"],
  ['robot.aspirate(plate["A1"], -1)', "error exception 7: ValueError: a volume must be"],
  ["robot.aspirate(plate, 50)", "error exception 7: TypeError: expected a well"],
  ["WasherDispenserServiceResource().wash(plate)", "warning untracked 7"],
  ['LabwareResource(definition="nest_12_reservoir_15m")', "error labware 7: no labware is named"],
])("%s is found at its line", async (line, fault) => {
  const faults = faultsOf(await traceOf(DECK + line));
  expect(faults.map((found) => found.slice(0, fault.length))).toEqual([fault]);
});

test("a warning that a loop repeats is given once", async () => {
  const { diagnostics } = await traceOf(`${DECK}for _ in range(9): robot.aspirate(trough["A1"], 5)`);
  expect(diagnostics).toMatchObject([{ code: "below-minimum", count: 9 }]);
});

test("the sheet says what an undeclared source must hold, and a replay ends as the sheet does", async () => {
  const result = await traceOf(`${DECK}robot.transfer(trough["A1"], plate.columns()[1], 50, new_tip="never")`);
  expect(traceSchema.safeParse(result).error).toBeUndefined();
  expect(Object.fromEntries(setupSections(result.setup))).toMatchObject({
    Fill: ["plate A1: 100 µL serum", "trough A1: at least 400 µL, plus dead volume"],
    Tips: ["tips: 1 tip"],
    "At end": ["plate A1: 100 µL serum", "plate A2–H2: each 50 µL trough A1"],
  });
  const [plate, trough, tips] = result.setup?.labware.map(({ vessels }) => vessels) ?? [];
  const replay = replayOf(result);
  const state = (count: number) => {
    replay.seek(count);
    return [[...replay.contents(plate[8]).values()], [...replay.contents(trough[0]).values()], replay.tip(tips[0])];
  };
  expect(state(result.commands.length + 1)).toEqual([[50], [], "none"]);
  expect(state(1)).toEqual([[], [400], "fresh"]);
});

test("dispensers and liquid handlers are followed without tips", async () => {
  const result = await traceOf(`
    first, second = [LabwareResource(definition="corning_6_wellplate_16.8ml_flat", filled=False) for _ in "12"]
    WasherDispenserServiceResource(name="Robot").dispense(first, 2, reagent="PBS", unit="mL")
    handler = LiquidHandlerServiceResource(name="Robot")
    handler.transfer(first, second, 500)
    handler.transfer(first["A1"], second["B3"], 100)
    print(first["A1"].contents, second["B3"].volume)
  `);
  expect([faultsOf(result), result.output]).toEqual([[], "{'PBS': 1400.0} 600.0\n"]);
  expect(result.setup?.liquids).toEqual([{ name: "PBS", role: "reagent", volume: 12_000 }]);
});

const CUSTOM = JSON.stringify(
  createRegularLabware({
    metadata: { displayName: "Vial", displayCategory: "tubeRack" },
    parameters: { format: "irregular", isTiprack: false, isMagneticModuleCompatible: false, loadName: "vial" },
    dimensions: { xDimension: 20, yDimension: 20, zDimension: 20 },
    offset: { x: 10, y: 10, z: 20 },
    grid: { row: 1, column: 1 },
    spacing: { row: 0, column: 0 },
    well: { shape: "circular", diameter: 10, depth: 15, totalLiquidVolume: 777 },
  }),
);
const USES_CUSTOM = 'print(LabwareResource(definition="vial")["A1"].capacity)\nDeviceResource().beep()';

test("an upload's labware folder is read in any encoding, and counts among the sources", async () => {
  const bytes = Buffer.from(`\ufeff${CUSTOM}`, "utf16le");
  const { output, implementation } = await traceOf(USES_CUSTOM, { files: { "labware/vial.json": bytes } });
  expect(output).toBe("777.0\n");
  expect(implementation.sources.map(({ file }) => file)).toContain("labware/vial.json");
});

test("--labware names a folder outside the roots, which must exist", () => {
  const folder = folderWith({ "work/protocol.py": USES_CUSTOM, "shelf/vial.json": CUSTOM });
  expect(lpdl(["trace", "work/protocol.py", "--labware", "shelf"], folder).stdout).toContain("777.0");
  expect(lpdl(["trace", "work/protocol.py", "--labware", "shelves"], folder).status).toBe(2);
});
