// Gives the built-in types their three kinds of formatting.
import {
  asStr,
  bytesType,
  defineMethods,
  floatType,
  getItem,
  intType,
  intValue,
  nativeFunction,
  PyBuiltin,
  type PyBytes,
  PyFloat,
  type PyType,
  pyError,
  str,
  strType,
  typeError,
  typeName,
  unwrap,
  type Value,
  valueError,
  variadicMethod,
} from "../../../core/index.ts";
import { sliceCharacters } from "../code-points.ts";
import { BYTES, STR, type TextKind } from "../kinds.ts";
import { FieldFiller } from "./fields.ts";
import { formatFloat, formatInteger } from "./numbers.ts";
import { interpolate } from "./percent.ts";
import { remembering } from "./remember.ts";
import { pad, parseSpec, type Spec, unknownCode } from "./spec.ts";

const specOf = remembering(parseSpec);

function formatText(text: string, spec: Spec, typeName: string): string {
  const { type, sign, precision } = spec;
  if (spec.grouping && type === "") throw valueError(`Cannot specify '${spec.grouping}' with 's'.`);
  if (type !== "" && type !== "s") throw unknownCode(spec, typeName);
  const refused =
    (sign && (sign === " " ? "Space" : "Sign")) ||
    (spec.dropsNegativeZero && "Negative zero coercion (z)") ||
    (spec.isAlternate && "Alternate form (#)") ||
    (spec.align === "=" && "'=' alignment");
  if (refused) throw valueError(`${refused} not allowed in string format specifier`);
  const shown = precision === undefined ? text : sliceCharacters(text, 0, precision);
  return pad("", shown, spec.align || "<", spec.fill, spec.width);
}

/** An empty specification means `str(self)`, so unlike other methods this one needs a bool or a subclass's instance itself. */
function defineFormat<Inner>(
  type: PyType,
  innerValue: (self: Value) => Inner | undefined,
  formatInner: (inner: Inner, spec: Spec, typeName: string) => string,
): void {
  const { name, direct, general } = nativeFunction("__format__(self, spec, /)", (self, specValue) => {
    const inner = innerValue(self);
    const selfName = typeName(self);
    if (inner === undefined)
      throw typeError(`descriptor '__format__' for '${type.name}' objects doesn't apply to a '${selfName}' object`);
    const spec = asStr(specValue, "__format__() argument");
    return spec === "" ? str(self) : formatInner(inner, specOf(spec, selfName), selfName);
  });
  const method = new PyBuiltin(name, type, direct, general);
  method.fewest = method.most = 2;
  type.members.set(name, method);
  type.changed();
}

function innerFloat(self: Value): number | undefined {
  const inner = unwrap(self);
  return inner instanceof PyFloat ? inner.value : undefined;
}

defineFormat(strType, STR.match, formatText);
defineFormat(intType, intValue, formatInteger);
defineFormat(floatType, innerFloat, formatFloat);

function definePercent<Self extends string | PyBytes>(type: PyType, kind: TextKind<Self>): void {
  defineMethods<Self>(type, {
    "__mod__(values, /)": (self, values) => interpolate(kind, kind.textOf(self), values),
  });
}

definePercent(strType, STR);
definePercent(bytesType, BYTES);

defineMethods<string>(strType, {
  "format(*args, **kwargs)": variadicMethod((self, args, kwargs) =>
    new FieldFiller(args, (name) => {
      const value = kwargs?.get(name);
      if (value === undefined) throw pyError("KeyError", name);
      return value;
    }).fill(self),
  ),
  "format_map(mapping, /)": (self, mapping) => new FieldFiller(undefined, (name) => getItem(mapping, name)).fill(self),
});
