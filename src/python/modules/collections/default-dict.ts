import {
  builtinType,
  call,
  callMember,
  callMethod,
  defineConstructor,
  defineMethods,
  defineProperties,
  dictType,
  isCallable,
  isInstance,
  iteratorOf,
  None,
  NotImplemented,
  PyDict,
  pyError,
  repr,
  setItem,
  showOnce,
  typeError,
  typeName,
  typeOf,
  unwrap,
  updateDict,
  type Value,
  variadic,
  variadicMethod,
} from "../../core/index.ts";
import { outer, recipeFor } from "./rebuilding.ts";

/** It reads and stores exactly as a dict does, so the fast paths for a dict hold for it too. */
class DefaultDict extends PyDict {
  factory: Value = None;
}

export const defaultDictType = builtinType("collections.defaultdict", DefaultDict, {
  base: dictType,
  subclassable: true,
});

const asDict = (name: string): Value => dictType.lookup(name) ?? None;

const likeSelf = (self: DefaultDict, contents: Value): Value => call(typeOf(outer(self)), [self.factory, contents]);

const copyOf = (self: DefaultDict): Value => likeSelf(self, outer(self));

function merged(self: DefaultDict, left: Value, right: Value): Value {
  if (!isInstance(left, dictType) || !isInstance(right, dictType)) return NotImplemented;
  const result = likeSelf(self, left);
  const dict = unwrap(result);
  if (dict instanceof PyDict) updateDict(dict, right);
  return result;
}

function showFactory({ factory }: DefaultDict): string {
  return typeof factory === "object" ? showOnce(factory, "...", () => repr(factory)) : repr(factory);
}

defineConstructor(
  defaultDictType,
  "defaultdict(*args, **kwargs)",
  variadic(() => new DefaultDict()),
);
defineProperties<DefaultDict>(defaultDictType, {
  default_factory: [
    (self) => self.factory,
    (self, factory = None) => {
      self.factory = factory;
    },
  ],
});
defineMethods<DefaultDict>(defaultDictType, {
  "__init__(default_factory?, /, *args, **kwargs)": variadicMethod((self, [factory = None, ...args], kwargs) => {
    if (factory !== None && !isCallable(factory)) throw typeError("first argument must be callable or None");
    self.factory = factory;
    return callMember(asDict("__init__"), self, args, kwargs);
  }),
  "__missing__(key, /)": (self, key) => {
    if (self.factory === None) throw pyError("KeyError", key);
    const value = call(self.factory);
    setItem(outer(self), key, value);
    return value;
  },
  "__repr__()": (self) => `${typeName(outer(self))}(${showFactory(self)}, ${callMember(asDict("__repr__"), self)})`,
  "__or__(other, /)": (self, other) => merged(self, outer(self), other),
  "__ror__(other, /)": (self, other) => merged(self, other, outer(self)),
  "__reduce__()": (self) =>
    recipeFor(self, self.factory === None ? [] : [self.factory], None, iteratorOf(callMethod(outer(self), "items"))),
  "__copy__()": copyOf,
  "copy()": copyOf,
});
