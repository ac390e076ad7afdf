import {
  builtinFunctionType,
  builtinType,
  cellType,
  defineMethods,
  dictOf,
  Ellipsis,
  EMPTY_TUPLE,
  equals,
  forEachEntry,
  functionType,
  generatorType,
  instanceDict,
  isInstance,
  methodType,
  moduleType,
  None,
  NotImplemented,
  nativePropertyType,
  objectType,
  type PyInstance,
  PyTuple,
  repr,
  setOwnAttribute,
  showOnce,
  slotMemberType,
  typeError,
  typeName,
  typeOf,
  type Value,
  variadicMethod,
} from "../core/index.ts";
import { withDeferred } from "../imports/deferred.ts";
import { genericAliasType, unionType } from "../types/generic-alias.ts";
import { mappingProxyType } from "../types/mapping-proxy.ts";
import { tracebackType } from "../types/traceback.ts";

const namespaceType = builtinType("types.SimpleNamespace", undefined, { subclassable: true, hasDict: true });
namespaceType.nativeBase = objectType;
namespaceType.members.set("__dict__", instanceDict).set("__hash__", None);

defineMethods<PyInstance>(namespaceType, {
  "__init__(**kwargs)": variadicMethod((self, args, kwargs) => {
    if (args.length > 0) throw typeError("no positional arguments expected");
    for (const [name, value] of kwargs ?? []) setOwnAttribute(self, name, value);
    return None;
  }),
  "__repr__()": (self) => {
    const title = self.cls === namespaceType ? "namespace" : typeName(self);
    return showOnce(self, `${title}(...)`, () => {
      const shown: string[] = [];
      forEachEntry(dictOf(self), (name, value) => {
        if (typeof name === "string" && name) shown.push(`${name}=${repr(value)}`);
      });
      return `${title}(${shown.join(", ")})`;
    });
  },
  "__eq__(other, /)": (self, other) =>
    typeof other === "object" && isInstance(other, namespaceType)
      ? equals(dictOf(self), dictOf(other))
      : NotImplemented,
  "__reduce__()": (self) => new PyTuple([self.cls, EMPTY_TUPLE, dictOf(self)]),
});

export default (): Record<string, Value> =>
  withDeferred(
    "types",
    {
      // Nothing here is of these types, but programs ask whether something is.
      AsyncGeneratorType: builtinType("async_generator"),
      CoroutineType: builtinType("coroutine"),
      BuiltinFunctionType: builtinFunctionType,
      BuiltinMethodType: builtinFunctionType,
      CellType: cellType,
      EllipsisType: typeOf(Ellipsis),
      FunctionType: functionType,
      GeneratorType: generatorType,
      GenericAlias: genericAliasType,
      GetSetDescriptorType: nativePropertyType,
      LambdaType: functionType,
      MappingProxyType: mappingProxyType,
      MemberDescriptorType: slotMemberType,
      MethodType: methodType,
      ModuleType: moduleType,
      NoneType: typeOf(None),
      NotImplementedType: typeOf(NotImplemented),
      SimpleNamespace: namespaceType,
      TracebackType: tracebackType,
      UnionType: unionType,
    },
    { _class_building: "new_class prepare_class resolve_bases", _class_attribute: "DynamicClassAttribute" },
  );
