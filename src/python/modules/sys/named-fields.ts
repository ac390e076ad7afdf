import {
  builtinType,
  defineMethods,
  defineProperties,
  PyInstance,
  PyTuple,
  repr,
  tupleType,
  type Value,
} from "../../core/index.ts";

/** The one value of a tuple type whose items have names, such as `sys.version_info`. */
export function namedFields(dottedName: string, fields: Record<string, Value>): Value {
  const type = builtinType(dottedName, undefined, { base: tupleType });
  const entries = Object.entries(fields);
  defineProperties(type, Object.fromEntries(entries.map(([name, value]) => [name, () => value])));
  defineMethods(type, {
    "__repr__()": () => `${dottedName}(${entries.map(([name, value]) => `${name}=${repr(value)}`).join(", ")})`,
  });
  return Object.assign(new PyInstance(type), { payload: new PyTuple(Object.values(fields)) });
}
