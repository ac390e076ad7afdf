// Text to bytes and back. Bytes are strings here, one character a byte, as in `PyBytes`.
import {
  asStr,
  escapeCharacter,
  PyBytes,
  type PyException,
  pyError,
  tick,
  unsupported,
  type Value,
} from "../../core/index.ts";
import { initializeException } from "../exceptions.ts";
import { isPairAt, positionAt, scan } from "./code-points.ts";
import {
  ASCII,
  CP1252,
  type Encoding,
  LATIN_1,
  UTF_8,
  UTF_16_BE,
  UTF_16_LE,
  UTF_32_BE,
  UTF_32_LE,
} from "./encodings.ts";
import { TextBuilder } from "./text-builder.ts";

interface Codec {
  /** Its names, once every run of punctuation in them is one hyphen. */
  readonly names: RegExp;
  readonly encoding: Encoding;
  /** The byte-order marks that it reads, and what each announces. It writes the first. */
  readonly marks?: readonly (readonly [string, Encoding])[];
}

const CODECS: readonly Codec[] = [
  { names: /^(utf-?8|u8|utf|cp65001)$/, encoding: UTF_8 },
  { names: /^utf-8-sig$/, encoding: UTF_8, marks: [["\xef\xbb\xbf", UTF_8]] },
  { names: /^((us-)?ascii|us|646|ansi-x3-4-1968)$/, encoding: ASCII },
  { names: /^(latin(-?1)?|l1|(iso-?)?8859|iso-?8859-1|cp819)$/, encoding: LATIN_1 },
  { names: /^(cp|windows-)?1252$/, encoding: CP1252 },
  { names: /^utf-16-?le$/, encoding: UTF_16_LE },
  { names: /^utf-16-?be$/, encoding: UTF_16_BE },
  { names: /^utf-32-?le$/, encoding: UTF_32_LE },
  { names: /^utf-32-?be$/, encoding: UTF_32_BE },
  {
    names: /^(utf-?|u)16$/,
    encoding: UTF_16_LE,
    marks: [
      ["\xff\xfe", UTF_16_LE],
      ["\xfe\xff", UTF_16_BE],
    ],
  },
  {
    names: /^(utf-?|u)32$/,
    encoding: UTF_32_LE,
    marks: [
      ["\xff\xfe\0\0", UTF_32_LE],
      ["\0\0\xfe\xff", UTF_32_BE],
    ],
  },
];

/** The families of encodings that CPython has and we lack. A protocol must not take them for misspellings. */
const LEFT_OUT =
  /^((cp|ibm|ms|windows-)?\d{3,4}$|iso-?\d|latin|l\d|mac|koi8|euc|gb|big5|s(hift)?-?jis|hz|johab|tis|utf-?7|idna|punycode|charmap|(raw-)?unicode-escape)/;

const NOT_ASCII = /[\x80-\uffff]/;

function codecNamed(name: string): Codec {
  const plainName = (name.toLowerCase().match(/[a-z\d]+/g) ?? []).join("-");
  const codec = CODECS.find(({ names }) => names.test(plainName));
  if (codec) return codec;
  throw LEFT_OUT.test(plainName)
    ? unsupported(`the encoding '${name}'`)
    : pyError("LookupError", `unknown encoding: ${name}`);
}

/** The `encoding` and `errors` arguments of the function `caller`, where they were given. */
export function codecArguments(caller: string, encoding?: Value, errors?: Value): [string?, string?] {
  return [
    encoding === undefined ? undefined : asStr(encoding, `${caller}() argument 'encoding'`),
    errors === undefined ? undefined : asStr(errors, `${caller}() argument 'errors'`),
  ];
}

/** The error handlers that leave the error to be raised, at least for some characters. */
const RAISING_HANDLERS = ["strict", "surrogatepass", "surrogateescape"];

function failure(errors: string, type: "UnicodeEncodeError" | "UnicodeDecodeError", args: Value[]): PyException {
  if (RAISING_HANDLERS.includes(errors)) return initializeException(pyError(type, ...args));
  if (errors === "namereplace" && type === "UnicodeEncodeError") throw unsupported("the error handler 'namereplace'");
  if (errors === "namereplace" || errors === "xmlcharrefreplace")
    return pyError("TypeError", `don't know how to handle ${type} in error callback`);
  return pyError("LookupError", `unknown error handler name '${errors}'`);
}

/** The ASCII text that the handler `errors` writes for a character, if it has any. */
function substituteCharacter(code: number, errors: string): string | undefined {
  if (errors === "ignore") return "";
  if (errors === "replace") return "?";
  if (errors === "backslashreplace") return escapeCharacter(String.fromCodePoint(code));
  return errors === "xmlcharrefreplace" ? `&#${code};` : undefined;
}

function substituteBytes(bytes: string, errors: string): string | undefined {
  if (errors === "ignore") return "";
  if (errors === "replace") return "\ufffd";
  if (errors === "backslashreplace") return bytes.replace(/./gs, escapeCharacter);
  if (errors !== "surrogateescape" || bytes === "") return undefined;
  return bytes.replace(/./gs, (byte) => String.fromCharCode(0xdc00 + byte.charCodeAt(0)));
}

/** The error covers the whole run of characters that the encoding lacks. */
function encodingFailure(text: string, offset: number, { encoding, marks }: Codec, errors: string): PyException {
  let end = offset;
  do {
    tick();
    end += isPairAt(text, end) ? 2 : 1;
  } while (
    encoding.keepsAscii &&
    end < text.length &&
    !encoding.write(text.codePointAt(end) ?? 0, new TextBuilder(), false)
  );
  const name = marks ? encoding.name.replace("-le", "") : encoding.name;
  const args = [name, text, positionAt(text, offset), positionAt(text, end), encoding.refusal];
  return failure(errors, "UnicodeEncodeError", args);
}

export function encodeText(text: string, encodingName = "utf-8", errors = "strict"): string {
  const codec = codecNamed(encodingName);
  const { encoding } = codec;
  const mark = codec.marks?.[0][0] ?? "";
  scan(text.length);
  if (encoding.keepsAscii && !NOT_ASCII.test(text)) return mark + text;
  const bytes = new TextBuilder();
  for (let offset = 0; offset < text.length; offset += isPairAt(text, offset) ? 2 : 1) {
    const code = text.codePointAt(offset) ?? 0;
    if (encoding.write(code, bytes, errors === "surrogatepass")) continue;
    tick();
    const substitute = substituteCharacter(code, errors);
    if (substitute !== undefined) for (const letter of substitute) encoding.write(letter.charCodeAt(0), bytes, false);
    else if (errors === "surrogateescape" && encoding.keepsAscii && code >= 0xdc80 && code <= 0xdcff)
      bytes.addUnit(code - 0xdc00);
    else throw encodingFailure(text, offset, codec, errors);
  }
  return mark + bytes.finish();
}

export function decodeBytes(bytes: string, encodingName = "utf-8", errors = "strict"): string {
  const codec = codecNamed(encodingName);
  const [mark, encoding] = codec.marks?.find(([mark]) => bytes.startsWith(mark)) ?? ["", codec.encoding];
  scan(bytes.length);
  if (encoding === LATIN_1 || (encoding.keepsAscii && !NOT_ASCII.test(bytes))) return bytes;
  // CPython counts the positions in its errors from after a UTF-8 mark, but from before the others.
  const source = encoding === UTF_8 ? bytes.slice(mark.length) : bytes;
  const text = new TextBuilder();
  for (let at = encoding === UTF_8 ? 0 : mark.length; at < source.length; ) {
    const taken = encoding.read(source, at, text, errors === "surrogatepass");
    if (typeof taken === "number") {
      at += taken;
      continue;
    }
    tick();
    const end = at + taken.length;
    const malformed = source.slice(at, end);
    // No surrogate stands for an ASCII byte, so reading goes on from the first of those.
    const replaced = errors === "surrogateescape" ? malformed.split(/[^\x80-\xff]/)[0] : malformed;
    const substitute = substituteBytes(replaced, errors);
    if (substitute === undefined)
      throw failure(errors, "UnicodeDecodeError", [encoding.name, new PyBytes(source), at, end, taken.reason]);
    text.add(substitute);
    at += replaced.length;
  }
  return text.finish();
}
