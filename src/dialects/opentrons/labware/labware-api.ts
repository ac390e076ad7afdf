// What protocols can ask of labware. Its tips are in pipettes/.
import type { Json } from "../../../lab/records.ts";
import {
  chargeCopy,
  getItem,
  intValue,
  type MethodTable,
  None,
  PyDict,
  PyFloat,
  PyList,
  pyError,
  str,
  takeKeywords,
  typeError,
  typeName,
  unwrap,
  type Value,
  variadicMethod,
  withHint,
} from "../../../python/core/index.ts";
import { fromJson } from "../../json.ts";
import { numberOf } from "../arguments.ts";
import { action, apiType, defineApi } from "../define-api.ts";
import { refusal } from "../errors.ts";
import { asPoint, Point } from "../point.ts";
import { versionOf } from "../version.ts";
import { definitionFrom, definitionNamed } from "./definitions.ts";
import { Labware } from "./labware.ts";
import { loadLabware } from "./load.ts";
import type { Well } from "./well.ts";

/** Labware and wells of older protocols report this level, and have all that it has. */
export const LOWEST_LABWARE_LEVEL = 13;
const OFFSET_UNITS = { x: "mm", y: "mm", z: "mm" };

type Lines = Map<string, Well[]>;
const grids = new Map<Labware, { rows: Lines; columns: Lines }>();

/** Wells are grouped by the letters and the digits of their names. */
function gridOf(labware: Labware): { rows: Lines; columns: Lines } {
  let grid = grids.get(labware);
  if (grid) return grid;
  grid = { rows: new Map(), columns: new Map() };
  const add = (lines: Lines, name: string, well: Well) => lines.get(name)?.push(well) ?? lines.set(name, [well]);
  for (const well of labware.wells) {
    const digits = well.name.search(/\d/);
    add(grid.rows, well.name.slice(0, digits), well);
    add(grid.columns, well.name.slice(digits), well);
  }
  grids.set(labware, grid);
  return grid;
}

function listOf(wells: readonly Well[]): PyList {
  chargeCopy(wells.length);
  return new PyList(wells.slice());
}

function wellNamed(labware: Labware, key: Value): Well {
  const name = unwrap(key);
  const well = typeof name === "string" ? labware.wellNamed(name) : undefined;
  if (well) return well;
  const names = labware.wells.map((one) => one.name);
  const range = names.length > 0 ? `, whose wells run from ${names[0]} to ${names.at(-1)}` : ", which has no wells";
  const tidy =
    typeof name === "string"
      ? name
          .trim()
          .toUpperCase()
          .replace(/(?<=^[A-Z]+)0+/, "")
      : "";
  const hint = (): string =>
    typeof name === "number"
      ? ` is not a well's name; for a well by number, use wells()[${name}]`
      : ` is not in ${labware.title}${range}${names.includes(tidy) ? `. Did you mean '${tidy}'?` : ""}`;
  throw withHint(pyError("KeyError", key), hint);
}

/** `wells`, `rows` and `columns`: all of them, or those with the given indexes or names. */
const selecting = (method: string, all: (self: Labware) => PyList, named: (self: Labware, name: Value) => Value) =>
  variadicMethod<Labware>((self, args, kwargs) => {
    takeKeywords(method, kwargs);
    if (args.length === 0) return all(self);
    if (args.every((key) => typeof unwrap(key) === "string")) return new PyList(args.map((key) => named(self, key)));
    if (args.some((key) => intValue(key) === undefined))
      throw typeError(`${method}() takes either names or indexes, such as ${method}(0, 1)`);
    const list = all(self);
    return new PyList(args.map((key) => getItem(list, key)));
  });

function lineMethods(kind: "rows" | "columns"): MethodTable<Labware> {
  const byName = (self: Labware): PyDict =>
    PyDict.from([...gridOf(self)[kind]].map(([name, wells]) => [name, listOf(wells)]));
  const all = (self: Labware): PyList => new PyList([...gridOf(self)[kind].values()].map(listOf));
  return {
    [`${kind}(keys)`]: selecting(kind, all, (self, name) => getItem(byName(self), name)),
    [`${kind}_by_name()`]: byName,
    [`${kind}_by_index()`]: byName,
  };
}

function wellsByName({ wells }: Labware): PyDict {
  chargeCopy(wells.length);
  const dict = new PyDict();
  for (const well of wells) dict.set(well.name, well);
  return dict;
}

function setOffset(self: Labware, { x, y, z }: Point): void {
  if (!self.slot || self.slot.isStaging)
    throw refusal("LabwareNotOnDeckError", `${self.title} must be in a deck slot to be given an offset`);
  self.setOffset({ x, y, z });
  self.robot.perform("set_offset", { x, y, z }, 0, { labware: [self], units: OFFSET_UNITS });
}

const tipLengths = new Map<Labware, Value>();

function tipLength(self: Labware): Value {
  if (!self.isTipRack) throw pyError("KeyError", `${self.title} is not a tip rack, so it has no tip length`);
  return tipLengths.get(self) ?? fromJson(self.parameters.tipLength ?? null);
}

/** For a notebook, which draws the labware that has these wells. */
export const pictured = (pieces: readonly Labware[]): PyList =>
  new PyList(pieces.flatMap(({ onBench }) => onBench.wells[0]?.vessel ?? []));

export const labwareType = apiType("Labware", Labware);
defineApi<Labware>(
  labwareType,
  {
    "__getitem__(key, /)": wellNamed,
    "__repr__()": (self) => (self.robot.usesEngine ? self.label || self.definition.displayName : self.logName),
    "well(idx)": (self, key) => {
      if (typeof unwrap(key) === "string") return wellNamed(self, key);
      if (intValue(key) === undefined) throw typeError(`well() takes a name or an index, not ${typeName(key)}`);
      return getItem(listOf(self.wells), key);
    },
    "wells(keys)": selecting("wells", (self) => listOf(self.wells), wellNamed),
    "__copy__()": (self) => self,
    "__deepcopy__(memo)": (self) => self,
    "_pictured()": (self) => pictured([self]),
    "wells_by_name()": wellsByName,
    "wells_by_index()": wellsByName,
    ...lineMethods("rows"),
    ...lineMethods("columns"),
    "load_labware(name, label?, namespace?, version?)": (self, name, label, namespace, version) =>
      loadLabware(self.robot, definitionNamed(self.robot, name, namespace, version), self, label),
    "load_labware_from_definition(definition, label?)": (self, definition, label) =>
      loadLabware(self.robot, definitionFrom(self.robot, definition), self, label),
    "set_calibration(delta)": action((self, delta) => setOffset(self, asPoint(delta, "delta"))),
    "set_offset(x, y, z)": action((self, x, y, z) =>
      setOffset(self, new Point(numberOf(x, "x"), numberOf(y, "y"), numberOf(z, "z"))),
    ),
  },
  {
    api_version: ({ robot }) => versionOf(Math.max(robot.level, LOWEST_LABWARE_LEVEL)),
    uri: (self) => self.uri,
    parent: (self) => self.seat.asParent,
    child: (self) => self.child ?? None,
    name: [
      (self) => self.name,
      (self, name) => {
        self.name = str(name);
      },
    ],
    load_name: (self) => self.definition.loadName,
    parameters: (self) => fromJson(self.parameters as unknown as Json),
    quirks: (self) => new PyList([...self.definition.quirks]),
    magdeck_engage_height: (self) =>
      self.parameters.isMagneticModuleCompatible ? fromJson(self.parameters.magneticModuleEngageHeight ?? null) : None,
    calibrated_offset: ({ origin }) => new Point(origin.x, origin.y, origin.z),
    highest_z: (self) => new PyFloat(self.highestZ),
    is_tiprack: (self) => self.isTipRack,
    is_adapter: (self) => self.isAdapter,
    tip_length: [tipLength, (self, length) => tipLengths.set(self, length)],
    separate_calibration: () => false,
  },
);
