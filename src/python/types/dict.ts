import {
  call,
  callSpecial,
  charge,
  comparisonMethods,
  defineClassMethods,
  defineConstructor,
  defineMethods,
  dictType,
  forEachItem,
  isEquality,
  isSameOrEqual,
  None,
  NotImplemented,
  nested,
  PyDict,
  PyTuple,
  pyError,
  repr,
  setItem,
  showOnce,
  typeError,
  unwrap,
  updateDict,
  type Value,
  variadic,
  variadicMethod,
  withHint,
} from "../core/index.ts";
import { DictView, ITEMS, KEYS, VALUES } from "./dict-views.ts";
import { joinTexts } from "./sequence.ts";
import { missingKeyHint } from "./table-hints.ts";

function haveSameEntries(a: PyDict, b: PyDict): boolean {
  if (a.size !== b.size) return false;
  charge(a.size);
  return nested(() => {
    for (const [key, value] of a.map) {
      const other = b.get(key);
      if (other === undefined || !isSameOrEqual(value, other)) return false;
    }
    return true;
  });
}

function merged(left: Value, right: Value): Value {
  const [first, second] = [unwrap(left), unwrap(right)];
  if (!(first instanceof PyDict && second instanceof PyDict)) return NotImplemented;
  const result = first.copy();
  updateDict(result, right);
  return result;
}

function present(dict: PyDict, value: Value | undefined, key: Value): Value {
  if (value === undefined) throw withHint(pyError("KeyError", key), () => missingKeyHint(dict, key));
  return value;
}

const update = variadicMethod<PyDict>((self, args, kwargs) => {
  if (args.length > 1) throw typeError(`dict expected at most 1 argument, got ${args.length}`);
  if (args.length > 0) updateDict(self, args[0]);
  for (const [name, value] of kwargs ?? []) self.set(name, value);
  return None;
});

defineConstructor(
  dictType,
  "dict(*args, **kwargs)",
  variadic(() => new PyDict()),
);
dictType.members.set("__hash__", None);

defineMethods<PyDict>(dictType, {
  ...comparisonMethods<PyDict>((self, operand, comparison) => {
    const other = unwrap(operand);
    return other instanceof PyDict && isEquality(comparison)
      ? haveSameEntries(self, other) === (comparison.symbol === "==")
      : NotImplemented;
  }),
  "__init__(source?, /, **kwargs)": update,
  "update(source?, /, **kwargs)": update,
  "__len__()": (self) => self.size,
  "__contains__(key, /)": (self, key) => self.has(key),
  "__getitem__(key, /)": (self, key) =>
    self.get(key) ?? present(self, callSpecial(self.owner ?? self, "__missing__", key), key),
  "__setitem__(key, value, /)": (self, key, value) => {
    self.set(key, value);
    return None;
  },
  "__delitem__(key, /)": (self, key) => {
    present(self, self.delete(key), key);
    return None;
  },
  "__iter__()": (self) => KEYS.iterate(self),
  "__reversed__()": (self) => KEYS.iterateBackwards(self),
  "__repr__()": (self) =>
    showOnce(self, "{...}", () => `{${joinTexts(self.map, ([key, value]) => `${repr(key)}: ${repr(value)}`)}}`),
  "__or__(other, /)": merged,
  "__ror__(other, /)": (self, other) => merged(other, self),
  "__ior__(other, /)": (self, other) => {
    updateDict(self, other);
    return self;
  },
  "get(key, default?, /)": (self, key, fallback = None) => self.get(key) ?? fallback,
  "setdefault(key, default?, /)": (self, key, fallback = None) => self.setDefault(key, fallback),
  "pop(key, default?, /)": (self, key, fallback?: Value) => present(self, self.delete(key) ?? fallback, key),
  "popitem()": (self) => {
    const entry = self.popLast();
    return present(self, entry && new PyTuple(entry), "popitem(): dictionary is empty");
  },
  "clear()": (self) => {
    self.clear();
    return None;
  },
  "copy()": (self) => self.copy(),
  "keys()": (self) => new DictView(KEYS, self),
  "values()": (self) => new DictView(VALUES, self),
  "items()": (self) => new DictView(ITEMS, self),
});

defineClassMethods(dictType, {
  "fromkeys(iterable, value?, /)": (type, keys, value = None) => {
    const dict = call(type);
    forEachItem(keys, (key) => setItem(dict, key, value));
    return dict;
  },
});
