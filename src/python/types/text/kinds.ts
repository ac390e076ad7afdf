// str and bytes share their algorithms, which work on JavaScript strings. A `TextKind` holds what differs.
import { asStr, indexValue, PyBytes, typeError, typeName, unwrap, type Value, valueError } from "../../core/index.ts";

export interface TextKind<Self extends Value> {
  readonly name: "str" | "bytes";
  textOf(self: Self): string;
  make(text: string): Self;
  /** Undefined for a value of another type. */
  match(value: Value): string | undefined;
  /** `role` names the argument in the error for a value of another type. */
  argument(value: Value, role: string): string;
  /** An argument to search for. */
  needle(value: Value): string;
  isSpace(code: number): boolean;
  readonly lineBreak: RegExp;
}

const isAsciiSpace = (code: number): boolean => code === 32 || (code >= 9 && code <= 13);
const WIDE_SPACE = /\p{White_Space}/u;

export const STR: TextKind<string> = {
  name: "str",
  textOf: (self) => self,
  make: (text) => text,
  match(value) {
    const inner = unwrap(value);
    return typeof inner === "string" ? inner : undefined;
  },
  argument: (value, role) => (typeof value === "string" ? value : asStr(value, role)),
  needle(value) {
    const text = typeof value === "string" ? value : STR.match(value);
    if (text === undefined) throw typeError(`must be str, not ${typeName(value)}`);
    return text;
  },
  isSpace: (code) =>
    code <= 32 ? code >= 28 || isAsciiSpace(code) : code >= 0x85 && WIDE_SPACE.test(String.fromCodePoint(code)),
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Python ends lines at them
  lineBreak: /\r\n|[\n-\r\x1c-\x1e\x85\u2028\u2029]/g,
};

export function asBytes(value: Value): string {
  const text = BYTES.match(value);
  if (text === undefined) throw typeError(`a bytes-like object is required, not '${typeName(value)}'`);
  return text;
}

export const BYTES: TextKind<PyBytes> = {
  name: "bytes",
  textOf: (self) => self.latin1,
  make: (text) => new PyBytes(text),
  match(value) {
    const inner = unwrap(value);
    return inner instanceof PyBytes ? inner.latin1 : undefined;
  },
  argument: asBytes,
  needle(value) {
    const text = BYTES.match(value);
    if (text !== undefined) return text;
    const byte = indexValue(value);
    if (byte === undefined)
      throw typeError(`argument should be integer or bytes-like object, not '${typeName(value)}'`);
    if (byte < 0 || byte > 255) throw valueError("byte must be in range(0, 256)");
    return String.fromCharCode(Number(byte));
  },
  isSpace: isAsciiSpace,
  lineBreak: /\r\n|[\n\r]/g,
};
