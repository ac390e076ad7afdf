// Text as people really save it. This needs TextDecoder, so it runs outside the isolate.
import {
  byteOrderMark,
  holdsSomeUtf8,
  lineInOtherCodePage,
  otherCodePage,
  SAMPLE_LENGTH,
  unmarkedUtf16,
  WINDOWS_1252_HIGH,
} from "./encoding-signs.ts";

/** Python's names for encodings, where the Encoding Standard has no such label. */
const LABELS: Record<string, string> = {
  "latin-1": "latin1",
  "utf-8-sig": "utf-8",
  "mac-roman": "macintosh",
  macroman: "macintosh",
  cp932: "shift_jis",
  "shift-jis": "shift_jis",
  cp936: "gbk",
  cp949: "euc-kr",
  cp950: "big5",
};

export class UndecodableText extends Error {}

function latin1(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return text;
}

/** Some Node releases decode this as Latin-1, so we map it ourselves. */
const windows1252 = (bytes: Uint8Array): string =>
  latin1(bytes).replace(/[\x80-\x9f]/g, (high) => WINDOWS_1252_HIGH[high.charCodeAt(0) - 0x80]);

function strictly(label: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(label, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof RangeError) throw new UndecodableText(`the coding line names an unknown encoding, '${label}'`);
    return undefined;
  }
}

function decodeDeclared(bytes: Uint8Array, declared: string): string | undefined {
  const name = declared.toLowerCase().replaceAll("_", "-");
  const label = LABELS[name] ?? name;
  if (/^(latin1|l1|iso-?8859-1)$/.test(label)) return latin1(bytes);
  // These lines stay behind when an editor saves the file in its own way.
  if (/^(utf-?8|utf-?16.*|(us-)?ascii)$/.test(label)) return undefined;
  if (/^(cp|windows-)1252$/.test(label)) return windows1252(bytes);
  const text = strictly(label, bytes);
  if (text === undefined)
    throw new UndecodableText(`the file is not valid ${declared}, which its coding line says it is`);
  return text;
}

const isBinary = (text: string): boolean =>
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what marks a binary file
  text.includes("\0") || (text.slice(0, 2000).match(/[\x00-\x08\x0e-\x1a]/g)?.length ?? 0) > 20;

function notUtf8(bytes: Uint8Array): string {
  const plain = latin1(bytes);
  // A binary file is named as that, further on.
  if (isBinary(plain)) return plain;
  if (!holdsSomeUtf8(plain)) {
    const foreign = lineInOtherCodePage(plain);
    if (foreign !== undefined) throw new UndecodableText(otherCodePage(foreign));
    return windows1252(bytes);
  }
  const line = new TextDecoder().decode(bytes).split("\ufffd", 1)[0].split("\n").length;
  throw new UndecodableText(`the file is UTF-8, but line ${line} has a character in another encoding; type that again`);
}

/** By its byte-order mark, else as `declared`, else as UTF-8, else as Windows-1252 if it looks like that. */
export function decodeText(bytes: Uint8Array, declared?: string): string {
  const sample = latin1(bytes.subarray(0, SAMPLE_LENGTH));
  const evident = byteOrderMark(sample)?.encoding ?? unmarkedUtf16(sample);
  const hasUtf8Mark = evident === "utf-8";
  const wide = hasUtf8Mark ? undefined : evident;
  let text = wide && strictly(wide, bytes);
  if (!wide && !hasUtf8Mark && declared) text = decodeDeclared(bytes, declared);
  if (!wide) text ??= strictly("utf-8", bytes) ?? notUtf8(bytes.subarray(hasUtf8Mark ? 3 : 0));
  if (text === undefined || isBinary(text)) throw new UndecodableText("this is a binary file, not text");
  return text;
}

/** Python source may name its encoding in a comment on one of its first two lines. */
export function declaredEncoding(bytes: Uint8Array): string | undefined {
  const codingLine = /^(?:[ \t\f]*(?:#.*)?\r?\n)??[ \t\f]*#.*?coding[:=][ \t]*([-\w.]+)/.exec(
    latin1(bytes.subarray(0, 500)),
  );
  return codingLine?.[1];
}

export const decodeSource = (bytes: Uint8Array): string => decodeText(bytes, declaredEncoding(bytes));
