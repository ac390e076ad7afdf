// What protocols can ask of a well.
import {
  builtinType,
  defineConstructor,
  defineMethods,
  defineProperties,
  fullHash,
  None,
  NotImplemented,
  PyObject,
  typeError,
  type Value,
  variadic,
  variadicMethod,
} from "../../../python/core/index.ts";
import { fromJson } from "../../json.ts";
import { numberOf } from "../arguments.ts";
import { apiType, defineApi } from "../define-api.ts";
import { Location } from "../location.ts";
import { Point } from "../point.ts";
import { versionOf } from "../version.ts";
import { LOWEST_LABWARE_LEVEL } from "./labware-api.ts";
import { asWell, Well } from "./well.ts";

function fromCentre(self: Well, x: Value, y: Value, z: Value): Point {
  const { xSize, ySize, depth } = self.definition;
  const shift = new Point(
    (numberOf(x, "x") * xSize) / 2,
    (numberOf(y, "y") * ySize) / 2,
    (numberOf(z, "z") * depth) / 2,
  );
  return self.center().point.plus(shift);
}

const height = (z: Value | undefined): number => (z === undefined ? 0 : numberOf(z, "z"));
const ifShaped = (self: Well, shape: string, size: number): Value =>
  self.definition.shape === shape ? fromJson(size) : None;

const SIZES = {
  diameter: (self: Well) => ifShaped(self, "circular", self.definition.xSize),
  length: (self: Well) => ifShaped(self, "rectangular", self.definition.xSize),
  width: (self: Well) => ifShaped(self, "rectangular", self.definition.ySize),
  depth: (self: Well) => fromJson(self.definition.depth),
  max_volume: (self: Well) => fromJson(self.definition.capacity),
};

/** Stands for the vendor's inner objects, `well._core` and `well.geometry`, which protocols pass on and measure. */
class WellInside extends PyObject {
  constructor(readonly well: Well) {
    super();
  }
}

const insideType = builtinType("opentrons.protocol_api.WellGeometry", WellInside);
for (const [name, size] of Object.entries(SIZES))
  for (const spelling of [name, `_${name}`])
    defineProperties<WellInside>(insideType, { [spelling]: ({ well }) => size(well) });
defineProperties<WellInside>(insideType, { position: ({ well }) => well.top().point, geometry: (self) => self });
defineMethods<WellInside>(insideType, {
  "top(z?)": ({ well }, z) => well.top(height(z)).point,
  "bottom(z?)": ({ well }, z) => well.bottom(height(z)).point,
  "center()": ({ well }) => well.center().point,
});

/** An object of a protocol's subclass, until its `__init__` says which well it is. */
function unattachedWell(): Well {
  const refuse = (): never => {
    throw typeError("a subclass of Well must first call super().__init__(well.parent, well._core, well.api_version)");
  };
  return Object.defineProperty(Object.create(Well.prototype), "labware", { get: refuse, configurable: true });
}

export const wellType = apiType("Well", Well);
defineConstructor(wellType, "Well(parent, core, api_version)", variadic(unattachedWell));
defineApi<Well>(
  wellType,
  {
    "__init__(parent, core, api_version)": variadicMethod((self, args, kwargs) => {
      const core = args[1] ?? kwargs?.get("core");
      if (!(core instanceof WellInside)) throw typeError("Well() takes a well's parent, its _core and an API version");
      Object.defineProperties(self, { labware: { value: core.well.labware }, index: { value: core.well.index } });
      return None;
    }),
    "__repr__()": (self) => self.logName,
    "__eq__(other, /)": (self, other) => {
      const well = asWell(other);
      return well ? self === well || self.top().point.isCloseTo(well.top().point) : NotImplemented;
    },
    "__hash__()": (self) => fullHash(self.top().point),
    "__copy__()": (self) => self.owner ?? self,
    "__deepcopy__(memo)": (self) => self.owner ?? self,
    "top(z?)": (self, z) => self.top(height(z)),
    "bottom(z?)": (self, z) => self.bottom(height(z)),
    "center()": (self) => self.center(),
    "meniscus(z?)": (self, z) => new Location(new Point(0, 0, height(z), 0b011), self.owner ?? self, true),
    "from_center_cartesian(x, y, z)": fromCentre,
    "_from_center_cartesian(x, y, z)": fromCentre,
  },
  {
    ...SIZES,
    api_version: ({ robot }) => versionOf(Math.max(robot.level, LOWEST_LABWARE_LEVEL)),
    parent: (self) => self.labware,
    well_name: (self) => self.name,
    display_name: (self) => self.logName,
    geometry: (self) => new WellInside(self),
    _core: (self) => new WellInside(self),
  },
);
