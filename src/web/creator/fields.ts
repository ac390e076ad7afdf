// The form's fields. The rarer options have none, and are typed as JSON.
import type { JsonPath } from "../../lab/definitions/problems.ts";
import { BOTTOM_SHAPES, CATEGORIES, FORMATS, VOLUME_UNITS } from "../../lab/geometry/definition.ts";

export interface Field {
  readonly label: string;
  /** In irregular labware, a grid's index follows the first step. */
  readonly path: JsonPath;
  readonly type: "text" | "number" | "flag" | readonly string[];
  /** What an optional field means when it is left empty. */
  readonly usual?: string;
  /** It is shown only while its neighbour of this name has this value. */
  readonly when?: readonly [key: string, value: unknown];
}

const field = (label: string, path: string, type: Field["type"] = "number", rest?: Partial<Field>): Field => ({
  label,
  path: path.split("."),
  type,
  ...rest,
});

export const IDENTITY = [
  field("Name", "metadata.displayName", "text"),
  field("Category", "metadata.displayCategory", CATEGORIES),
  field("Brand", "brand.brand", "text", { usual: "generic" }),
  field("Load name", "parameters.loadName", "text", { usual: "automatic" }),
  field("Volumes in", "metadata.displayVolumeUnits", VOLUME_UNITS, { usual: "default" }),
  field("Format", "parameters.format", FORMATS),
  field("Holds tips", "parameters.isTiprack", "flag"),
  field("Fits the magnet", "parameters.isMagneticModuleCompatible", "flag"),
  field("Tip length, mm", "parameters.tipLength", "number", { when: ["isTiprack", true] }),
  field("Magnet height, mm", "parameters.magneticModuleEngageHeight", "number", {
    when: ["isMagneticModuleCompatible", true],
  }),
];

export const BODY = [
  field("Length (x), mm", "dimensions.xDimension"),
  field("Width (y), mm", "dimensions.yDimension"),
  field("Height (z), mm", "dimensions.zDimension"),
];

export const GRID = [
  field("Rows", "grid.row"),
  field("Columns", "grid.column"),
  field("Row spacing, mm", "spacing.row"),
  field("Column spacing, mm", "spacing.column"),
  field("Left to first centre, mm", "offset.x"),
  field("Back to first centre, mm", "offset.y"),
  field("Deck to well top, mm", "offset.z"),
  field("Well depth, mm", "well.depth"),
  field("Well shape", "well.shape", ["circular", "rectangular"]),
  field("Diameter, mm", "well.diameter", "number", { when: ["shape", "circular"] }),
  field("Well length (x), mm", "well.xDimension", "number", { when: ["shape", "rectangular"] }),
  field("Well width (y), mm", "well.yDimension", "number", { when: ["shape", "rectangular"] }),
  field("Well volume, µL", "well.totalLiquidVolume"),
  field("Well bottom", "group.metadata.wellBottomShape", BOTTOM_SHAPES, { usual: "not given" }),
];

export const GRID_NAMES = [
  field("First row", "gridStart.rowStart", "text"),
  field("First column", "gridStart.colStart", "text"),
  field("Row names step by", "gridStart.rowStride"),
  field("Column names step by", "gridStart.colStride"),
];
