// `list[int]` and `int | None`.
import {
  asStr,
  builtinType,
  call,
  checkInstance,
  checkSubclass,
  defineClassMethods,
  defineConstructor,
  defineMethods,
  defineProperties,
  Ellipsis,
  equals,
  fullHash,
  getAttribute,
  isSameOrEqual,
  type MethodTable,
  None,
  NotImplemented,
  PyObject,
  PyTuple,
  PyType,
  repr,
  typeError,
  typeOf,
  type Value,
  variadicMethod,
} from "../core/index.ts";
import { fullName } from "./object.ts";

class GenericAlias extends PyObject {
  readonly args: PyTuple;

  constructor(
    readonly origin: Value,
    args: Value,
  ) {
    super();
    this.args = args instanceof PyTuple ? args : new PyTuple([args]);
  }
}

class Union extends PyObject {
  constructor(readonly args: PyTuple) {
    super();
  }
}

export const genericAliasType = builtinType("types.GenericAlias", GenericAlias);
export const unionType = builtinType("types.UnionType", Union);

function typeText(value: Value): string {
  if (value === Ellipsis) return "...";
  if (value === typeOf(None)) return "None";
  return value instanceof PyType ? fullName(value) : repr(value);
}

function alternativesOf(value: Value): readonly Value[] | undefined {
  if (value instanceof Union) return value.args.items;
  if (value === None) return [typeOf(None)];
  return value instanceof PyType || value instanceof GenericAlias ? [value] : undefined;
}

function unite(a: Value, b: Value): Value {
  const [left, right] = [alternativesOf(a), alternativesOf(b)];
  if (!left || !right) return NotImplemented;
  const all = [...left, ...right.filter((item) => !left.some((known) => isSameOrEqual(known, item)))];
  return all.length === 1 ? all[0] : new Union(new PyTuple(all));
}

export const unionMethods: MethodTable<Value> = {
  "__or__(other, /)": unite,
  "__ror__(other, /)": (self, other) => unite(other, self),
};

/** Lets a built-in type be subscripted in annotations. */
export function defineGeneric(type: PyType): void {
  defineClassMethods(type, { "__class_getitem__(item, /)": (self, item) => new GenericAlias(self, item) });
}

defineConstructor(genericAliasType, "GenericAlias(origin, args, /)", (origin, args) => new GenericAlias(origin, args));
defineProperties<GenericAlias>(genericAliasType, { __origin__: (self) => self.origin, __args__: (self) => self.args });
defineMethods<GenericAlias>(genericAliasType, {
  ...unionMethods,
  "__repr__()": ({ origin, args }) => `${typeText(origin)}[${args.items.map(typeText).join(", ") || "()"}]`,
  "__eq__(other, /)": (self, other) =>
    other instanceof GenericAlias ? self.origin === other.origin && equals(self.args, other.args) : NotImplemented,
  "__hash__()": (self) => fullHash(new PyTuple([self.origin, self.args])),
  "__call__(*args, **kwargs)": variadicMethod((self, args, kwargs) => call(self.origin, args, kwargs)),
  "__getitem__(item, /)": (self, item) => new GenericAlias(self.origin, item),
  "__getattr__(name, /)": (self, name) => getAttribute(self.origin, asStr(name, "attribute name")),
  "__mro_entries__(bases, /)": (self) => new PyTuple([self.origin]),
  "__instancecheck__(instance, /)": () => {
    throw typeError("isinstance() argument 2 cannot be a parameterized generic");
  },
});

defineProperties<Union>(unionType, { __args__: (self) => self.args });
defineMethods<Union>(unionType, {
  ...unionMethods,
  "__repr__()": (self) => self.args.items.map(typeText).join(" | "),
  "__eq__(other, /)": ({ args: { items } }, other) => {
    if (!(other instanceof Union)) return NotImplemented;
    return (
      items.length === other.args.items.length &&
      items.every((item) => other.args.items.some((known) => isSameOrEqual(known, item)))
    );
  },
  "__hash__()": (self) => self.args.items.length,
  "__instancecheck__(instance, /)": (self, instance) => checkInstance(instance, self.args),
  "__subclasscheck__(subclass, /)": (self, subclass) => checkSubclass(subclass, self.args),
});
