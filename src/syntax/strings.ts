// String and bytes literals: prefixes, escapes, and the joining of neighbours.
import type { Constant, Expression, Field } from "./ast.ts";
import type { Branch } from "./concrete-tree.ts";
import { SyntaxFault } from "./faults.ts";
import { readFormatted } from "./fstrings.ts";
import type { Reader } from "./reader.ts";
import type { Span } from "./source.ts";

const SIMPLE_ESCAPES: Record<string, string> = {
  "\n": "",
  "\\": "\\",
  "'": "'",
  '"': '"',
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};
const HEX_DIGIT_COUNTS: Record<string, number> = { x: 2, u: 4, U: 8 };
const TEXT_ESCAPE = /\\([0-7]{1,3}|x[\da-fA-F]{0,2}|u[\da-fA-F]{0,4}|U[\da-fA-F]{0,8}|N(?:\{[^}]*\})?|.)/gs;
const BYTES_ESCAPE = /\\([0-7]{1,3}|x[\da-fA-F]{0,2}|[^uUN])/gs;

export function decodeEscapes(reader: Reader, span: Span, isBytes: boolean): string {
  const text = reader.textOf(span);
  if (!text.includes("\\")) return text;
  return text.replace(isBytes ? BYTES_ESCAPE : TEXT_ESCAPE, (written, body: string, offset: number) => {
    const place = { from: span.from + offset, to: span.from + offset + written.length };
    const letter = body[0];
    if (letter >= "0" && letter <= "7")
      return String.fromCharCode(Number.parseInt(body, 8) & (isBytes ? 0xff : 0xffff));
    if (letter === "N") {
      const character = body.length > 1 ? reader.options.characterNamed?.(body.slice(2, -1)) : undefined;
      if (character === undefined) throw new SyntaxFault(`${written} names no Unicode character`, place);
      return character;
    }
    const digits = HEX_DIGIT_COUNTS[letter];
    if (!digits) return SIMPLE_ESCAPES[letter] ?? written;
    const code = Number.parseInt(body.slice(1), 16);
    if (body.length <= digits) {
      throw new SyntaxFault(
        `\\${letter} must be followed by ${digits} hex digits; for a Windows path, write r"..."`,
        place,
      );
    }
    if (code > 0x10ffff) throw new SyntaxFault(`${written} is beyond Unicode`, place);
    return String.fromCodePoint(code);
  });
}

export function readStrings(reader: Reader, branch: Branch): Expression {
  const { from, to } = branch;
  const parts: (Constant | Field)[] = [];
  let [text, isFormatted] = ["", false];
  let joinsBytes: boolean | undefined;
  for (const literal of branch.children) {
    let quoteAt = literal.from;
    while (reader.text[quoteAt] !== '"' && reader.text[quoteAt] !== "'") quoteAt++;
    const prefix = reader.text.slice(literal.from, quoteAt).toLowerCase();
    const quotes = literal.to - quoteAt >= 6 && reader.text[quoteAt + 1] === reader.text[quoteAt] ? 3 : 1;
    const content = { from: quoteAt + quotes, to: literal.to - quotes };
    const [isBytes, isRaw] = [prefix.includes("b"), prefix.includes("r")];
    joinsBytes ??= isBytes;
    if (joinsBytes !== isBytes) throw new SyntaxFault("bytes and text cannot be joined", literal);
    if (isBytes && /[\x80-\uffff]/.test(reader.textOf(content))) {
      throw new SyntaxFault("a bytes literal can hold only ASCII characters", literal);
    }
    if (prefix.includes("f")) {
      if (text) parts.push({ kind: "Constant", from, to, value: text });
      for (const part of readFormatted(reader, content, isRaw)) parts.push(part);
      [text, isFormatted] = ["", true];
    } else {
      text += isRaw ? reader.textOf(content) : decodeEscapes(reader, content, isBytes);
    }
  }
  if (joinsBytes) return { kind: "Bytes", from, to, value: text };
  const rest: Constant = { kind: "Constant", from, to, value: text };
  return isFormatted ? { kind: "FString", from, to, parts: text ? [...parts, rest] : parts } : rest;
}
