// The work behind `json`. The classes JSONEncoder and JSONDecoder are loaded only where they are asked for.
import {
  asSize,
  asStr,
  call,
  callMethod,
  forEachItem,
  getAttribute,
  type Kwargs,
  None,
  nativeFunctions,
  PyBytes,
  PyTuple,
  takeKeywords,
  typeError,
  typeName,
  unwrap,
  type Value,
  valueError,
  variadic,
} from "../../core/index.ts";
import { sliceCharacters } from "../../types/text/code-points.ts";
import { decodeBytes } from "../../types/text/codecs.ts";
import { DECODER_OPTIONS, Decoder } from "./decode.ts";
import { ENCODER_OPTIONS, encode } from "./encode.ts";
import { decodeError, decodeErrorType } from "./error.ts";

/** What an encoder's class is given where the caller said nothing. */
const ENCODER_DEFAULTS: Record<(typeof ENCODER_OPTIONS)[number], Value> = {
  skipkeys: false,
  ensure_ascii: true,
  check_circular: true,
  allow_nan: true,
  indent: None,
  separators: None,
  default: None,
  sort_keys: false,
};

function optionsFrom(caller: string, keywords: Kwargs, names: readonly string[]): Record<string, Value | undefined> {
  takeKeywords(caller, keywords, ...names);
  return Object.fromEntries(names.map((name) => [name, keywords.get(name)]));
}

/** A function of the `required` arguments, a `cls` and any other keywords. */
function withKeywords(
  name: string,
  required: string[],
  run: (args: Value[], cls: Value, keywords: Kwargs) => Value,
): Record<string, Value> {
  const implementation = variadic((given, kwargs = new Map()) => {
    const take = (keyword: string): Value | undefined => {
      const value = kwargs.get(keyword);
      kwargs.delete(keyword);
      return value;
    };
    if (given.length > required.length) {
      const takes = `${required.length} positional argument${required.length > 1 ? "s" : ""}`;
      throw typeError(`${name}() takes ${takes} but ${given.length} were given`);
    }
    const args = required.map((parameter, index) => {
      const value = given.at(index) ?? take(parameter);
      if (value === undefined) throw typeError(`${name}() missing 1 required positional argument: '${parameter}'`);
      return value;
    });
    return run(args, take("cls") ?? None, kwargs);
  });
  return nativeFunctions({ [`${name}(*args, **kwargs)`]: implementation });
}

const customEncoder = (cls: Value, keywords: Kwargs): Value =>
  call(cls, [], new Map([...Object.entries(ENCODER_DEFAULTS), ...keywords]));

/** JSON starts with an ASCII character, so its zero bytes tell the encoding where no mark does. */
function encodingOf(bytes: string): string {
  if (bytes.startsWith("\0\0\xfe\xff") || bytes.startsWith("\xff\xfe\0\0")) return "utf-32";
  if (bytes.startsWith("\xfe\xff") || bytes.startsWith("\xff\xfe")) return "utf-16";
  if (bytes.startsWith("\xef\xbb\xbf")) return "utf-8-sig";
  if (bytes[0] === "\0") return bytes[1] === "\0" ? "utf-32-be" : "utf-16-be";
  if (bytes[1] === "\0") return bytes.startsWith("\0\0", 2) ? "utf-32-le" : "utf-16-le";
  return "utf-8";
}

function documentText(document: Value): string {
  const inner = unwrap(document);
  if (inner instanceof PyBytes) return decodeBytes(inner.latin1, encodingOf(inner.latin1), "surrogatepass");
  if (typeof inner !== "string")
    throw typeError(`the JSON object must be str, bytes or bytearray, not ${typeName(document)}`);
  if (inner.startsWith("\ufeff")) throw decodeError("Unexpected UTF-8 BOM (decode using utf-8-sig)", inner, 0);
  return inner;
}

function load(caller: string, document: Value, cls: Value, keywords: Kwargs): Value {
  const text = documentText(document);
  // Python 3.6 took this keyword and ignored it.
  keywords.delete("encoding");
  if (cls === None) return new Decoder(text, optionsFrom(caller, keywords, DECODER_OPTIONS)).document();
  for (const name of DECODER_OPTIONS) if (name !== "strict" && keywords.get(name) === None) keywords.delete(name);
  return callMethod(call(cls, [], keywords.size > 0 ? keywords : undefined), "decode", [text]);
}

/** One value from `start`, with the options that are attributes of `owner`, and where that value ends. */
function decodeAt(owner: Value, document: Value, start: Value): Value {
  const text = asStr(document, "the JSON object");
  if (asSize(start) < 0) throw valueError("idx cannot be negative");
  const offset = sliceCharacters(text, 0, asSize(start)).length;
  const options = Object.fromEntries(DECODER_OPTIONS.map((name) => [name, getAttribute(owner, name)]));
  const decoder = new Decoder(text, options, offset);
  return new PyTuple([decoder.value(), decoder.position()]);
}

export default (): Record<string, Value> => ({
  JSONDecodeError: decodeErrorType,
  ...nativeFunctions({ "decode_at(decoder, text, start, /)": decodeAt }),
  ...withKeywords("loads", ["s"], ([document], cls, keywords) => load("loads", document, cls, keywords)),
  ...withKeywords("load", ["fp"], ([file], cls, keywords) => load("load", callMethod(file, "read"), cls, keywords)),
  ...withKeywords("dumps", ["obj"], ([value], cls, keywords) =>
    cls === None
      ? encode(value, optionsFrom("dumps", keywords, ENCODER_OPTIONS))
      : callMethod(customEncoder(cls, keywords), "encode", [value]),
  ),
  ...withKeywords("dump", ["obj", "fp"], ([value, file], cls, keywords) => {
    const write = (text: Value): Value => callMethod(file, "write", [text]);
    if (cls === None) write(encode(value, optionsFrom("dump", keywords, ENCODER_OPTIONS)));
    else forEachItem(callMethod(customEncoder(cls, keywords), "iterencode", [value]), write);
    return None;
  }),
});
