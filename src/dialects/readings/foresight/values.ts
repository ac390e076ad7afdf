// What the probe knows of a value. It works on the run's real objects, with two stand-ins for what it cannot know.
import {
  builtinType,
  None,
  PyBytes,
  PyDict,
  PyFloat,
  PyList,
  PyObject,
  PyRange,
  PySlice,
  PyTuple,
  tick,
  typeOf,
  type Value,
} from "../../../python/core/index.ts";
import { PyUnit, Quantity } from "../../quantity.ts";
import { Measured, Reading } from "../reading.ts";

export const probe = { isRunning: false };

/** Ends the probe. `reason` completes a sentence that begins with a line of the protocol. */
export class GiveUp {
  constructor(readonly reason: string) {}
}

export const NOT_FOLLOWED = "cannot be followed ahead of the run";

export function giveUp(reason = NOT_FOLLOWED): never {
  throw new GiveUp(reason);
}

/** Data that depends on a reading, as any other `Reading` here does. It is not None, and holds no object of the run. */
export const UNKNOWN: Value = new Measured(0, "");

class Anything extends PyObject {}
builtinType("anything", Anything);
/** It may be any object at all, so it can be passed on but not used. */
export const ANYTHING: Value = new Anything();

/** The items of an iterator or a view, worked out early. So it must be used where it is made, and never kept. */
export class Items extends PyObject {
  constructor(readonly items: readonly Value[]) {
    super();
  }
}
builtinType("items", Items);

export const isUnknown = (value: Value): boolean =>
  (value instanceof Quantity ? value.amount : value) instanceof Reading;

/** Data that cannot change, and that `UNKNOWN` may stand for. */
export const isScalar = (value: Value): boolean =>
  typeof value !== "object" ||
  value instanceof PyFloat ||
  value instanceof Reading ||
  value instanceof Quantity ||
  value instanceof PyBytes;

export function partsOf(value: Value): readonly Value[] | undefined {
  if (value instanceof PyList || value instanceof PyTuple || value instanceof Items) return value.items;
  if (value instanceof PySlice) return [value.start, value.stop, value.step];
  return value instanceof PyDict ? [...value.map.keys(), ...value.map.values()] : undefined;
}

const DEEPEST = 8;

/** Whether `test` holds for anything in the values that is no container itself. */
export function holdsAny(values: readonly Value[], test: (value: Value) => boolean, depth = 0): boolean {
  if (depth > DEEPEST) giveUp();
  return values.some((value) => {
    tick();
    const parts = partsOf(value);
    return parts ? holdsAny(parts, test, depth + 1) : test(value);
  });
}

export const isData = (value: Value): boolean =>
  isScalar(value) ||
  value === None ||
  value instanceof PyUnit ||
  value instanceof PyRange ||
  (typeOf(value).isBuiltin && typeOf(value).name === "timedelta");

export const areData = (values: readonly Value[]): boolean => !holdsAny(values, (value) => !isData(value));
