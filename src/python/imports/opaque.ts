// Stand-ins for a vendor's package that only builds parameter objects (`--opaque`).
import { Halt } from "../../common/limits.ts";
import {
  builtinType,
  comparisonMethods,
  defineMethods,
  type Kwargs,
  NotImplemented,
  noAttributeError,
  OPERATORS,
  PyObject,
  repr,
  str,
  type Value,
  variadicMethod,
} from "../core/index.ts";

/** A module, class or constant of the package; which of those is unknown. */
export class OpaqueName extends PyObject {
  private readonly members = new Map<string, OpaqueName>();

  constructor(readonly dottedName: string) {
    super();
  }

  member(name: string): OpaqueName {
    const member = this.members.get(name) ?? new OpaqueName(`${this.dottedName}.${name}`);
    this.members.set(name, member);
    return member;
  }
}

/** The result of calling one. */
export class OpaqueRecord extends PyObject {
  constructor(
    readonly dottedName: string,
    readonly args: readonly Value[],
    readonly kwargs: Kwargs,
  ) {
    super();
  }
}

type Opaque = OpaqueName | OpaqueRecord;

// No Python exception: a protocol that caught it would go on differently from how it does with the real package.
function refuse(self: Opaque, use: string): never {
  throw new Halt(
    "unsupported",
    `${self.dottedName} is from an opaque package, so it can be passed to a device but not ${use}`,
  );
}

const nameType = builtinType("opaque_name", OpaqueName);
const recordType = builtinType("opaque_record", OpaqueRecord);
const isSpecial = (name: Value): boolean => str(name).startsWith("__");

for (const type of [nameType, recordType]) {
  defineMethods<Opaque>(type, {
    ...comparisonMethods<Opaque>((self, other) =>
      self === other || typeof other === "object" ? NotImplemented : refuse(self, "compared"),
    ),
    ...Object.fromEntries(
      Object.values(OPERATORS).flatMap(({ method, reflected }) =>
        [method, reflected].map((name) => [`${name}(other)`, (self: Opaque) => refuse(self, "used in a calculation")]),
      ),
    ),
    "__bool__()": (self) => refuse(self, "tested"),
    "__iter__()": (self) => refuse(self, "looped over"),
    "__getitem__(key)": (self) => refuse(self, "indexed"),
    "__setattr__(name, value)": (self) => refuse(self, "changed"),
    "__mro_entries__(bases)": (self) => refuse(self, "used as a base class"),
  });
}

defineMethods<OpaqueName>(nameType, {
  "__getattr__(name)": (self, name) => {
    if (isSpecial(name)) throw noAttributeError(self, str(name));
    return self.member(str(name));
  },
  "__call__(*args, **kwargs)": variadicMethod(
    (self, args, kwargs) => new OpaqueRecord(self.dottedName, args, kwargs ?? new Map()),
  ),
  // Annotations such as `Step | None` must not stop a protocol.
  "__or__(other)": (self) => self,
  "__ror__(other)": (self) => self,
  "__repr__()": (self) => self.dottedName,
});

defineMethods<OpaqueRecord>(recordType, {
  "__getattr__(name)": (self, name) => {
    if (isSpecial(name)) throw noAttributeError(self, str(name));
    return refuse(self, `asked for '${str(name)}'`);
  },
  "__repr__()": ({ dottedName, args, kwargs }) =>
    `${dottedName}(${[...args.map(repr), ...[...kwargs].map(([name, value]) => `${name}=${repr(value)}`)].join(", ")})`,
});
