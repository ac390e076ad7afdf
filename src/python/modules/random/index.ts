import {
  builtinType,
  callMethod,
  defineConstructor,
  defineMethods,
  EMPTY_TUPLE,
  getAttribute,
  None,
  PyTuple,
  typeOf,
  unsupported,
  type Value,
  variadic,
} from "../../core/index.ts";
import { continuousMethods } from "./continuous.ts";
import { discreteMethods } from "./discrete.ts";
import { PyRandom, randomType, STATE_VERSION, seed, stateMethods } from "./generator.ts";

const publicMethods = { ...stateMethods, ...discreteMethods, ...continuousMethods };

/** Seeded already, for the sake of subclasses whose `__init__` leaves that out. */
function newGenerator(): PyRandom {
  const generator = new PyRandom();
  seed(generator);
  return generator;
}

defineConstructor(randomType, "Random(*args)", variadic(newGenerator));
randomType.members.set("VERSION", STATE_VERSION);
defineMethods<PyRandom>(randomType, {
  ...publicMethods,
  "__init__(x?)": (self, value = None) => {
    callMethod(self.owner ?? self, "seed", [value]);
    return None;
  },
  "__getstate__()": (self) => callMethod(self.owner ?? self, "getstate"),
  "__setstate__(state)": (self, state) => callMethod(self.owner ?? self, "setstate", [state]),
  "__reduce__()": (self) =>
    new PyTuple([typeOf(self.owner ?? self), EMPTY_TUPLE, callMethod(self.owner ?? self, "getstate")]),
});

const systemRandomType = builtinType("random.SystemRandom", undefined, { base: randomType });
defineConstructor(systemRandomType, "SystemRandom(x?)", () => {
  throw unsupported("random.SystemRandom, because a run must be repeatable; use random.Random");
});

export default (): Record<string, Value> => {
  const shared = newGenerator();
  const names = Object.keys(publicMethods).map((declaration) => declaration.slice(0, declaration.indexOf("(")));
  return {
    Random: randomType,
    SystemRandom: systemRandomType,
    ...Object.fromEntries(names.map((name) => [name, getAttribute(shared, name)])),
  };
};
