// Builds schema 2 definitions from measurements. Nothing here or in its imports needs Node, so a page can bundle it.
import { tidy, type VolumeUnit } from "../geometry/definition.ts";
import { rowIndex, wellName } from "../geometry/well-names.ts";
import { layoutFindings } from "./consistency.ts";
import {
  type GridOptions,
  type GridStart,
  type IrregularLabwareOptions,
  irregularOptionFindings,
  type RegularLabwareOptions,
  regularOptionFindings,
  type SharedOptions,
} from "./creator-options.ts";
import type { FileWithDimensions } from "./file-format.ts";
import { type NamedBytes, readJson } from "./json-file.ts";
import { normalise } from "./normalise.ts";
import {
  errorFor,
  type Finding,
  isObject,
  type JsonPath,
  MOST_PROBLEMS,
  MOST_WELLS,
  withoutPlace,
} from "./problems.ts";

type Grid = GridOptions & { start: GridStart; pathTo(option: string): JsonPath };

/** Throws if there are findings. */
type Refuse = (findings: readonly Finding[]) => void;

const refusing =
  (place = withoutPlace): Refuse =>
  (findings) => {
    if (findings.length > 0) throw errorFor(findings.slice(0, MOST_PROBLEMS).map(place));
  };

const MICROLITRES: Record<VolumeUnit, number> = { µL: 1, mL: 1e3, L: 1e6 };

const volumeInName = (volume: number, unit: VolumeUnit): string =>
  `${tidy(volume / MICROLITRES[unit])}${unit.replace("µ", "u")}`;

const wellCount = (...grids: Grid[]): number => grids.reduce((sum, { grid }) => sum + grid.row * grid.column, 0);

function placeWells(owner: Grid, bodyDepth: number) {
  const { grid, offset, spacing, well, start } = owner;
  return Array.from({ length: wellCount(owner) }, (_, index) => {
    const [down, across] = [index % grid.row, Math.floor(index / grid.row)];
    const row = rowIndex(start.rowStart) + down * start.rowStride;
    const column = Number(start.colStart) - 1 + across * start.colStride;
    const x = tidy(offset.x + across * spacing.column);
    const y = tidy(bodyDepth - offset.y - down * spacing.row);
    return { owner, row, column, name: wellName(row, column), well: { ...well, x, y, z: tidy(offset.z - well.depth) } };
  });
}

function build(options: SharedOptions, grids: Grid[], refuse: Refuse): FileWithDimensions {
  const fail = (path: JsonPath, message: string) => refuse([{ code: "layout", path, message }]);
  const total = wellCount(...grids);
  if (total > MOST_WELLS) fail(["grid"], `gives ${total} wells; at most ${MOST_WELLS} are allowed`);
  const { metadata, parameters, dimensions, brand = { brand: "generic" }, loadNamePostfix = [] } = options;
  const placed = grids.map((grid) => placeWells(grid, dimensions.yDimension));
  const sorted = placed.flat().sort((a, b) => a.column - b.column || a.row - b.row);
  const owners = new Map<string, Grid>();
  const ordering: string[][] = [];
  for (const [index, { owner, name, column, well }] of sorted.entries()) {
    if (owners.has(name)) fail(owner.pathTo("gridStart"), `gives the name ${name}, which an earlier grid has`);
    if (well.z < 0)
      fail(
        [...owner.pathTo("well"), "depth"],
        `is ${well.depth} mm, but the well's top is only ${owner.offset.z} mm up`,
      );
    owners.set(name, owner);
    if (column !== sorted[index - 1]?.column) ordering.push([]);
    ordering[ordering.length - 1].push(name);
  }
  const displayCategory = metadata.displayCategory === "trough" ? "reservoir" : metadata.displayCategory;
  const unit =
    metadata.displayVolumeUnits === "mL" || metadata.displayVolumeUnits === "L" ? metadata.displayVolumeUnits : "µL";
  const volumes = grids.map(
    (grid) => `${grids.length > 1 ? `${wellCount(grid)}x` : ""}${volumeInName(grid.well.totalLiquidVolume, unit)}`,
  );
  const loadName = [brand.brand, String(total), displayCategory, ...volumes, ...loadNamePostfix]
    .map((part) => part.toLowerCase().replace(/[^a-z0-9.]/g, ""))
    .filter(Boolean)
    .join("_");
  const file: FileWithDimensions = {
    schemaVersion: 2,
    version: options.version ?? 1,
    namespace: options.namespace ?? "custom_beta",
    metadata: { ...metadata, displayCategory, displayVolumeUnits: unit },
    brand,
    parameters: { ...parameters, loadName: parameters.loadName ?? loadName },
    dimensions,
    cornerOffsetFromSlot: { x: 0, y: 0, z: 0 },
    ordering,
    wells: Object.fromEntries(sorted.map(({ name, well }) => [name, well])),
    groups: grids.map(({ group }, index) => ({ metadata: {}, ...group, wells: placed[index].map(({ name }) => name) })),
  };
  // The first is enough: one wrong measurement displaces a whole grid.
  for (const { path, message } of layoutFindings(normalise(file))) {
    const owner = owners.get(String(path[1])) as Grid;
    fail(owner.pathTo(message.startsWith("overlaps") ? "spacing" : "offset"), `well ${path[1]} ${message}`);
  }
  return JSON.parse(JSON.stringify(file));
}

function regular(given: unknown, refuse: Refuse): FileWithDimensions {
  refuse(regularOptionFindings(given));
  const options = given as RegularLabwareOptions;
  const start = { rowStart: "A", colStart: "1", rowStride: 1, colStride: 1 };
  return build(options, [{ ...options, start, pathTo: (option) => [option] }], refuse);
}

function irregular(given: unknown, refuse: Refuse): FileWithDimensions {
  refuse(irregularOptionFindings(given));
  const options = given as IrregularLabwareOptions;
  const grids = options.grid.map(
    (grid, index): Grid => ({
      grid,
      offset: options.offset[index],
      spacing: options.spacing[index],
      well: options.well[index],
      group: options.group?.[index],
      start: options.gridStart[index],
      pathTo: (option) => [option, index],
    }),
  );
  return build(options, grids, refuse);
}

/** One grid of equal wells. Throws a `LabwareError` whose `problems` name the options at fault. */
export const createRegularLabware = (options: RegularLabwareOptions): FileWithDimensions =>
  regular(options, refusing());

/** Several grids, each with its own wells. Throws like `createRegularLabware`. */
export const createIrregularLabware = (options: IrregularLabwareOptions): FileWithDimensions =>
  irregular(options, refusing());

/** From options as JSON, which are irregular if `grid` is a list. Problems have their line and column. */
export function createLabwareFromJson(file: NamedBytes): FileWithDimensions {
  const { value, place } = readJson(file);
  return (isObject(value) && Array.isArray(value.grid) ? irregular : regular)(value, refusing(place));
}
