import {
  asIndex,
  asSize,
  asStr,
  bytesType,
  call,
  callSpecial,
  defineClassMethods,
  defineConstructor,
  defineMethods,
  forEachItem,
  fullHash,
  indexValue,
  isIterable,
  iteratorType,
  NativeIterator,
  PyBytes,
  PySlice,
  positionIn,
  pyError,
  tick,
  typeError,
  typeName,
  unlessRaised,
  type Value,
  valueError,
} from "../../core/index.ts";
import { repeatText } from "./code-points.ts";
import { codecArguments, decodeBytes, encodeText } from "./codecs.ts";
import { asBytes, BYTES, STR } from "./kinds.ts";
import { bytesLetterMethods } from "./letters.ts";
import { operatorMethods, sliceText } from "./operators.ts";
import { paddingMethods } from "./padding.ts";
import { quote } from "./quoting.ts";
import { firstOffset, searchingMethods } from "./searching.ts";
import { splittingMethods } from "./splitting.ts";
import { TextBuilder } from "./text-builder.ts";

const bytesIteratorType = iteratorType("bytes_iterator");

/** What the object's `__bytes__` gives, if it has one. */
export function ownBytes(source: Value): string | undefined {
  const result = callSpecial(source, "__bytes__");
  if (result === undefined) return undefined;
  const bytes = BYTES.match(result);
  if (bytes === undefined) throw typeError(`__bytes__ returned non-bytes (type ${typeName(result)})`);
  return bytes;
}

function bytesFrom(source: Value): string {
  const own = ownBytes(source);
  if (own !== undefined) return own;
  if (STR.match(source) !== undefined) throw typeError("string argument without an encoding");
  const count = unlessRaised("TypeError", () => indexValue(source));
  if (count !== undefined) {
    if (asSize(count) < 0) throw valueError("negative count");
    return repeatText("\0", Number(count));
  }
  if (!isIterable(source)) throw typeError(`cannot convert '${typeName(source)}' object to bytes`);
  const bytes = new TextBuilder();
  forEachItem(source, (item) => {
    const byte = asIndex(item);
    if (byte < 0 || byte > 255) throw valueError("bytes must be in range(0, 256)");
    bytes.addUnit(Number(byte));
  });
  return bytes.finish();
}

function fromHex(text: string): string {
  const bytes = new TextBuilder();
  const digitAt = (offset: number): number => {
    const digit = Number.parseInt(text.charAt(offset), 16);
    if (Number.isNaN(digit)) throw valueError(`non-hexadecimal number found in fromhex() arg at position ${offset}`);
    return digit;
  };
  for (let offset = 0; offset < text.length; offset++) {
    tick();
    if (!BYTES.isSpace(text.charCodeAt(offset))) bytes.addUnit(digitAt(offset) * 16 + digitAt(++offset));
  }
  return bytes.finish();
}

function hexSeparator(value: Value): string {
  const separator = STR.match(value) ?? BYTES.match(value);
  if (separator === undefined) throw typeError("sep must be str or bytes.");
  if (separator.length !== 1) throw valueError("sep must be length 1.");
  if (separator > "\x7f") throw valueError("sep must be ASCII.");
  return separator;
}

/** Groups are counted from the end, or from the start if their size is negative. */
function toHex(bytes: string, separator: string, groupSize: number): string {
  const text = new TextBuilder();
  for (let index = 0; index < bytes.length; index++) {
    if (index > 0 && (groupSize < 0 ? index : bytes.length - index) % groupSize === 0) text.add(separator);
    text.add(bytes.charCodeAt(index).toString(16).padStart(2, "0"));
  }
  return text.finish();
}

defineConstructor(
  bytesType,
  "bytes(source?, encoding?, errors?)",
  (source?: Value, encoding?: Value, errors?: Value) => {
    if (encoding === undefined && errors === undefined)
      return new PyBytes(source === undefined ? "" : bytesFrom(source));
    const text = source === undefined ? undefined : STR.match(source);
    if (text === undefined)
      throw typeError(`${encoding === undefined ? "errors" : "encoding"} without a string argument`);
    if (encoding === undefined) throw typeError("string argument without an encoding");
    return new PyBytes(encodeText(text, ...codecArguments("bytes", encoding, errors)));
  },
);

defineClassMethods(bytesType, {
  "fromhex(string, /)": (type, text) => call(type, [new PyBytes(fromHex(asStr(text, "fromhex() argument")))]),
});

const reprOfBytes = (self: PyBytes): string => `b${quote(self.latin1, /./s)}`;

defineMethods<PyBytes>(bytesType, {
  ...operatorMethods(BYTES),
  ...searchingMethods(BYTES),
  ...splittingMethods(BYTES),
  ...paddingMethods(BYTES),
  ...bytesLetterMethods,
  "__hash__()": (self) => fullHash(self),
  "__repr__()": reprOfBytes,
  "__str__()": reprOfBytes,
  "__bytes__()": (self) => new PyBytes(self.latin1),
  "__len__()": (self) => self.latin1.length,
  "__getitem__(key, /)": ({ latin1 }, key) => {
    if (key instanceof PySlice) return new PyBytes(sliceText(latin1, key));
    if (typeof key === "number" && (key >= latin1.length || key < -latin1.length))
      throw pyError("IndexError", "index out of range");
    return latin1.charCodeAt(positionIn("byte", latin1.length, key));
  },
  "__contains__(part, /)": (self, part) =>
    firstOffset(self.latin1, indexValue(part) === undefined ? asBytes(part) : BYTES.needle(part)) >= 0,
  "__iter__()": ({ latin1 }) => {
    let index = 0;
    return new NativeIterator(bytesIteratorType, () =>
      index < latin1.length ? latin1.charCodeAt(index++) : undefined,
    );
  },
  "decode(encoding?, errors?)": (self, encoding?: Value, errors?: Value) =>
    decodeBytes(self.latin1, ...codecArguments("decode", encoding, errors)),
  "hex(sep?, bytes_per_sep?)": (self, separator?: Value, groupSize = 1) =>
    toHex(self.latin1, separator === undefined ? "" : hexSeparator(separator), asSize(groupSize)),
});
