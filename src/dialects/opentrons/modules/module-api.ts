// What a protocol can do with any module.
import {
  builtinType,
  defineMethods,
  defineProperties,
  None,
  noAttributeError,
  PyFloat,
  repr,
  typeName,
  type Value,
} from "../../../python/core/index.ts";
import { defineApi } from "../define-api.ts";
import { definitionFrom, definitionNamed, type Found } from "../labware/definitions.ts";
import type { Labware } from "../labware/labware.ts";
import { loadAdapter, loadLabware, withAdapter } from "../labware/load.ts";
import { Location } from "../location.ts";
import { Point } from "../point.ts";
import { versionOf } from "../version.ts";
import { KINDS } from "./models.ts";
import { type Module, ModuleGeometry, moduleType } from "./module.ts";
import { Thermocycler } from "./thermocycler.ts";

const COLUMNS_OUT_OF_REACH = 2;

function withinReach(module: Module, found: Found): Found {
  if (!(module instanceof Thermocycler && module.isSemi)) return found;
  const lost = found.definition.columns.slice(0, COLUMNS_OUT_OF_REACH).flat().length;
  const columns = found.definition.columns.slice(COLUMNS_OUT_OF_REACH).map((column) => column.map((at) => at - lost));
  return { ...found, definition: { ...found.definition, columns, wells: found.definition.wells.slice(lost) } };
}

function loadByName(module: Module, ...[name, label, namespace, version, adapter]: Value[]): Labware {
  const { robot } = module;
  const seat = withAdapter(robot, module, adapter, namespace);
  return loadLabware(robot, withinReach(module, definitionNamed(robot, name, namespace, version)), seat, label);
}

defineApi<Module>(
  moduleType,
  {
    "load_labware(name, label?, namespace?, version?, adapter?)": loadByName,
    "load_labware_by_name(name, label?, namespace?, version?)": loadByName,
    "load_labware_from_definition(definition, label?)": (self, definition, label) =>
      loadLabware(self.robot, withinReach(self, definitionFrom(self.robot, definition)), self, label),
    "load_adapter(name, namespace?, version?)": (self, name, namespace, version) =>
      loadAdapter(self.robot, definitionNamed(self.robot, name, namespace, version), self),
    "load_adapter_from_definition(definition)": (self, definition) =>
      loadAdapter(self.robot, definitionFrom(self.robot, definition), self),
    "__repr__()": (self) =>
      `${typeName(self)} at ${self.model.displayName} on ${self.slot.name} lw ${repr(self.child ?? None)}`,
  },
  {
    api_version: (self) => versionOf(self.robot.level),
    model: (self) => self.model.id,
    type: (self) => KINDS[self.kind].type,
    labware: (self) => self.child ?? None,
    parent: (self) => self.slot.name,
    geometry: (self) => self.asParent,
    serial_number: (self) => {
      const { serialNumber } = KINDS[self.kind];
      if (!serialNumber) throw noAttributeError(self, "serial_number");
      return serialNumber;
    },
  },
);

const geometryType = builtinType("ModuleGeometry", ModuleGeometry, { hasDict: true });
geometryType.members.set("_is_module", true);

function seatOffset({ module }: ModuleGeometry): Point {
  const { x, y, z } = module.seatOffset;
  return new Point(x, y, z);
}

defineMethods<ModuleGeometry>(geometryType, { "__repr__()": ({ module }) => module.logName });
defineProperties<ModuleGeometry>(geometryType, {
  parent: ({ module }) => module.slot.name,
  labware: ({ module }) => module.child ?? None,
  display_name: ({ module }) => module.model.displayName,
  load_name: ({ module }) => module.model.id,
  model: ({ module }) => module.model.id,
  module_type: ({ module }) => KINDS[module.kind].type,
  highest_z: ({ module }) => new PyFloat(module.highestZ),
  labware_offset: seatOffset,
  location: (self) => {
    const { x, y, z } = self.module.slot.origin;
    return new Location(seatOffset(self).plus(new Point(x, y, z)), self);
  },
});
