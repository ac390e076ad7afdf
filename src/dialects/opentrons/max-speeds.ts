// `protocol.max_speeds`: a cap on the speed of each of the gantry's axes, up to API level 2.13.
import {
  builtinType,
  callMethod,
  defineMethods,
  floatValue,
  getItem,
  iteratorOf,
  None,
  PyDict,
  PyFloat,
  PyObject,
  pyError,
  repr,
  str,
  typeError,
  updateDict,
  type Value,
  withHint,
} from "../../python/core/index.ts";
import { action, defineApi } from "./define-api.ts";
import { contextType, type Robot } from "./robot.ts";

/** Z is the left mount's height and A the right one's. */
const AXES = new Map([...["X", "Y", "Z", "A"].map((axis) => [axis, axis] as const), ["Z_L", "Z"], ["Z_R", "A"]]);

export class MaxSpeeds extends PyObject {
  readonly byAxis = new PyDict();

  constructor(private readonly robot: Robot) {
    super();
  }

  /** In mm/s. */
  of(axis: "X" | "Y" | "Z" | "A"): number {
    const speed = this.byAxis.get(axis);
    return speed instanceof PyFloat ? speed.value : Infinity;
  }

  set(key: Value, value: Value): void {
    const axis = axisNamed(key);
    if (value === None) {
      this.remove(axis);
      return;
    }
    const speed = floatValue(value) ?? (typeof value === "string" ? Number(value) : Number.NaN);
    if (!(speed > 0)) throw typeError(`an axis's top speed must be a number of mm/s above 0, not ${repr(value)}`);
    this.byAxis.set(axis, new PyFloat(speed));
    this.robot.noteSlowedBy("max_speeds");
  }

  remove(axis: string): void {
    if (this.byAxis.delete(axis) === undefined)
      throw withHint(pyError("KeyError", axis), () => " has no top speed that could be removed");
  }
}

/** Empty if there is no such axis. */
const axisIfAny = (key: Value): string => AXES.get(str(key).toUpperCase()) ?? "";

function axisNamed(key: Value): string {
  const axis = axisIfAny(key);
  if (axis) return axis;
  throw withHint(pyError("KeyError", key), () => " is not an axis of the gantry, which has X, Y, Z and A");
}

const asTheDictDoes =
  (method: string) =>
  (self: MaxSpeeds): Value =>
    callMethod(self.byAxis, method);

defineMethods<MaxSpeeds>(builtinType("opentrons.protocols.api_support.util.AxisMaxSpeeds", MaxSpeeds), {
  "__getitem__(axis, /)": (self, axis) => getItem(self.byAxis, axisNamed(axis)),
  "__setitem__(axis, speed, /)": action((self, axis, speed) => self.set(axis, speed)),
  "__delitem__(axis, /)": action((self, axis) => self.remove(axisNamed(axis))),
  "__contains__(axis, /)": (self, axis) => self.byAxis.has(axisIfAny(axis)),
  "__iter__()": (self) => iteratorOf(callMethod(self.byAxis, "copy")),
  "get(axis, default?)": (self, axis, usual = None) => self.byAxis.get(axisIfAny(axis)) ?? usual,
  "pop(axis, default?)": (self, axis, ...usual) => callMethod(self.byAxis, "pop", [axisNamed(axis), ...usual]),
  "update(speeds)": action((self, speeds) => updateDict(self, speeds)),
  "keys()": (self) => callMethod(callMethod(self.byAxis, "copy"), "keys"),
  "items()": (self) => callMethod(callMethod(self.byAxis, "copy"), "items"),
  "values()": asTheDictDoes("values"),
  "copy()": asTheDictDoes("copy"),
  "clear()": asTheDictDoes("clear"),
  "__len__()": asTheDictDoes("__len__"),
  "__repr__()": asTheDictDoes("__repr__"),
});

defineApi<Robot>(contextType, {}, { max_speeds: (robot) => robot.part(MaxSpeeds) });
