import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { catalogueNames, catalogueVersions } from "../../src/lab/definitions/catalogue.ts";
import { formatProblem } from "../../src/lab/definitions/problems.ts";
import * as labware from "../../src/library/labware.ts";
import { folderWith, lpdl, ROOT } from "../support/run.ts";

const { checkLabware, createIrregularLabware, createRegularLabware, loadLabware } = labware;
const PLATE = "corning_96_wellplate_360ul_flat";
const RACK = "opentrons_10_tuberack_falcon_4x50ml_6x15ml_conical";
const published = (name: string) => JSON.parse(readFileSync(catalogueVersions(name)[0].path, "utf8"));
const fileOf = (value: unknown) => ({
  name: "a.json",
  bytes: Buffer.from(typeof value === "string" ? value : JSON.stringify(value, null, 1)),
});
const problemsIn = (value: unknown) => checkLabware(fileOf(value)).problems.map(formatProblem);

const plate: labware.RegularLabwareOptions = {
  metadata: { displayName: "Plate <b> µ", displayCategory: "wellPlate" },
  brand: { brand: "Corning" },
  loadNamePostfix: ["flat"],
  parameters: { format: "96Standard", isTiprack: false, isMagneticModuleCompatible: false },
  offset: { x: 14.38, y: 11.23, z: 14.22 },
  dimensions: { xDimension: 127.76, yDimension: 85.47, zDimension: 14.22 },
  grid: { row: 8, column: 12 },
  spacing: { row: 9, column: 9 },
  well: { depth: 10.67, shape: "circular", diameter: 6.86, totalLiquidVolume: 360 },
};

test("every catalogue definition loads with no schema error", () => {
  const results = catalogueNames()
    .flatMap(catalogueVersions)
    .map(({ path }) => checkLabware(path));
  expect(results.length).toBeGreaterThan(200);
  expect(results.filter(({ definition }) => !definition)).toEqual([]);
}, 30_000);

test("schema 3 gives the wells of schema 2, and takes changes and a magnet below zero", () => {
  const name = "schema3test_96_wellplate_200ul_pcr_full_skirt";
  expect(loadLabware(name).wells).toEqual(loadLabware("opentrons_96_wellplate_200ul_pcr_full_skirt").wells);
  for (const file of [
    published(name),
    { ...published(PLATE), schemaVersion: 3, $otSharedSchema: "#/labware/schemas/3" },
  ]) {
    Object.assign(file.parameters, { isMagneticModuleCompatible: true, magneticModuleEngageHeight: -1 });
    const { definition } = checkLabware(fileOf({ ...file, changes: "Lower" }));
    expect(definition).toMatchObject({ changes: "Lower", magnet: { height: -1 } });
  }
});

test("encodings and line ends make no difference, and typing faults have a place", () => {
  const text = JSON.stringify(createRegularLabware(plate), null, 1);
  for (const bytes of [
    Buffer.from(`\ufeff${text}`),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text.replaceAll("\n", "\r\n")),
  ])
    expect(checkLabware({ name: "a.json", bytes })).toEqual(checkLabware(fileOf(text)));
  expect(problemsIn(text.replace("10.67", '"10.67"'))).toEqual([
    expect.stringMatching(/:\d+:4: wells.A1.depth: must be a number.*Remove the quotes/),
  ]);
  expect(problemsIn('{\n"a": [1,]}')).toEqual(["a.json:2:8: a: JSON allows no comma before ']'. Remove it"]);
});

test("check finds wells that overlap, stick out or are not ordered", () => {
  const file = createRegularLabware(plate);
  file.wells.A1.x += 5;
  file.wells.A12.x = 127;
  file.ordering[5].pop();
  expect(problemsIn(file).join("\n")).toMatch(
    /H6: is missing from 'ordering'\n.*A12: lies outside.*\n.*A1: overlaps well "A2"/,
  );
});

test("the worked examples give the catalogue's wells", () => {
  const { wells, ordering } = published(PLATE);
  expect(createRegularLabware(plate)).toMatchObject({ wells, ordering, parameters: { loadName: PLATE } });
  const rack = createIrregularLabware({
    metadata: { displayName: "Rack", displayCategory: "tubeRack", displayVolumeUnits: "mL" },
    parameters: { ...plate.parameters, format: "irregular" },
    dimensions: { xDimension: 127.75, yDimension: 85.5, zDimension: 123.76 },
    offset: [
      { x: 13.88, y: 17.75, z: 123.76 },
      { x: 71.38, y: 25.25, z: 119.8 },
    ],
    grid: [
      { row: 3, column: 2 },
      { row: 2, column: 2 },
    ],
    spacing: [
      { row: 25, column: 25 },
      { row: 35, column: 35 },
    ],
    well: [
      { totalLiquidVolume: 15000, diameter: 14.9, shape: "circular", depth: 117.98 },
      { totalLiquidVolume: 50000, diameter: 27.81, shape: "circular", depth: 113.85 },
    ],
    gridStart: ["1", "3"].map((colStart) => ({ rowStart: "A", colStart, rowStride: 1, colStride: 1 })),
  });
  expect(rack.ordering).toEqual(published(RACK).ordering);
  expect(rack.parameters.loadName).toBe("generic_10_tuberack_6x15ml_4x50ml");
  for (const [name, { x, y }] of Object.entries(rack.wells))
    expect(published(RACK).wells[name]).toMatchObject({ x, y });
  expect([rack.wells.A1.z, rack.wells.B4.z]).toEqual([5.78, 5.95]);
});

test("whatever the creators make passes the check", () => {
  const grids = fc.array(fc.record({ row: fc.integer({ min: 1, max: 30 }), column: fc.integer({ min: 1, max: 5 }) }), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.property(
    grids,
    fc.string({ unit: "binary" }),
    fc.double({ min: 0, max: 1e6, noNaN: true }),
    (grid, brand, totalLiquidVolume) => {
      const shared = { ...plate, brand: { brand }, dimensions: { xDimension: 200, yDimension: 300, zDimension: 15 } };
      const well = { ...plate.well, totalLiquidVolume };
      expect(problemsIn(createRegularLabware({ ...shared, well, grid: grid[0] }))).toEqual([]);
      const offset = grid.map((_, at) => ({ ...plate.offset, x: 10 + 50 * at }));
      const gridStart = grid.map((_, at) => ({ rowStart: "B", colStart: `${at + 1}`, rowStride: 2, colStride: 3 }));
      const lists = {
        grid,
        offset,
        gridStart,
        spacing: grid.map(() => plate.spacing),
        well: grid.map(() => well),
        group: undefined,
      };
      expect(problemsIn(createIrregularLabware({ ...shared, ...lists }))).toEqual([]);
    },
  );
  fc.assert(property, { seed: 6, numRuns: 50 });
});

test("the creators and the drawing bundle for a browser", () => {
  const entryPoints = ["definitions/creators.ts", "geometry/drawing.ts"].map((path) => `${ROOT}/src/lab/${path}`);
  expect(buildSync({ entryPoints, bundle: true, write: false, outdir: "out" }).outputFiles).toHaveLength(2);
});

test.each([
  [PLATE, "A2", labware.nozzleLayout(8), "A2 B2 C2 D2 E2 F2 G2 H2"],
  [PLATE, "B2", labware.nozzleLayout(8), "cannot"],
  [PLATE, "D1", labware.nozzleLayout(8, "H1", "F1"), "B1 C1 D1"],
  ["corning_384_wellplate_112ul_flat", "B1", labware.nozzleLayout(8), "B1 D1 F1 H1 J1 L1 N1 P1"],
  ["nest_12_reservoir_15ml", "A1", labware.nozzleLayout(96), "A1 A2 A3 A4 A5 A6 A7 A8 A9 A10 A11 A12"],
  ["nest_1_reservoir_195ml", "A1", labware.nozzleLayout(96), "A1"],
  [RACK, "A1", labware.nozzleLayout(8), "cannot"],
])("the wells entered in %s at %s", (name, well, layout, expected) => {
  const reach = labware.wellsEntered(loadLabware(name), well, layout);
  expect(reach.reachable ? [...new Set(reach.wells)].join(" ") : "cannot").toBe(expected);
});

test("the command creates, finds and draws custom labware, and suggests names", () => {
  const made = lpdl(["labware", "create", "o.json"], folderWith({ "o.json": JSON.stringify(plate) })).stdout;
  const folder = folderWith({ "labware/a.json": made, "labware/broken.json": "{" });
  expect(lpdl(["labware", "show", PLATE, "--format", "svg"], folder).stdout).toContain("Plate &#60;b&#62;");
  expect(lpdl(["labware", "check", "labware"], folder).status).toBe(1);
  expect(() => loadLabware("nest_12_resevoir_15ml")).toThrow("Did you mean 'nest_12_reservoir_15ml'?");
}, 30_000);
