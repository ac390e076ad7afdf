import {
  builtinType,
  callMethod,
  callSpecial,
  compare,
  comparisonMethods,
  defineConstructor,
  defineMethods,
  isMapping,
  type MethodTable,
  NotImplemented,
  PyObject,
  repr,
  typeError,
  typeName,
  type Value,
  variadicMethod,
} from "../core/index.ts";

/** A read-only view of a mapping, such as a class's `__dict__`. */
export class MappingProxy extends PyObject {
  constructor(readonly mapping: () => Value) {
    super();
  }
}

export const mappingProxyType = builtinType("mappingproxy", MappingProxy);

defineConstructor(mappingProxyType, "mappingproxy(mapping)", (mapping) => {
  if (!isMapping(mapping)) throw typeError(`mappingproxy() argument must be a mapping, not ${typeName(mapping)}`);
  return new MappingProxy(() => mapping);
});

const forwarded: MethodTable<MappingProxy> = {};
for (const name of ["get", "keys", "values", "items", "copy"]) {
  forwarded[`${name}(*args)`] = variadicMethod((self, args, kwargs) => callMethod(self.mapping(), name, args, kwargs));
}
for (const name of ["__getitem__", "__contains__", "__iter__", "__reversed__", "__len__", "__or__", "__ror__"]) {
  forwarded[`${name}(*args)`] = variadicMethod(
    (self, args) => callSpecial(self.mapping(), name, ...args) ?? NotImplemented,
  );
}

defineMethods<MappingProxy>(mappingProxyType, {
  ...forwarded,
  ...comparisonMethods<MappingProxy>((self, other, comparison) => compare(comparison, self.mapping(), other)),
  "__repr__()": (self) => `mappingproxy(${repr(self.mapping())})`,
});
