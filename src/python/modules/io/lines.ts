// Line endings and character counts, as text streams see them.
import { None, repr, typeError, typeName, unwrap, type Value, valueError } from "../../core/index.ts";
import { isPairAt, replaceMatches, scan } from "../../types/text/code-points.ts";

/** The `newline` argument. Undefined and "" accept any ending, and undefined also turns each into "\n". */
export type Newline = string | undefined;

export function asNewline(newline: Value): Newline {
  if (newline === None) return undefined;
  const ending = unwrap(newline);
  if (typeof ending !== "string") throw typeError(`newline must be str or None, not ${typeName(newline)}`);
  if (!["", "\n", "\r", "\r\n"].includes(ending)) throw valueError(`illegal newline value: ${repr(newline)}`);
  return ending;
}

const ANY_ENDING = /\r\n?|\n/g;
const CARRIAGE_RETURN = /\r\n?/g;
const LINE_FEED = /\n/g;

/** The offset after the line that starts at `from`, or `stop` if that comes first. */
export function lineEnd(text: string, from: number, stop: number, newline: Newline): number {
  const rest = text.slice(from, stop);
  let length: number;
  if (newline) {
    const found = rest.indexOf(newline);
    length = found < 0 ? rest.length : found + newline.length;
  } else {
    ANY_ENDING.lastIndex = 0;
    length = ANY_ENDING.test(rest) ? ANY_ENDING.lastIndex : rest.length;
  }
  scan(length);
  return from + length;
}

/** The offset after `count` characters. With `joinsEndings`, "\r\n" counts as one. */
export function offsetAfter(text: string, from: number, count: number, joinsEndings = false): number {
  if (count >= text.length - from) return Math.max(from, text.length);
  scan(count * 16);
  let offset = from;
  for (let left = count; left > 0 && offset < text.length; left--)
    offset += isPairAt(text, offset) || (joinsEndings && text.startsWith("\r\n", offset)) ? 2 : 1;
  return offset;
}

export const withLineFeeds = (text: string): string => replaceMatches(text, CARRIAGE_RETURN, () => "\n");

export const withEndings = (text: string, newline: Newline): string =>
  newline?.startsWith("\r") ? replaceMatches(text, LINE_FEED, () => newline) : text;
