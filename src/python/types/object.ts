import {
  allocate,
  asStr,
  attributeNames,
  type Comparison,
  callSpecial,
  comparisonMethods,
  defineClassMethods,
  defineConstructor,
  defineMethods,
  defineProperties,
  defineStaticMethods,
  dictOf,
  Ellipsis,
  identityOf,
  inheritsFromObject,
  isTrue,
  None,
  NotImplemented,
  noAttributeError,
  objectType,
  PyInstance,
  PyList,
  PyType,
  plainGetAttribute,
  plainSetAttribute,
  repr,
  str,
  typeError,
  typeName,
  typeOf,
  typeToCreate,
  type Value,
  variadic,
  variadicMethod,
} from "../core/index.ts";

/** `module.Class`, or `Class` alone for a builtin. */
export function fullName(type: PyType): string {
  const module = type.members.get("__module__");
  return typeof module === "string" && module !== "builtins" ? `${module}.${type.qualifiedName}` : type.qualifiedName;
}

/** Stands where CPython shows an address. */
export const addressOf = (value: Value): string =>
  `0x${(typeof value === "object" ? identityOf(value) * 16 : 0).toString(16).padStart(12, "0")}`;

function compareByIdentity(self: Value, other: Value, { symbol }: Comparison): Value {
  if (symbol === "==") return self === other ? true : NotImplemented;
  const isEqual = symbol === "!=" ? (callSpecial(self, "__eq__", other) ?? NotImplemented) : NotImplemented;
  return isEqual === NotImplemented ? isEqual : !isTrue(isEqual);
}

function setChecked(self: Value, name: Value, value: Value | undefined): Value {
  if (self instanceof PyType) throw typeError("can't apply this __setattr__ to a class; use type.__setattr__");
  plainSetAttribute(self, asStr(name, "attribute name"), value);
  return None;
}

function changeClass(self: Value, type: Value | undefined): void {
  if (!(type instanceof PyType)) throw typeError("__class__ must be set to a class");
  const current = typeOf(self);
  if (
    !(self instanceof PyInstance) ||
    type.isBuiltin ||
    current.isBuiltin ||
    type.nativeBase !== current.nativeBase ||
    type.hasDict !== current.hasDict
  ) {
    throw typeError(`__class__ assignment: '${type.name}' object layout differs from '${current.name}'`);
  }
  // Shapes belong to one class each.
  dictOf(self);
  self.cls = type;
}

defineMethods<Value>(objectType, {
  ...comparisonMethods(compareByIdentity),
  "__init__(*args, **kwargs)": variadicMethod((self, args, kwargs) => {
    const type = typeOf(self);
    if ((args.length > 0 || kwargs) && (!inheritsFromObject(type, "__init__") || inheritsFromObject(type, "__new__"))) {
      throw typeError("object.__init__() takes exactly one argument (the instance to initialize)");
    }
    return None;
  }),
  "__repr__()": (self) => `<${fullName(typeOf(self))} object at ${addressOf(self)}>`,
  "__str__()": (self) => repr(self),
  "__format__(spec, /)": (self, spec) => {
    if (asStr(spec, "__format__() argument") !== "")
      throw typeError(`unsupported format string passed to ${typeName(self)}.__format__`);
    return str(self);
  },
  "__hash__()": (self) => (typeof self === "object" ? identityOf(self) : 0),
  "__getattribute__(name, /)": (self, name) => {
    const found = plainGetAttribute(self, asStr(name, "attribute name"));
    if (found === undefined) throw noAttributeError(self, str(name));
    return found;
  },
  "__setattr__(name, value, /)": setChecked,
  "__delattr__(name, /)": (self, name) => setChecked(self, name, undefined),
  "__dir__()": (self) => new PyList(attributeNames(self)),
});

defineStaticMethods(objectType, {
  "__new__(cls, *args, **kwargs)": variadic((args, kwargs) => {
    const type = typeToCreate(objectType, args[0]);
    if ((args.length > 1 || kwargs) && (!inheritsFromObject(type, "__new__") || inheritsFromObject(type, "__init__"))) {
      throw typeError("object.__new__() takes exactly one argument (the type to instantiate)");
    }
    return allocate(type);
  }),
});

defineClassMethods(objectType, {
  "__init_subclass__()": () => None,
  "__subclasshook__(subclass, /)": () => NotImplemented,
});

defineProperties<Value>(objectType, { __class__: [typeOf, changeClass] });
objectType.members.set("__doc__", None);

for (const [name, singleton] of Object.entries({ None, NotImplemented, Ellipsis })) {
  defineConstructor(typeOf(singleton), `${typeName(singleton)}()`, () => singleton);
  defineMethods(typeOf(singleton), { "__repr__()": () => name });
}
defineMethods(typeOf(None), { "__bool__()": () => false, "__hash__()": () => 0xfca86420 });
