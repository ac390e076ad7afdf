// How each supported encoding writes and reads one character. Bytes are strings, one character a byte.
import { WINDOWS_1252_HIGH } from "../../../common/encoding-signs.ts";
import type { TextBuilder } from "./text-builder.ts";

/** Bytes that cannot be read: how many, and why. */
export interface Malformed {
  readonly length: number;
  readonly reason: string;
}

export interface Encoding {
  /** As errors name it. */
  readonly name: string;
  /** Whether ASCII text is written as it is. */
  readonly keepsAscii: boolean;
  /** Why a character cannot be written. */
  readonly refusal: string;
  /** Returns false, having written nothing, for a character that it lacks. */
  write(code: number, bytes: TextBuilder, passesSurrogates: boolean): boolean;
  /** Returns the number of bytes that it took. */
  read(bytes: string, at: number, text: TextBuilder, passesSurrogates: boolean): number | Malformed;
}

const NO_SURROGATES = "surrogates not allowed";
const isSurrogate = (code: number): boolean => code >= 0xd800 && code <= 0xdfff;

/** `codeOf` and `byteOf` give -1 for what the encoding lacks. */
function singleByte(
  name: string,
  refusal: string,
  codeOf: (byte: number) => number,
  byteOf: (code: number) => number,
): Encoding {
  return {
    name,
    keepsAscii: true,
    refusal,
    write(code, bytes) {
      const byte = byteOf(code);
      if (byte >= 0) bytes.addUnit(byte);
      return byte >= 0;
    },
    read(bytes, at, text) {
      const code = codeOf(bytes.charCodeAt(at));
      if (code < 0) return { length: 1, reason: refusal };
      text.addUnit(code);
      return 1;
    },
  };
}

function firstCodes(name: string, count: number): Encoding {
  const same = (code: number): number => (code < count ? code : -1);
  return singleByte(name, `ordinal not in range(${count})`, same, same);
}

const isC1Control = (code: number): boolean => code >= 0x80 && code < 0xa0;

export const ASCII = firstCodes("ascii", 128);
export const LATIN_1 = firstCodes("latin-1", 256);
export const CP1252 = singleByte(
  "charmap",
  "character maps to <undefined>",
  (byte) => {
    const code = isC1Control(byte) ? WINDOWS_1252_HIGH.charCodeAt(byte - 0x80) : byte;
    return isC1Control(code) ? -1 : code;
  },
  (code) => {
    if (code < 256) return isC1Control(code) ? -1 : code;
    const index = WINDOWS_1252_HIGH.indexOf(String.fromCodePoint(code));
    return index < 0 ? -1 : index + 0x80;
  },
);

export const UTF_8: Encoding = {
  name: "utf-8",
  keepsAscii: true,
  refusal: NO_SURROGATES,
  write(code, bytes, passesSurrogates) {
    if (isSurrogate(code) && !passesSurrogates) return false;
    const followers = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes.addUnit(followers === 0 ? code : ((0xff80 >> followers) & 0xff) | (code >> (6 * followers)));
    for (let left = followers - 1; left >= 0; left--) bytes.addUnit(0x80 | ((code >> (6 * left)) & 0x3f));
    return true;
  },
  read(bytes, at, text, passesSurrogates) {
    const lead = bytes.charCodeAt(at);
    if (lead >= 0x80 && (lead < 0xc2 || lead > 0xf4)) return { length: 1, reason: "invalid start byte" };
    const size = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    // The range of the second byte rules out overlong forms, surrogates and codes past the last.
    let lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    let highest = lead === 0xed && !passesSurrogates ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    let code = size === 1 ? lead : lead & (0x7f >> size);
    for (let length = 1; length < size; length++) {
      if (at + length === bytes.length) return { length, reason: "unexpected end of data" };
      const byte = bytes.charCodeAt(at + length);
      if (byte < lowest || byte > highest) return { length, reason: "invalid continuation byte" };
      code = (code << 6) | (byte & 0x3f);
      [lowest, highest] = [0x80, 0xbf];
    }
    text.addCodePoint(code);
    return size;
  },
};

/** UTF-16 or UTF-32, by the `size` of a unit in bytes. */
function wideUnits(size: 2 | 4, order: "le" | "be"): Encoding {
  const shiftOf = (index: number): number => 8 * (order === "le" ? index : size - 1 - index);
  function writeUnit(unit: number, bytes: TextBuilder): void {
    for (let index = 0; index < size; index++) bytes.addUnit((unit >> shiftOf(index)) & 0xff);
  }
  function unitAt(bytes: string, at: number): number {
    let unit = 0;
    for (let index = 0; index < size; index++) unit |= bytes.charCodeAt(at + index) << shiftOf(index);
    return unit >>> 0;
  }
  function loneSurrogate(unit: number, left: number): Malformed {
    if (size === 4) return { length: 4, reason: "code point in surrogate code point range(0xd800, 0xe000)" };
    if (unit >= 0xdc00) return { length: 2, reason: "illegal encoding" };
    return left < 4
      ? { length: left, reason: "unexpected end of data" }
      : { length: 2, reason: "illegal UTF-16 surrogate" };
  }
  return {
    name: `utf-${size * 8}-${order}`,
    keepsAscii: false,
    refusal: NO_SURROGATES,
    write(code, bytes, passesSurrogates) {
      if (isSurrogate(code) && !passesSurrogates) return false;
      if (size === 4 || code <= 0xffff) writeUnit(code, bytes);
      else for (const offset of [0, 1]) writeUnit(String.fromCodePoint(code).charCodeAt(offset), bytes);
      return true;
    },
    read(bytes, at, text, passesSurrogates) {
      const left = bytes.length - at;
      if (left < size) return { length: left, reason: "truncated data" };
      const unit = unitAt(bytes, at);
      if (unit > 0x10ffff) return { length: 4, reason: "code point not in range(0x110000)" };
      const isPair = size === 2 && unit >> 10 === 0x36 && left >= 4 && unitAt(bytes, at + 2) >> 10 === 0x37;
      if (isSurrogate(unit) && !isPair && !passesSurrogates) return loneSurrogate(unit, left);
      text.addCodePoint(unit);
      if (isPair) text.addUnit(unitAt(bytes, at + 2));
      return isPair ? 4 : size;
    },
  };
}

export const UTF_16_LE = wideUnits(2, "le");
export const UTF_16_BE = wideUnits(2, "be");
export const UTF_32_LE = wideUnits(4, "le");
export const UTF_32_BE = wideUnits(4, "be");
