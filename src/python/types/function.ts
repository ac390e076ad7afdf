// Functions, bound methods, built-in functions and modules.
import { docstringOf } from "../../syntax/imports.ts";
import {
  asStr,
  attributeNames,
  bindDescriptor,
  builtinFunctionType,
  type Cell,
  call,
  cellType,
  defineConstructor,
  defineMethods,
  defineProperties,
  equals,
  functionType,
  getAttribute,
  identityOf,
  instanceDict,
  isCallable,
  type MethodTable,
  methodType,
  moduleType,
  None,
  NotImplemented,
  noAttributeError,
  type PyBuiltin,
  PyDict,
  type PyFunction,
  PyList,
  PyMethod,
  PyModule,
  PyTuple,
  PyType,
  repr,
  str,
  typeError,
  typeOf,
  type Value,
  valueError,
  variadic,
  variadicMethod,
} from "../core/index.ts";
import { addressOf } from "./object.ts";

const callable: MethodTable<Value> = { "__call__(*args, **kwargs)": variadicMethod(call) };

export const descriptorMethods: MethodTable<Value> = {
  "__get__(instance, owner?, /)": (self, instance, owner?: Value) => {
    if (instance === None && !(owner instanceof PyType)) throw typeError("__get__(None, None) is invalid");
    return bindDescriptor(
      self,
      instance === None ? undefined : instance,
      owner instanceof PyType ? owner : typeOf(instance),
    );
  },
};

type Accessors = [(fn: PyFunction) => Value, (fn: PyFunction, value: Value | undefined) => void];

/** An attribute that starts as what the code says, and can be replaced. */
function overridable(name: string, initial: (fn: PyFunction) => Value, isText = false): Accessors {
  const set = (fn: PyFunction, value: Value): Value => {
    fn.overrides ??= new Map();
    fn.overrides.set(name, value);
    return value;
  };
  return [
    (fn) => fn.overrides?.get(name) ?? set(fn, initial(fn)),
    (fn, value = None) => set(fn, isText ? asStr(value, name) : value),
  ];
}

defineProperties<PyFunction>(functionType, {
  __name__: overridable("__name__", ({ code }) => code.name, true),
  __qualname__: overridable("__qualname__", ({ code }) => code.qualifiedName, true),
  __module__: overridable("__module__", ({ code }) => code.unit.globals.get("__name__") ?? None),
  __doc__: overridable(
    "__doc__",
    ({ code: { scope } }) => (scope.node.kind === "FunctionDef" ? docstringOf(scope.node.body) : undefined) ?? None,
  ),
  __annotations__: overridable("__annotations__", () => new PyDict()),
  __globals__: ({ code }) => code.unit.globals,
  __closure__: ({ closure }) => (closure.length > 0 ? new PyTuple(closure) : None),
  __defaults__: [
    ({ defaults }) => (defaults.length > 0 ? new PyTuple(defaults) : None),
    (fn, value = None) => {
      if (value !== None && !(value instanceof PyTuple)) throw typeError("__defaults__ must be set to a tuple object");
      fn.defaults = value instanceof PyTuple ? value.items : [];
    },
  ],
  __kwdefaults__: [
    ({ keywordDefaults }) => keywordDefaults ?? None,
    (fn, value = None) => {
      if (value !== None && !(value instanceof PyDict)) throw typeError("__kwdefaults__ must be set to a dict object");
      fn.keywordDefaults = value instanceof PyDict ? value : undefined;
    },
  ],
});
functionType.members.set("__dict__", instanceDict);
defineMethods<PyFunction>(functionType, {
  ...callable,
  ...descriptorMethods,
  "__repr__()": (self) => `<function ${str(getAttribute(self, "__qualname__"))} at ${addressOf(self)}>`,
});

defineConstructor(methodType, "method(function, instance, /)", (fn, instance) => {
  if (!isCallable(fn)) throw typeError("first argument must be callable");
  return new PyMethod(fn, instance);
});
defineProperties<PyMethod>(methodType, {
  __func__: ({ fn }) => fn,
  __self__: ({ self }) => self,
  __doc__: ({ fn }) => getAttribute(fn, "__doc__"),
});
defineMethods<PyMethod>(methodType, {
  ...callable,
  "__getattr__(name, /)": ({ fn }, name) => getAttribute(fn, str(name)),
  "__eq__(other, /)": ({ fn, self }, other) =>
    other instanceof PyMethod ? self === other.self && equals(fn, other.fn) : NotImplemented,
  "__hash__()": ({ fn }) => (typeof fn === "object" ? identityOf(fn) : 0),
  "__repr__()": (method) => `<bound method ${str(getAttribute(method.fn, "__qualname__"))} of ${repr(method.self)}>`,
});

defineProperties<PyBuiltin>(builtinFunctionType, {
  __name__: ({ name }) => name,
  __qualname__: ({ name, selfType }) => (selfType ? `${selfType.name}.${name}` : name),
  __module__: () => "builtins",
});
defineMethods<PyBuiltin>(builtinFunctionType, {
  ...callable,
  ...descriptorMethods,
  "__repr__()": ({ name, selfType }) =>
    selfType ? `<method '${name}' of '${selfType.name}' objects>` : `<built-in function ${name}>`,
});

defineProperties<Cell>(cellType, {
  cell_contents: ({ value }) => {
    if (value === undefined) throw valueError("Cell is empty");
    return value;
  },
});

defineConstructor(
  moduleType,
  "module(*args)",
  variadic(() => new PyModule("?")),
);
moduleType.members.set("__dict__", instanceDict);
defineMethods<PyModule>(moduleType, {
  "__init__(name, doc?)": (self, name, doc = None) => {
    self.name = asStr(name, "module() argument 'name'");
    self.define({ __name__: name, __doc__: doc });
    if (self.owner) instanceDict.set(self.owner, self.dict);
    return None;
  },
  "__repr__()": (self) => `<module '${self.name}'>`,
  "__dir__()": (self) => new PyList(attributeNames(self).filter((name) => self.dict.has(name))),
  "__getattr__(name, /)": (self, name) => {
    const fallback = self.dict.get("__getattr__");
    if (fallback === undefined) throw noAttributeError(self, str(name));
    return call(fallback, [name]);
  },
});
