import {
  asIndex,
  builtinsModule,
  defineConstructor,
  defineMethods,
  fullHash,
  indexValue,
  iteratorType,
  NativeIterator,
  nativeFunctions,
  PyBytes,
  PySlice,
  positionIn,
  pyError,
  str,
  strType,
  typeError,
  typeName,
  type Value,
  valueError,
} from "../../core/index.ts";
import { countCharacters, isPairAt, offsetsOf, sliceCharacters } from "./code-points.ts";
import { codecArguments, decodeBytes, encodeText } from "./codecs.ts";
import { BYTES, STR } from "./kinds.ts";
import { NOT_PRINTABLE, strLetterMethods } from "./letters.ts";
import { operatorMethods, sliceText } from "./operators.ts";
import { paddingMethods } from "./padding.ts";
import { quote } from "./quoting.ts";
import { firstOffset, searchingMethods } from "./searching.ts";
import { splittingMethods } from "./splitting.ts";

const strIteratorType = iteratorType("str_iterator");

function itemOfText(text: string, key: Value): string {
  if (typeof key === "number" && key < text.length && key >= -text.length && !offsetsOf(text))
    return text[key < 0 ? key + text.length : key];
  if (key instanceof PySlice) return sliceText(text, key);
  const index = indexValue(key);
  if (index === undefined) throw typeError(`string indices must be integers, not '${typeName(key)}'`);
  const position = positionIn("string", countCharacters(text), index);
  return sliceCharacters(text, position, position + 1);
}

defineConstructor(strType, "str(object?, encoding?, errors?)", (object?: Value, encoding?: Value, errors?: Value) => {
  if (encoding === undefined && errors === undefined) return str(object ?? "");
  const codec = codecArguments("str", encoding, errors);
  if (object === undefined) return "";
  const bytes = BYTES.match(object);
  if (bytes !== undefined) return decodeBytes(bytes, ...codec);
  if (STR.match(object) !== undefined) throw typeError("decoding str is not supported");
  throw typeError(`decoding to str: need a bytes-like object, ${typeName(object)} found`);
});

defineMethods<string>(strType, {
  ...operatorMethods(STR),
  ...searchingMethods(STR),
  ...splittingMethods(STR),
  ...paddingMethods(STR),
  ...strLetterMethods,
  "__hash__()": (self) => fullHash(self),
  "__repr__()": (self) => quote(self, NOT_PRINTABLE),
  "__str__()": (self) => self,
  "__len__()": countCharacters,
  "__getitem__(key, /)": itemOfText,
  "__contains__(part, /)": (self, part) => {
    const needle = STR.match(part);
    if (needle === undefined) throw typeError(`'in <string>' requires string as left operand, not ${typeName(part)}`);
    return firstOffset(self, needle) >= 0;
  },
  "__iter__()": (self) => {
    let offset = 0;
    return new NativeIterator(strIteratorType, () => {
      if (offset >= self.length) return undefined;
      return isPairAt(self, offset) ? self[offset++] + self[offset++] : self[offset++];
    });
  },
  "encode(encoding?, errors?)": (self, encoding?: Value, errors?: Value) =>
    new PyBytes(encodeText(self, ...codecArguments("encode", encoding, errors))),
});

builtinsModule.define(
  nativeFunctions({
    "ord(c, /)": (value) => {
      const text = STR.match(value) ?? BYTES.match(value);
      if (text === undefined) throw typeError(`ord() expected string of length 1, but ${typeName(value)} found`);
      const length = text.length === 1 ? 1 : countCharacters(text);
      if (length !== 1) throw typeError(`ord() expected a character, but string of length ${length} found`);
      return text.codePointAt(0) ?? 0;
    },
    "chr(i, /)": (value) => {
      const code = asIndex(value);
      if (typeof code !== "number" || (code | 0) !== code)
        throw pyError("OverflowError", "Python int too large to convert to C int");
      if (code < 0 || code > 0x10ffff) throw valueError("chr() arg not in range(0x110000)");
      return String.fromCodePoint(code);
    },
  }),
);
