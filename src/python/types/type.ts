import {
  asStr,
  claimsClass,
  classGetAttribute,
  classSetAttribute,
  createClass,
  defineClassMethods,
  defineMethods,
  defineProperties,
  defineStaticMethods,
  derivesFrom,
  instantiate,
  None,
  noAttributeError,
  objectType,
  PyDict,
  PyList,
  PyTuple,
  PyType,
  resolutionOrder,
  str,
  typeError,
  typeToCreate,
  typeType,
  unwrap,
  type Value,
  variadic,
  variadicMethod,
} from "../core/index.ts";
import { unionMethods } from "./generic-alias.ts";
import { MappingProxy } from "./mapping-proxy.ts";
import { fullName } from "./object.ts";

function reorder(type: PyType): void {
  type.mro = resolutionOrder(type);
  for (const subclass of type.subclasses) reorder(subclass);
}

function changeBases(type: PyType, value: Value | undefined): void {
  const bases = value instanceof PyTuple ? value.items : [];
  if (bases.length === 0 || !bases.every((base) => base instanceof PyType))
    throw typeError("__bases__ must be a non-empty tuple of classes");
  if (bases.some((base) => base.isSubclassOf(type))) throw typeError("a __bases__ item causes an inheritance cycle");
  if (bases.some((base) => base.isFinal || !type.nativeBase.isSubclassOf(base.nativeBase)))
    throw typeError("__bases__ assignment: object layout differs");
  resolutionOrder(Object.assign(new PyType(type.name, []), { bases: [...bases] }));
  for (const base of type.bases) base.subclasses.splice(base.subclasses.indexOf(type), 1);
  type.bases = [...bases];
  for (const base of bases) base.subclasses.push(type);
  reorder(type);
  type.changed();
}

/** An attribute that each class has for itself and does not inherit. */
const ownMember = (
  name: string,
  fallback: Value,
): [(type: PyType) => Value, (type: PyType, value: Value | undefined) => void] => [
  (type) =>
    type.isBuiltin && typeof type.members.get(name) !== "string" ? fallback : (type.members.get(name) ?? fallback),
  (type, value = fallback) => {
    type.members.set(name, value);
    type.changed();
  },
];

defineStaticMethods(typeType, {
  "__new__(metaclass, name, bases, namespace, **kwargs)": variadic((args, kwargs) => {
    const metaclass = typeToCreate(typeType, args[0]);
    if (args.length !== 4) throw typeError("type() takes 1 or 3 arguments");
    const [bases, namespace] = [unwrap(args[2]), unwrap(args[3])];
    if (!(bases instanceof PyTuple && namespace instanceof PyDict))
      throw typeError("type() takes a name, a tuple of bases and a dict");
    return createClass(metaclass, asStr(args[1], "type.__new__() argument 1"), bases.items, namespace, kwargs);
  }),
});

defineClassMethods(typeType, { "__prepare__(*args, **kwargs)": variadicMethod(() => new PyDict()) });

function setMember(self: PyType, name: Value, value: Value | undefined): Value {
  classSetAttribute(self, asStr(name, "attribute name"), value);
  return None;
}

defineMethods<PyType>(typeType, {
  ...unionMethods,
  "__init__(*args, **kwargs)": variadicMethod(() => None),
  "__call__(*args, **kwargs)": variadicMethod(instantiate),
  "__repr__()": (self) => `<class '${fullName(self)}'>`,
  "__getattribute__(name, /)": (self, name) => {
    const found = classGetAttribute(self, asStr(name, "attribute name"));
    if (found === undefined) throw noAttributeError(self, str(name));
    return found;
  },
  "__setattr__(name, value, /)": setMember,
  "__delattr__(name, /)": (self, name) => setMember(self, name, undefined),
  "__instancecheck__(instance, /)": (self, instance) => claimsClass(instance, self),
  "__subclasscheck__(subclass, /)": (self, subclass) => derivesFrom(subclass, self),
  "__subclasses__()": (self) => new PyList([...self.subclasses]),
  "mro()": (self) => new PyList(resolutionOrder(self)),
});

defineProperties<PyType>(typeType, {
  __name__: [
    (self) => self.name,
    (self, name = None) => {
      self.name = asStr(name, "__name__");
    },
  ],
  __qualname__: [
    (self) => self.qualifiedName,
    (self, name = None) => {
      self.qualifiedName = asStr(name, "__qualname__");
    },
  ],
  __module__: ownMember("__module__", "builtins"),
  __doc__: ownMember("__doc__", None),
  __bases__: [(self) => new PyTuple([...self.bases]), changeBases],
  __base__: (self) =>
    self === objectType ? None : (self.bases.find((base) => base.nativeBase === self.nativeBase) ?? self.bases[0]),
  __mro__: (self) => new PyTuple(self.mro),
  __dict__: (self) => new MappingProxy(() => PyDict.from(self.members)),
});
