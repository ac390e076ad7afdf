// `list[int]` and `int | None`.
import {
  asStr,
  binaryOperation,
  builtinType,
  call,
  charge,
  checkInstance,
  checkSubclass,
  defineClassMethods,
  defineConstructor,
  defineMethods,
  defineProperties,
  Ellipsis,
  equals,
  frozensetType,
  fullHash,
  getAttribute,
  isSameOrEqual,
  type MethodTable,
  None,
  NotImplemented,
  nested,
  OPERATORS,
  PyBuiltin,
  PyFunction,
  PyList,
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
import { noneAsType, parametersOf, subscriptItems, substitute } from "./type-parameters.ts";

export class GenericAlias extends PyObject {
  readonly args: PyTuple;

  constructor(
    readonly origin: Value,
    args: Value,
  ) {
    super();
    this.args = new PyTuple(subscriptItems(args));
  }
}

export class Union extends PyObject {
  constructor(readonly args: PyTuple) {
    super();
  }
}

export const genericAliasType = builtinType("types.GenericAlias", GenericAlias, { subclassable: true });
export const unionType = builtinType("types.UnionType", Union);

export function typeText(value: Value): string {
  if (value === Ellipsis) return "...";
  if (value instanceof PyFunction || value instanceof PyBuiltin) return String(getAttribute(value, "__name__"));
  if (value instanceof PyList) return nested(() => `[${value.items.map(typeText).join(", ")}]`);
  return value instanceof PyType ? fullName(value) : nested(() => repr(value));
}

export function withoutRepeats(items: readonly Value[], isSame = isSameOrEqual): Value[] {
  const kept: Value[] = [];
  for (const item of items) {
    charge(kept.length);
    if (!kept.some((known) => isSame(known, item))) kept.push(item);
  }
  return kept;
}

/** For comparing and hashing the alternatives of a union, whose order does not count. */
export const unordered = (items: readonly Value[]): Value => call(frozensetType, [new PyTuple(items)]);

function alternativesOf(value: Value): readonly Value[] | undefined {
  if (value instanceof Union) return value.args.items;
  return value === None || value instanceof PyType || value instanceof GenericAlias ? [noneAsType(value)] : undefined;
}

function unite(a: Value, b: Value): Value {
  const [left, right] = [alternativesOf(a), alternativesOf(b)];
  if (!left || !right) return NotImplemented;
  const all = withoutRepeats([...left, ...right]);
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
defineProperties<GenericAlias>(genericAliasType, {
  __origin__: (self) => self.origin,
  __args__: (self) => self.args,
  __parameters__: (self) => new PyTuple(parametersOf(self.args.items)),
});
defineMethods<GenericAlias>(genericAliasType, {
  ...unionMethods,
  "__repr__()": ({ origin, args }) => `${typeText(origin)}[${args.items.map(typeText).join(", ") || "()"}]`,
  "__eq__(other, /)": (self, other) =>
    other instanceof GenericAlias ? self.origin === other.origin && equals(self.args, other.args) : NotImplemented,
  "__hash__()": (self) => fullHash(new PyTuple([self.origin, self.args])),
  "__call__(*args, **kwargs)": variadicMethod((self, args, kwargs) => call(self.origin, args, kwargs)),
  "__getitem__(item, /)": (self, item) =>
    new GenericAlias(self.origin, new PyTuple(substitute(self, self.args.items, subscriptItems(item)))),
  "__getattr__(name, /)": (self, name) => getAttribute(self.origin, asStr(name, "attribute name")),
  "__mro_entries__(bases, /)": (self) => new PyTuple([self.origin]),
  "__instancecheck__(instance, /)": () => {
    throw typeError("isinstance() argument 2 cannot be a parameterized generic");
  },
  "__subclasscheck__(subclass, /)": () => {
    throw typeError("issubclass() argument 2 cannot be a parameterized generic");
  },
});

defineProperties<Union>(unionType, {
  __args__: (self) => self.args,
  __parameters__: (self) => new PyTuple(parametersOf(self.args.items)),
});
defineMethods<Union>(unionType, {
  ...unionMethods,
  "__repr__()": (self) => self.args.items.map((item) => (item === typeOf(None) ? "None" : typeText(item))).join(" | "),
  "__eq__(other, /)": (self, other) =>
    other instanceof Union ? equals(unordered(self.args.items), unordered(other.args.items)) : NotImplemented,
  "__hash__()": (self) => fullHash(unordered(self.args.items)),
  "__getitem__(item, /)": (self, item) =>
    substitute(self, self.args.items, subscriptItems(item)).reduce((a, b) => binaryOperation(OPERATORS["|"], a, b)),
  "__instancecheck__(instance, /)": (self, instance) => checkInstance(instance, self.args),
  "__subclasscheck__(subclass, /)": (self, subclass) => checkSubclass(subclass, self.args),
});
