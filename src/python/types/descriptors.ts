// property, staticmethod, classmethod and super.
import {
  asStr,
  bindDescriptor,
  builtinType,
  type Cell,
  ClassMethod,
  call,
  classMethodType,
  type Descriptor,
  defineConstructor,
  defineMethods,
  defineProperties,
  findAttribute,
  getAttribute,
  inheritedMember,
  instanceDict,
  isTrue,
  type MethodTable,
  None,
  nativePropertyType,
  noAttributeError,
  Property,
  PyObject,
  PyType,
  plainGetAttribute,
  propertyType,
  pyError,
  repr,
  StaticMethod,
  slotMemberType,
  staticMethodType,
  str,
  thread,
  typeError,
  typeOf,
  type Value,
  variadic,
  variadicMethod,
} from "../core/index.ts";
import { descriptorMethods } from "./function.ts";

const dataDescriptorMethods: MethodTable<Descriptor> = {
  ...descriptorMethods,
  "__set__(instance, value, /)": (self, instance, value) => self.set?.(instance, value) ?? None,
  "__delete__(instance, /)": (self, instance) => self.set?.(instance, undefined) ?? None,
};

const isAbstract = (fn: Value): boolean => isTrue(findAttribute(fn, "__isabstractmethod__") ?? false);

function copyWith(self: Property, change: Partial<Pick<Property, "getter" | "setter" | "deleter">>): Value {
  const { getter, setter, deleter } = { ...self, ...change };
  const hasOwnDoc = self.doc !== (findAttribute(self.getter, "__doc__") ?? None);
  return call(typeOf(self.owner ?? self), [getter, setter, deleter, hasOwnDoc ? self.doc : None]);
}

defineConstructor(
  propertyType,
  "property(*args, **kwargs)",
  variadic(() => new Property()),
);
defineMethods<Property>(propertyType, {
  ...dataDescriptorMethods,
  "__init__(fget?, fset?, fdel?, doc?)": (self, getter = None, setter = None, deleter = None, doc = None) => {
    Object.assign(self, {
      getter,
      setter,
      deleter,
      doc: doc === None ? (findAttribute(getter, "__doc__") ?? None) : doc,
    });
    return None;
  },
  "__set_name__(owner, name, /)": (self, _owner, name) => {
    self.name = str(name);
    return None;
  },
  "getter(fget, /)": (self, getter) => copyWith(self, { getter }),
  "setter(fset, /)": (self, setter) => copyWith(self, { setter }),
  "deleter(fdel, /)": (self, deleter) => copyWith(self, { deleter }),
});
defineProperties<Property>(propertyType, {
  fget: (self) => self.getter,
  fset: (self) => self.setter,
  fdel: (self) => self.deleter,
  __doc__: [
    (self) => self.doc,
    (self, doc = None) => {
      self.doc = doc;
    },
  ],
  __isabstractmethod__: (self) => [self.getter, self.setter, self.deleter].some(isAbstract),
});

for (const type of [nativePropertyType, slotMemberType]) {
  defineMethods(type, dataDescriptorMethods);
  defineProperties<Descriptor & { name: string }>(type, { __name__: (self) => self.name });
}

for (const [type, Wrapper] of [
  [staticMethodType, StaticMethod],
  [classMethodType, ClassMethod],
] as const) {
  defineConstructor(
    type,
    `${type.name}(*args)`,
    variadic(() => new Wrapper(None)),
  );
  type.members.set("__dict__", instanceDict);
  defineMethods<StaticMethod | ClassMethod>(type, {
    ...descriptorMethods,
    "__init__(function, /)": (self, fn) => {
      self.fn = fn;
      return None;
    },
    "__repr__()": (self) => `<${type.name}(${repr(self.fn)})>`,
  });
  defineProperties<StaticMethod | ClassMethod>(type, {
    __func__: (self) => self.fn,
    __wrapped__: (self) => self.fn,
    __name__: (self) => getAttribute(self.fn, "__name__"),
    __isabstractmethod__: (self) => isAbstract(self.fn),
  });
}
defineMethods<StaticMethod>(staticMethodType, {
  "__call__(*args, **kwargs)": variadicMethod((self, args, kwargs) => call(self.fn, args, kwargs)),
});

class Super extends PyObject {
  /** The class whose resolution order is searched, from after `start`. */
  readonly type: PyType;

  constructor(
    readonly start: PyType,
    readonly self: Value,
  ) {
    super();
    const candidates = [self, typeOf(self)];
    const fits = (type: Value | undefined): type is PyType => type instanceof PyType && type.isSubclassOf(start);
    const type = candidates.find(fits) ?? findAttribute(self, "__class__");
    if (!fits(type)) throw typeError("super(type, obj): obj must be an instance or subtype of type");
    this.type = type;
  }
}

export const superType = builtinType("super", Super);

/** `super()` without arguments reads the calling method's class and first argument. */
function superOfCaller(): Super {
  const { frame } = thread;
  if (!frame?.fn.code.parameters?.positional.length) throw pyError("RuntimeError", "super(): no arguments");
  const { scope, parameterNames } = frame.fn.code;
  const self = scope.variables.get(parameterNames[0])?.isCaptured ? (frame.slots[0] as Cell).value : frame.slots[0];
  const start = frame.fn.closure[scope.captures.findIndex(({ name }) => name === "__class__")]?.value;
  if (self === undefined) throw pyError("RuntimeError", "super(): arg[0] deleted");
  if (!(start instanceof PyType)) throw pyError("RuntimeError", "super(): __class__ cell not found");
  return new Super(start, self);
}

defineConstructor(superType, "super(type?, obj?, /)", (start?: Value, self?: Value) => {
  if (start === undefined) return superOfCaller();
  if (!(start instanceof PyType) || self === undefined)
    throw typeError("super() takes a class and an object, or no arguments");
  return new Super(start, self);
});
defineProperties<Super>(superType, {
  __thisclass__: ({ start }) => start,
  __self__: ({ self }) => self,
  __self_class__: ({ type }) => type,
});
defineMethods<Super>(superType, {
  "__getattribute__(name, /)": (proxy, key) => {
    const [{ type, start, self }, name] = [proxy, asStr(key, "attribute name")];
    const member = name === "__class__" ? undefined : inheritedMember(type, start, name);
    const found =
      member === undefined
        ? plainGetAttribute(proxy, name)
        : bindDescriptor(member, self === type ? undefined : self, type);
    if (found === undefined) throw noAttributeError(proxy, name);
    return found;
  },
  "__repr__()": ({ start, type }) => `<super: <class '${start.name}'>, <${type.name} object>>`,
});
