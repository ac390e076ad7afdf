// The creators' options, and their checks. These use no schema package: the creators are part of the library's
// entry point, whose start-up is budgeted, and of a page that may not compile code.
import {
  BOTTOM_SHAPES,
  type Brand,
  CATEGORIES,
  type Category,
  FORMATS,
  type GroupMetadata,
  type Vector,
  VOLUME_UNITS,
  type VolumeUnit,
} from "../geometry/definition.ts";
import type { Dimensions, FileParameters, WellShape } from "./file-format.ts";
import {
  type Finding,
  isObject,
  type JsonPath,
  MISSING,
  MOST_WELLS,
  UNSAFE_NAME,
  unknownField,
  wrongChoice,
  wrongType,
} from "./problems.ts";

export interface GridOptions {
  /** From the back left corner, at the deck's level, to the top centre of the first well. */
  offset: Vector;
  grid: { row: number; column: number };
  spacing: { row: number; column: number };
  well: WellShape;
  group?: { metadata: GroupMetadata; brand?: Brand };
}

export interface GridStart {
  rowStart: string;
  colStart: string;
  rowStride: number;
  colStride: number;
}

export interface SharedOptions {
  metadata: {
    displayName: string;
    displayCategory: Category | "trough";
    displayVolumeUnits?: VolumeUnit | "uL" | "μL";
    tags?: string[];
  };
  parameters: Omit<FileParameters, "loadName"> & { loadName?: string };
  dimensions: Dimensions;
  brand?: Brand;
  version?: number;
  namespace?: string;
  loadNamePostfix?: string[];
}

export type RegularLabwareOptions = SharedOptions & GridOptions;

/** Each list has one entry for each grid. */
export type IrregularLabwareOptions = SharedOptions & {
  [Key in keyof GridOptions]: NonNullable<GridOptions[Key]>[];
} & { gridStart: GridStart[] };

type Check = (value: unknown, path: JsonPath) => Finding[];

const rule =
  (faultIn: (value: unknown) => string | undefined): Check =>
  (value, path) => {
    const message = faultIn(value);
    return message ? [{ code: "schema", path, message }] : [];
  };

const number = (least: number, most: number, type = "number") =>
  rule((value) => {
    if (typeof value !== "number" || !(type === "integer" ? Number.isInteger : Number.isFinite)(value))
      return wrongType([type], value);
    return value < least || value > most ? `must be from ${least} to ${most}, not ${value}` : undefined;
  });

const matching = (pattern: RegExp, message: string) =>
  rule((value) => (typeof value !== "string" ? wrongType(["string"], value) : pattern.test(value) ? "" : message));

const oneOf = (choices: readonly unknown[]) =>
  rule((value) => (choices.includes(value) ? undefined : wrongChoice(choices, value)));

const listOf =
  (item: Check): Check =>
  (value, path) =>
    Array.isArray(value)
      ? [...value].flatMap((entry, index) => item(entry, [...path, index]))
      : [{ code: "schema", path, message: wrongType(["array"], value) }];

/** `neededBy` names the optional fields that the other values make necessary. */
const fields =
  (
    required: Record<string, Check>,
    optional: Record<string, Check> = {},
    neededBy: (value: Record<string, unknown>) => (string | false)[] = () => [],
  ): Check =>
  (value, path) => {
    if (!isObject(value)) return [{ code: "schema", path, message: wrongType(["object"], value) }];
    const known = new Map(Object.entries({ ...required, ...optional }));
    const needed = [...Object.keys(required), ...neededBy(value)];
    return [...new Set([...Object.keys(value), ...known.keys()])].flatMap((key): Finding[] => {
      if (value[key] === undefined)
        return needed.includes(key) ? [{ code: "schema", path: [...path, key], message: MISSING }] : [];
      const check = known.get(key) ?? rule(() => unknownField(key, [...known.keys()]));
      return check(value[key], [...path, key]);
    });
  };

const text = matching(/(?:)/, "");
const flag = rule((value) => (typeof value === "boolean" ? undefined : wrongType(["boolean"], value)));
const safeName = matching(/^[a-z0-9._]+$/, UNSAFE_NAME);
const [length, size, count] = [number(0, 10_000), number(0.01, 10_000), number(1, MOST_WELLS, "integer")];
const brand = fields({ brand: text }, { brandId: listOf(text), links: listOf(text) });

const anyWell = { shape: oneOf(["circular", "rectangular"]), depth: length, totalLiquidVolume: number(0, 1e9) };
const well: Check = (value, path) => {
  const [round, square] = [{ diameter: size }, { xDimension: size, yDimension: size }];
  const shape = isObject(value) && value.shape;
  if (shape !== "circular" && shape !== "rectangular") return fields(anyWell, { ...round, ...square })(value, path);
  return fields({ ...anyWell, ...(shape === "circular" ? round : square) })(value, path);
};

const GRID = {
  offset: fields({ x: length, y: length, z: length }),
  grid: fields({ row: count, column: count }),
  spacing: fields({ row: length, column: length }),
  well,
};

const group = fields(
  {
    metadata: fields(
      {},
      { displayName: text, displayCategory: oneOf(CATEGORIES), wellBottomShape: oneOf(BOTTOM_SHAPES) },
    ),
  },
  { brand },
);

const gridStart = fields({
  rowStart: matching(/^[A-Z]{1,2}$/, 'must be a row\'s name in capitals, such as "A"'),
  colStart: matching(/^[1-9]\d{0,3}$/, 'must be a column\'s number, such as "1"'),
  rowStride: count,
  colStride: count,
});

const REQUIRED = {
  metadata: fields(
    { displayName: text, displayCategory: oneOf([...CATEGORIES, "trough"]) },
    { displayVolumeUnits: oneOf([...VOLUME_UNITS, "uL", "μL"]), tags: listOf(text) },
  ),
  parameters: fields(
    { format: oneOf(FORMATS), isTiprack: flag, isMagneticModuleCompatible: flag },
    {
      loadName: safeName,
      quirks: listOf(text),
      tipLength: size,
      tipOverlap: length,
      magneticModuleEngageHeight: length,
      isDeckSlotCompatible: flag,
    },
    (given) => [
      given.isTiprack === true && "tipLength",
      given.isMagneticModuleCompatible === true && "magneticModuleEngageHeight",
    ],
  ),
  dimensions: fields({ xDimension: size, yDimension: size, zDimension: size }),
};

const OPTIONAL = { brand, version: number(1, 1e9, "integer"), namespace: safeName, loadNamePostfix: listOf(text) };

export const regularOptionFindings = (options: unknown): Finding[] =>
  fields({ ...REQUIRED, ...GRID }, { ...OPTIONAL, group })(options, []);

export function irregularOptionFindings(options: unknown): Finding[] {
  const lists = Object.entries({ ...GRID, gridStart }).map(([key, check]): [string, Check] => [key, listOf(check)]);
  const findings = fields({ ...REQUIRED, ...Object.fromEntries(lists) }, { ...OPTIONAL, group: listOf(group) })(
    options,
    [],
  );
  if (findings.length > 0) return findings;
  const given = options as IrregularLabwareOptions;
  const grids = given.grid.length;
  if (grids === 0) return [{ code: "schema", path: ["grid"], message: "must list at least one grid" }];
  return (["offset", "spacing", "well", "gridStart", "group"] as const)
    .filter((key) => (given[key]?.length ?? grids) !== grids)
    .map((key) => ({
      code: "schema",
      path: [key],
      message: `must have one entry for each grid: ${grids}, not ${given[key]?.length}`,
    }));
}
