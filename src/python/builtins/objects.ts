// The builtins that ask an object something.
import {
  ascii,
  asStr,
  binaryOperation,
  callMethod,
  callSpecial,
  checkInstance,
  checkSubclass,
  deleteAttribute,
  type FunctionTable,
  findAttribute,
  format,
  fullHash,
  getAttribute,
  identityOf,
  isCallable,
  lengthOf,
  None,
  OPERATORS,
  repr,
  setAttribute,
  str,
  takeKeywords,
  typeError,
  typeName,
  unsupported,
  type Value,
  variadic,
  writeOutput,
} from "../core/index.ts";
import { importer } from "../imports/importer.ts";

const attributeName = (name: Value): string => asStr(name, "attribute name");

const primitiveIdentities = new Map<Value, number>();

function idOf(value: Value): number {
  if (typeof value === "object") return identityOf(value) * 16;
  const known = primitiveIdentities.get(value) ?? primitiveIdentities.size * 16 + 8;
  primitiveIdentities.set(value, known);
  return known;
}

function required(result: Value | undefined, message: string): Value {
  if (result === undefined) throw typeError(message);
  return result;
}

const print = variadic((values, kwargs) => {
  const [sep = None, end = None, file = None, flush] = takeKeywords("print", kwargs, "sep", "end", "file", "flush");
  const [separator, ending] = [sep === None ? " " : asStr(sep, "sep"), end === None ? "\n" : asStr(end, "end")];
  // Until `sys` is imported, nobody can have replaced `sys.stdout`.
  const sys = importer.modules.get("sys");
  const stream = file === None && sys !== undefined ? getAttribute(sys, "stdout") : file;
  const write = stream === None ? writeOutput : (text: string) => callMethod(stream, "write", [text]);
  for (const [index, value] of values.entries()) {
    if (index > 0) write(separator);
    write(str(value));
  }
  write(ending);
  if (flush === true && stream !== None) callMethod(stream, "flush");
  return None;
});

const refused = (feature: string) =>
  variadic(() => {
    throw unsupported(feature);
  });

export const objectFunctions: FunctionTable = {
  "abs(x, /)": (value) => required(callSpecial(value, "__abs__"), `bad operand type for abs(): '${typeName(value)}'`),
  "ascii(obj, /)": ascii,
  "callable(obj, /)": isCallable,
  "delattr(obj, name, /)": (object, name) => {
    deleteAttribute(object, attributeName(name));
    return None;
  },
  "divmod(x, y, /)": (a, b) => binaryOperation(OPERATORS.divmod, a, b),
  "format(value, spec?, /)": (value, spec = "") => format(value, asStr(spec, "format() argument 2")),
  "getattr(obj, name, default?, /)": (object, name, fallback?: Value) =>
    fallback === undefined
      ? getAttribute(object, attributeName(name))
      : (findAttribute(object, attributeName(name)) ?? fallback),
  "hasattr(obj, name, /)": (object, name) => findAttribute(object, attributeName(name)) !== undefined,
  "hash(obj, /)": fullHash,
  "id(obj, /)": idOf,
  "isinstance(obj, classes, /)": checkInstance,
  "issubclass(cls, classes, /)": checkSubclass,
  "len(obj, /)": lengthOf,
  "print(*values, sep?, end?, file?, flush?)": print,
  "repr(obj, /)": repr,
  "round(number, ndigits?)": (value, digits = None) =>
    required(
      callSpecial(value, "__round__", ...(digits === None ? [] : [digits])),
      `type ${typeName(value)} doesn't define __round__ method`,
    ),
  "setattr(obj, name, value, /)": (object, name, value) => {
    setAttribute(object, attributeName(name), value);
    return None;
  },
  "input(prompt?)": refused("input(): nobody is at a keyboard. Use --param, or ask through a HumanServiceResource"),
  "compile(*args)": refused("compile(); pass the text to eval or exec"),
};
