// How the API's classes are given to Python: as any native class is, but with the gates of the table of levels.
import {
  builtinType,
  defineMethods,
  defineProperties,
  iteratorOf,
  type MethodTable,
  None,
  PyDict,
  PyList,
  PyObject,
  type PyType,
  pyError,
  repr,
  str,
  typeType,
  type Value,
  valueError,
  variadicMethod,
} from "../../python/core/index.ts";
import { API_LEVELS, type Feature } from "./api-levels.ts";
import type { Robot } from "./robot.ts";

/** What protocols can import, by name. import-paths.json says from where. */
export const importable = new Map<string, Value>();

export function publish(names: Record<string, Value>): void {
  for (const name in names) importable.set(name, names[name]);
}

/** A class that protocols can import, and whose objects take attributes of the protocol's own. */
export function apiType(name: string, holder?: { prototype: PyObject }, base?: PyType): PyType {
  const type = builtinType(`opentrons.protocol_api.${name}`, holder, { base, hasDict: true, subclassable: true });
  importable.set(name, type);
  return type;
}

type Getter<Self> = (self: Self) => Value;
type Properties<Self> = Record<string, Getter<Self> | [Getter<Self>, (self: Self, value: Value) => void]>;

function gated<Self extends { robot: Robot }, Rest extends unknown[], Result>(
  key: string,
  run: (self: Self, ...rest: Rest) => Result,
): (self: Self, ...rest: Rest) => Result {
  if (!Object.hasOwn(API_LEVELS, key)) return run;
  return (self, ...rest) => {
    self.robot.require(key as Feature);
    return run(self, ...rest);
  };
}

/** A member that the table of levels lists as "Type.member" is refused at the levels that lack it. */
export function defineApi<Self extends PyObject & { robot: Robot }>(
  type: PyType,
  methods: MethodTable<Self>,
  properties: Properties<Self> = {},
): void {
  for (const declaration in methods) {
    const [method, key] = [methods[declaration], `${type.name}.${declaration.slice(0, declaration.indexOf("("))}`];
    methods[declaration] = typeof method === "function" ? gated(key, method) : variadicMethod(gated(key, method.run));
  }
  defineMethods(type, methods);
  for (const name in properties) {
    const [accessors, key] = [properties[name], `${type.name}.${name}`];
    if (!Array.isArray(accessors)) {
      defineProperties<Self>(type, { [name]: gated(key, accessors) });
      continue;
    }
    const set = gated(key, gated(`${key} =`, accessors[1]));
    const setOrDelete = (self: Self, value: Value | undefined): void => {
      if (value === undefined) throw pyError("AttributeError", `${key} cannot be deleted`);
      set(self, value);
    };
    defineProperties<Self>(type, { [name]: [gated(key, accessors[0]), setOrDelete] });
  }
}

/** For a method that only acts. */
export const action =
  <Self>(run: (self: Self, ...args: Value[]) => unknown) =>
  (self: Self, ...args: Value[]): Value => {
    run(self, ...args);
    return None;
  };

export class EnumMember extends PyObject {
  constructor(
    cls: PyType,
    readonly name: string,
    readonly value: Value,
  ) {
    super();
    this.cls = cls;
  }
}

/** An enumeration that protocols can import, without the cost of loading the `enum` module. */
export function apiEnum<Name extends string>(
  title: string,
  values: Record<Name, Value>,
  shown = (member: EnumMember): string => `${title}.${member.name}`,
): Record<Name, EnumMember> {
  const metaclass = builtinType("EnumType", undefined, { base: typeType });
  const type = Object.assign(builtinType(`opentrons.types.${title}`), { cls: metaclass });
  const entries = Object.entries<Value>(values).map(([name, value]): [string, EnumMember] => [
    name,
    new EnumMember(type, name, value),
  ]);
  const byName = new Map(entries);
  for (const [name, member] of entries) type.members.set(name, member);
  type.members.set("__members__", PyDict.from(entries));
  defineMethods<EnumMember>(type, {
    "__repr__()": (self) => `<${title}.${self.name}: ${repr(self.value)}>`,
    "__str__()": shown,
  });
  defineProperties<EnumMember>(type, { name: (self) => self.name, value: (self) => self.value });
  defineMethods<PyType>(metaclass, {
    "__iter__()": () => iteratorOf(new PyList([...byName.values()])),
    "__len__()": () => byName.size,
    "__getitem__(name, /)": (_, name) => {
      const member = byName.get(str(name));
      if (!member) throw pyError("KeyError", name);
      return member;
    },
    "__call__(value, /)": (_, value) => {
      const member = [...byName.values()].find((one) => one === value || one.value === value);
      if (!member) throw valueError(`${repr(value)} is not a valid ${title}`);
      return member;
    },
  });
  importable.set(title, type);
  return Object.fromEntries(entries) as Record<Name, EnumMember>;
}
