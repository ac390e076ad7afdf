// Point, Location, and the wrapper that `Location.labware` gives.
import type { Vector } from "../../lab/geometry/definition.ts";
import {
  builtinType,
  defineConstructor,
  defineMethods,
  defineProperties,
  equals,
  fullHash,
  getAttribute,
  getItem,
  iteratorOf,
  None,
  NotImplemented,
  nested,
  PyDict,
  PyFloat,
  PyObject,
  PyTuple,
  repr,
  typeError,
  typeName,
  unwrap,
  type Value,
} from "../../python/core/index.ts";
import { numberOf, resolved } from "./arguments.ts";
import { apiType, publish } from "./define-api.ts";
import { Labware } from "./labware/labware.ts";
import { asWell, Well } from "./labware/well.ts";
import { OFF_DECK } from "./seats.ts";

const AXES = ["x", "y", "z"] as const;

export class Point extends PyObject implements Vector {
  constructor(
    readonly x: number,
    readonly y: number,
    readonly z: number,
    /** A bit for each of x, y and z that is an int, which shows when the point is printed. */
    readonly ints = 0,
  ) {
    super();
  }

  get items(): Value[] {
    return AXES.map((axis, at) => (this.ints & (1 << at) ? this[axis] + 0 : new PyFloat(this[axis])));
  }

  plus(other: Point, sign = 1): Point {
    return new Point(this.x + sign * other.x, this.y + sign * other.y, this.z + sign * other.z, this.ints & other.ints);
  }

  isCloseTo(other: Vector): boolean {
    return isClose(this.x, other.x) && isClose(this.y, other.y) && isClose(this.z, other.z);
  }

  /** As the run log has it. */
  get text(): string {
    return `(${this.items.map(repr).join(", ")})`;
  }
}

const isClose = (a: number, b: number): boolean =>
  a === b || Math.abs(a - b) <= Math.max(1e-5 * Math.max(Math.abs(a), Math.abs(b)), 1e-8);

function pointFrom(...given: (Value | undefined)[]): Point {
  const values = AXES.map((_, at) => (given[at] === undefined ? undefined : resolved(given[at])));
  const [x, y, z] = values.map((value, at) => (value === undefined ? 0 : numberOf(value, `a Point's ${AXES[at]}`)));
  const ints = values.reduce<number>((bits, value, at) => (typeof value === "number" ? bits | (1 << at) : bits), 0);
  return new Point(x, y, z, ints);
}

export function asPoint(value: Value, role: string): Point {
  const point = unwrap(value);
  if (point instanceof Point) return point;
  throw typeError(`${role} must be a Point, such as Point(x=0, y=0, z=5), not ${typeName(value)}`);
}

function scaled({ x, y, z, ints }: Point, factor: Value): Value {
  const by = typeof factor === "number" ? factor : factor instanceof PyFloat ? factor.value : undefined;
  return by === undefined ? NotImplemented : new Point(x * by, y * by, z * by, typeof factor === "number" ? ints : 0);
}

const pointType = builtinType("opentrons.types.Point", Point);
pointType.members.set("_fields", new PyTuple(AXES));
defineConstructor(pointType, "Point(x?, y?, z?)", pointFrom);
defineMethods<Point>(pointType, {
  "__eq__(other, /)": (self, other) => other instanceof Point && self.isCloseTo(other),
  "__hash__()": (self) => fullHash(new PyTuple(self.items)),
  "__add__(other, /)": (self, other) => (other instanceof Point ? self.plus(other) : NotImplemented),
  "__sub__(other, /)": (self, other) => (other instanceof Point ? self.plus(other, -1) : NotImplemented),
  "__mul__(other, /)": scaled,
  "__rmul__(other, /)": scaled,
  "__abs__()": ({ x, y, z, ints }) => new Point(Math.abs(x), Math.abs(y), Math.abs(z), ints),
  "__str__()": (self) => self.text,
  "__repr__()": (self) => `Point(${self.items.map((item, at) => `${AXES[at]}=${repr(item)}`).join(", ")})`,
  "__len__()": () => AXES.length,
  "__iter__()": (self) => iteratorOf(new PyTuple(self.items)),
  "__getitem__(index, /)": (self, index) => getItem(new PyTuple(self.items), index),
  "__copy__()": (self) => self,
  "__deepcopy__(memo)": (self) => self,
  "_asdict()": (self) => PyDict.from(self.items.map((item, at) => [AXES[at], item])),
  "_replace(*, x?, y?, z?)": (self, ...changes) => pointFrom(...self.items.map((item, at) => changes[at] ?? item)),
  "magnitude_to(other)": (self, other) => {
    const { x, y, z } = self.plus(asPoint(other, "other"), -1);
    return new PyFloat(Math.sqrt(x * x + y * y + z * z));
  },
});
defineProperties<Point>(pointType, {
  x: (self) => self.items[0],
  y: (self) => self.items[1],
  z: (self) => self.items[2],
});

export class Location extends PyObject {
  constructor(
    /** On the deck; or, if `isMeniscus`, from the liquid's surface. */
    readonly point: Point,
    /** A Well, a Labware, a module, a slot's name or None. */
    readonly target: Value,
    readonly isMeniscus = false,
  ) {
    super();
  }

  get well(): Well | undefined {
    return asWell(this.target);
  }

  /** The labware that it is on, or in a well of. */
  get labware(): Labware | undefined {
    return this.target instanceof Labware ? this.target : this.well?.labware;
  }

  /** As the run log has it. */
  get text(): string {
    return isEmpty(this.target) ? this.point.text : targetText(this.target);
  }

  isSameAs(other: Value | undefined): boolean {
    if (!(other instanceof Location)) return false;
    return (
      this.point.isCloseTo(other.point) && equals(this.target, other.target) && this.isMeniscus === other.isMeniscus
    );
  }
}

/** Modules, and the objects that stand for their geometry, say so with this member. */
export const isModule = (target: Value): boolean =>
  typeof target === "object" && target.cls.lookup("_is_module") === true;
const hasParent = (target: Value): boolean =>
  unwrap(target) instanceof Well || target instanceof Labware || isModule(target);
const isEmpty = (target: Value): boolean => !hasParent(target) && typeof target !== "string" && target !== OFF_DECK;

function targetText(target: Value): string {
  if (target instanceof Well) return target.logName;
  return typeof target === "string" ? target : isEmpty(target) ? "" : repr(target);
}

class LabwareLike extends PyObject {
  constructor(readonly target: Value) {
    super();
  }
}

const bare = (value: Value): Value => (value instanceof LabwareLike ? value.target : value);
const parentOf = (target: Value): Value => (hasParent(target) ? bare(getAttribute(target, "parent")) : None);

function ancestor(target: Value, isWanted: (one: Value) => boolean): Value {
  return isWanted(target) ? target : hasParent(target) ? nested(() => ancestor(parentOf(target), isWanted)) : None;
}

const labwareIn = (target: Value): Labware | undefined => new Location(new Point(0, 0, 0), target).labware;

const labwareLikeType = apiType("LabwareLike", LabwareLike);
defineConstructor(labwareLikeType, "LabwareLike(labware_like)", (target) => new LabwareLike(bare(target)));
defineMethods<LabwareLike>(labwareLikeType, {
  "__repr__()": ({ target }) => targetText(target),
  "__eq__(other, /)": ({ target }, other) => other instanceof LabwareLike && equals(target, other.target),
  "__hash__()": ({ target }) => fullHash(target),
  "as_well()": ({ target }) => target,
  "as_labware()": ({ target }) => target,
  "as_module()": ({ target }) => target,
  "get_parent_labware_and_well()": ({ target }) =>
    new PyTuple([labwareIn(target) ?? None, unwrap(target) instanceof Well ? target : None]),
  "first_parent()": ({ target }) => ancestor(target, (one) => typeof one === "string"),
  "module_parent()": ({ target }) => ancestor(target, isModule),
  "is_fixed_trash()": ({ target }) => labwareIn(target)?.isFixedTrash ?? false,
  "center_multichannel_on_wells()": ({ target }) =>
    labwareIn(target)?.definition.quirks.includes("centerMultichannelOnWells") ?? false,
});
defineProperties<LabwareLike>(labwareLikeType, {
  object: ({ target }) => target,
  parent: ({ target }) => new LabwareLike(parentOf(target)),
  has_parent: ({ target }) => hasParent(target),
  is_well: ({ target }) => unwrap(target) instanceof Well,
  is_labware: ({ target }) => target instanceof Labware,
  is_slot: ({ target }) => typeof target === "string",
  is_module: ({ target }) => isModule(target),
  is_empty: ({ target }) => isEmpty(target),
});

const locationType = apiType("Location", Location);
defineConstructor(
  locationType,
  "Location(point, labware)",
  (point, labware) => new Location(asPoint(point, "a Location's point"), bare(labware)),
);
defineMethods<Location>(locationType, {
  "move(point)": (self, point) => new Location(self.point.plus(asPoint(point, "the move")), self.target),
  "__iter__()": (self) => iteratorOf(new PyTuple([self.point, new LabwareLike(self.target)])),
  "__eq__(other, /)": (self, other) => self.isSameAs(other),
  "__copy__()": (self) => self,
  "__deepcopy__(memo)": (self) => self,
  "__repr__()": ({ point, target, isMeniscus }) =>
    `Location(point=${repr(point)}, labware=${targetText(target)}, is_meniscus=${repr(isMeniscus)})`,
});
locationType.members.set("__hash__", None);
defineProperties<Location>(locationType, {
  point: (self) => self.point,
  labware: (self) => new LabwareLike(self.target),
  is_meniscus: (self) => self.isMeniscus || None,
});

publish({ Point: pointType });
