import type { Vector } from "../../lab/geometry/definition.ts";
import {
  builtinType,
  defineConstructor,
  defineMethods,
  defineProperties,
  NotImplemented,
  PyDict,
  PyFloat,
  PyInstance,
  type PyObject,
  PyTuple,
  repr,
  tupleType,
  typeError,
  typeName,
  type Value,
} from "../../python/core/index.ts";
import { numberOf, resolved } from "./arguments.ts";
import { publish } from "./define-api.ts";

const AXES = ["x", "y", "z"] as const;

const pointType = builtinType("opentrons.types.Point", undefined, { base: tupleType });

/** To Python it is a tuple. That is made only when it is asked for, since most points never leave the dialect. */
export class Point extends PyInstance implements Vector {
  constructor(
    readonly x: number,
    readonly y: number,
    readonly z: number,
    /** A bit for each of x, y and z that is an int, which shows when the point is printed. */
    readonly ints = 0,
  ) {
    super(pointType);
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

Object.defineProperty(Point.prototype, "payload", {
  get(this: Point): PyTuple {
    return Object.assign(new PyTuple(this.items), { owner: this });
  },
});

const isClose = (a: number, b: number): boolean =>
  a === b || Math.abs(a - b) <= Math.max(1e-5 * Math.max(Math.abs(a), Math.abs(b)), 1e-8);

function pointFrom(...given: (Value | undefined)[]): Point {
  const values = AXES.map((_, at) => (given[at] === undefined ? undefined : resolved(given[at])));
  const [x, y, z] = values.map((value, at) => (value === undefined ? 0 : numberOf(value, `a Point's ${AXES[at]}`)));
  const ints = values.reduce<number>((bits, value, at) => (typeof value === "number" ? bits | (1 << at) : bits), 0);
  return new Point(x, y, z, ints);
}

export function asPoint(value: Value, role: string): Point {
  if (value instanceof Point) return value;
  throw typeError(`${role} must be a Point, such as Point(x=0, y=0, z=5), not ${typeName(value)}`);
}

function scaled({ x, y, z, ints }: Point, factor: Value): Value {
  const by = typeof factor === "number" ? factor : factor instanceof PyFloat ? factor.value : undefined;
  return by === undefined ? NotImplemented : new Point(x * by, y * by, z * by, typeof factor === "number" ? ints : 0);
}

pointType.members.set("_fields", new PyTuple(AXES));
defineConstructor(pointType, "Point(x?, y?, z?)", pointFrom);
/** A built-in method is given the tuple. */
const ofPoint =
  (method: (self: Point, ...args: Value[]) => Value) =>
  (self: PyObject, ...args: Value[]): Value =>
    method((self.owner ?? self) as Point, ...args);

defineMethods<PyObject>(pointType, {
  "__eq__(other, /)": ofPoint((self, other) => other instanceof Point && self.isCloseTo(other)),
  "__add__(other, /)": ofPoint((self, other) => (other instanceof Point ? self.plus(other) : NotImplemented)),
  "__sub__(other, /)": ofPoint((self, other) => (other instanceof Point ? self.plus(other, -1) : NotImplemented)),
  "__mul__(other, /)": ofPoint(scaled),
  "__rmul__(other, /)": ofPoint(scaled),
  "__abs__()": ofPoint(({ x, y, z, ints }) => new Point(Math.abs(x), Math.abs(y), Math.abs(z), ints)),
  "__str__()": ofPoint((self) => self.text),
  "__repr__()": ofPoint((self) => `Point(${self.items.map((item, at) => `${AXES[at]}=${repr(item)}`).join(", ")})`),
  "__copy__()": ofPoint((self) => self),
  "__deepcopy__(memo)": ofPoint((self) => self),
  "_asdict()": ofPoint((self) => PyDict.from(self.items.map((item, at) => [AXES[at], item]))),
  "_replace(*, x?, y?, z?)": ofPoint((self, ...changes) =>
    pointFrom(...self.items.map((item, at) => changes[at] ?? item)),
  ),
  "magnitude_to(other)": ofPoint((self, other) => {
    const { x, y, z } = self.plus(asPoint(other, "other"), -1);
    return new PyFloat(Math.sqrt(x * x + y * y + z * z));
  }),
});
defineProperties<PyTuple>(pointType, {
  x: (self) => self.items[0],
  y: (self) => self.items[1],
  z: (self) => self.items[2],
});

publish({ Point: pointType });
