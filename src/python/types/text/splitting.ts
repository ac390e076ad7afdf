// Splitting, joining and stripping, for str and bytes.
import {
  asIndex,
  asSize,
  isIterable,
  itemsOf,
  type MethodTable,
  None,
  PyList,
  tick,
  typeError,
  typeName,
  type Value,
  valueError,
} from "../../core/index.ts";
import { isPairAt, joinTexts, scan } from "./code-points.ts";
import type { TextKind } from "./kinds.ts";
import { firstOffset } from "./searching.ts";

type CodeTest = (code: number) => boolean;

// In each of the four splitters, a negative `limit` means none.

function splitAt(text: string, separator: string, limit: number): string[] {
  const parts: string[] = [];
  let done = 0;
  while (parts.length !== limit) {
    const at = firstOffset(text, separator, done);
    if (at < 0) break;
    tick();
    parts.push(text.slice(done, at));
    done = at + separator.length;
  }
  parts.push(text.slice(done));
  return parts;
}

function splitBackwardsAt(text: string, separator: string, limit: number): string[] {
  const parts: string[] = [];
  let end = text.length;
  while (parts.length !== limit && end >= separator.length) {
    const at = text.lastIndexOf(separator, end - separator.length);
    scan(end - at);
    if (at < 0) break;
    tick();
    parts.push(text.slice(at + separator.length, end));
    end = at;
  }
  parts.push(text.slice(0, end));
  return parts.reverse();
}

function splitWords(text: string, isSpace: CodeTest, limit: number): string[] {
  const words: string[] = [];
  for (let at = 0; ; ) {
    const from = at;
    while (at < text.length && isSpace(text.charCodeAt(at))) at++;
    const start = at;
    if (words.length !== limit) while (at < text.length && !isSpace(text.charCodeAt(at))) at++;
    scan(at - from);
    if (start === text.length) return words;
    if (words.length === limit) at = text.length;
    tick();
    words.push(text.slice(start, at));
  }
}

function splitWordsBackwards(text: string, isSpace: CodeTest, limit: number): string[] {
  const words: string[] = [];
  for (let at = text.length; ; ) {
    const from = at;
    while (at > 0 && isSpace(text.charCodeAt(at - 1))) at--;
    const end = at;
    if (words.length !== limit) while (at > 0 && !isSpace(text.charCodeAt(at - 1))) at--;
    scan(from - at);
    if (end === 0) return words.reverse();
    if (words.length === limit) at = 0;
    tick();
    words.push(text.slice(at, end));
  }
}

function splitLines(text: string, lineBreak: RegExp, keepsEnds: boolean): string[] {
  scan(text.length);
  const lines: string[] = [];
  let done = 0;
  lineBreak.lastIndex = 0;
  for (let match = lineBreak.exec(text); match; match = lineBreak.exec(text)) {
    tick();
    lines.push(text.slice(done, keepsEnds ? lineBreak.lastIndex : match.index));
    done = lineBreak.lastIndex;
  }
  if (done < text.length) lines.push(text.slice(done));
  return lines;
}

function strip(text: string, isStripped: CodeTest, left: boolean, right: boolean): string {
  let start = 0;
  let end = text.length;
  while (left && start < end && isStripped(text.codePointAt(start) ?? 0)) start += isPairAt(text, start) ? 2 : 1;
  while (right && end > start) {
    const last = end - (end > 1 && isPairAt(text, end - 2) ? 2 : 1);
    if (!isStripped(text.codePointAt(last) ?? 0)) break;
    end = last;
  }
  scan((text.length - end + start) * 8);
  return text.slice(start, end);
}

export function splittingMethods<Self extends Value>(kind: TextKind<Self>): MethodTable<Self> {
  const { name, textOf, make, match, argument, isSpace, lineBreak } = kind;
  const listOf = (texts: string[]): PyList => new PyList(name === "str" ? texts : texts.map(make));

  const splitting =
    (atSeparator: typeof splitAt, atSpaces: typeof splitWords) =>
    (self: Self, separatorValue: Value = None, limitValue?: Value): PyList => {
      const limit = limitValue === undefined ? -1 : asSize(limitValue);
      if (separatorValue === None) return listOf(atSpaces(textOf(self), isSpace, limit));
      const separator = argument(separatorValue, "the separator");
      if (separator === "") throw valueError("empty separator");
      return listOf(atSeparator(textOf(self), separator, limit));
    };

  const stripping =
    (left: boolean, right: boolean) =>
    (self: Self, chars: Value = None): Self => {
      if (chars === None) return make(strip(textOf(self), isSpace, left, right));
      const set = argument(chars, "the characters to strip");
      return make(strip(textOf(self), (code) => firstOffset(set, String.fromCodePoint(code)) >= 0, left, right));
    };

  function textToJoin(item: Value, index: number): string {
    const text = match(item);
    if (text !== undefined) return text;
    const expected = name === "str" ? "str instance" : "a bytes-like object";
    throw typeError(`sequence item ${index}: expected ${expected}, ${typeName(item)} found`);
  }

  return {
    "split(sep?, maxsplit?)": splitting(splitAt, splitWords),
    "rsplit(sep?, maxsplit?)": splitting(splitBackwardsAt, splitWordsBackwards),
    "splitlines(keepends?)": (self, keepsEnds = false) =>
      listOf(splitLines(textOf(self), lineBreak, asIndex(keepsEnds) !== 0)),
    "strip(chars?, /)": stripping(true, true),
    "lstrip(chars?, /)": stripping(true, false),
    "rstrip(chars?, /)": stripping(false, true),
    "join(iterable, /)": (self, iterable) => {
      if (!isIterable(iterable)) throw typeError("can only join an iterable");
      const items = iterable instanceof PyList ? iterable.items : itemsOf(iterable);
      return make(joinTexts(items.map(textToJoin), textOf(self)));
    },
  };
}
