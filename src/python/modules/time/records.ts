// Tuples whose items also have names: `struct_time`, and the result of `isocalendar`.
import {
  asSize,
  createClass,
  defineMethods,
  defineProperties,
  defineStaticMethods,
  itemsOf,
  None,
  PyDict,
  PyInstance,
  PyTuple,
  type PyType,
  pyError,
  repr,
  setOwnAttribute,
  tupleType,
  typeError,
  typeType,
  unwrap,
  type Value,
  wrap,
} from "../../core/index.ts";
import type { Moment } from "./calendar.ts";

export function recordType(module: string, name: string, fields: readonly string[]): PyType {
  const type = createClass(typeType, name, [tupleType], PyDict.from([["__module__", module]]));
  type.isFinal = true;
  defineStaticMethods(type, {
    "__new__(cls, sequence)": (_, sequence) => {
      const items = itemsOf(sequence);
      if (items.length !== fields.length)
        throw typeError(`${module}.${name}() takes a ${fields.length}-sequence (${items.length}-sequence given)`);
      return wrap(type, new PyTuple(items));
    },
  });
  fields.forEach((field, index) => {
    defineProperties<PyTuple>(type, { [field]: ({ items }) => items[index] ?? None });
  });
  defineMethods<Value>(type, {
    "__repr__()": (self) =>
      `${module}.${name}(${itemsOf(self)
        .map((item, index) => `${fields[index]}=${repr(item)}`)
        .join(", ")})`,
  });
  return type;
}

const FIELDS = ["year", "mon", "mday", "hour", "min", "sec", "wday", "yday", "isdst"].map((field) => `tm_${field}`);

export const structTimeType = recordType("time", "struct_time", FIELDS);
structTimeType.members.set("tm_zone", None).set("tm_gmtoff", None);

export function structTime(moment: Moment, isSummer: number, zoneName: Value = None, offset: Value = None): Value {
  const { year, month, day, hour, minute, second, weekday, yearDay } = moment;
  const record = wrap(
    structTimeType,
    new PyTuple([year, month, day, hour, minute, second, weekday, yearDay, isSummer]),
  );
  if (record instanceof PyInstance) {
    setOwnAttribute(record, "tm_zone", zoneName);
    setOwnAttribute(record, "tm_gmtoff", offset);
  }
  return record;
}

export function momentOfTuple(caller: string, value: Value): Moment {
  const tuple = unwrap(value);
  if (!(tuple instanceof PyTuple)) throw typeError("Tuple or struct_time argument required");
  if (tuple.items.length !== FIELDS.length) throw typeError(`${caller}(): illegal time tuple argument`);
  const [year, month, day, hour, minute, second, weekday, yearDay] = tuple.items.map(asField);
  return { year, month, day, hour, minute, second, weekday, yearDay };
}

/** A field of a date or a time, which CPython holds in a C int. */
export function asField(value: Value): number {
  const field = asSize(value);
  if ((field | 0) === field) return field;
  throw pyError("OverflowError", `signed integer is ${field > 0 ? "greater than maximum" : "less than minimum"}`);
}
