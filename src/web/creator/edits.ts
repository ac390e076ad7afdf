// The form's changes to the options. Each leaves no field behind that the change has made wrong.
import { isObject, type JsonPath } from "../../lab/definitions/problems.ts";
import { type Options, valueAt, withValue } from "./draft.ts";

/** The options that have one entry for each grid. */
const GRID_LISTS = ["offset", "grid", "spacing", "well", "gridStart", "group"];

const NEEDED_BY = new Map([
  ["isTiprack", ["tipLength", "tipOverlap"]],
  ["isMagneticModuleCompatible", ["magneticModuleEngageHeight"]],
]);

function reshaped(well: unknown, shape: unknown): Options {
  const { diameter, xDimension, yDimension, ...rest } = isObject(well) ? well : ({} as Options);
  const width = diameter ?? xDimension;
  return shape === "circular"
    ? { ...rest, shape, diameter: width }
    : { ...rest, shape, xDimension: width, yDimension: yDimension ?? width };
}

function withLists(options: Options, change: (list: unknown[], key: string) => unknown[]): Options {
  const changed = GRID_LISTS.flatMap((key) => (Array.isArray(options[key]) ? [[key, change(options[key], key)]] : []));
  return { ...options, ...Object.fromEntries(changed) };
}

export function withField(options: Options, path: JsonPath, value: unknown): Options {
  const [parent, key] = [path.slice(0, -1), String(path.at(-1))];
  if (key === "shape") return withValue(options, parent, reshaped(valueAt(options, parent), value)) as Options;
  let next = withValue(options, path, value) as Options;
  if (value === false)
    for (const unneeded of NEEDED_BY.get(key) ?? [])
      next = withValue(next, [...parent, unneeded], undefined) as Options;
  if (path[0] === "brand" && Object.values(next.brand as Options).every((part) => part === undefined))
    return { ...next, brand: undefined };
  // If one grid has a group, all must.
  const { grid, group } = next;
  if (path[0] === "group" && Array.isArray(grid) && Array.isArray(group))
    return { ...next, group: grid.map((_, index) => group[index] ?? { metadata: {} }) };
  return next;
}

/** The new grid is one well like the last grid's, where that grid's next column would be. */
export function withGridAdded(options: Options): Options {
  const last = (options.grid as unknown[]).length - 1;
  const number = (list: string, key: string): number => Number(valueAt(options, [list, last, key])) || 0;
  const columns = number("grid", "column");
  const x = Number((number("offset", "x") + columns * number("spacing", "column")).toFixed(2));
  const colStart = String(number("gridStart", "colStart") + columns * number("gridStart", "colStride") || 1);
  const changes: Record<string, Options> = { grid: { row: 1, column: 1 }, offset: { x }, gridStart: { colStart } };
  return withLists(options, (list, key) => [...list, { ...(isObject(list[last]) && list[last]), ...changes[key] }]);
}

export const withGridRemoved = (options: Options, index: number): Options =>
  withLists(options, (list) => list.toSpliced(index, 1));
