// Finding and replacing, for str and bytes.
import {
  asSize,
  type MethodTable,
  PyTuple,
  reserve,
  sliceBound,
  tick,
  typeError,
  typeName,
  unwrap,
  type Value,
  valueError,
} from "../../core/index.ts";
import { countCharacters, isPairAt, positionAt, scan, sliceCharacters } from "./code-points.ts";
import type { TextKind } from "./kinds.ts";

/** The part of a text that is searched, and the position at which it starts. */
interface Window {
  readonly part: string;
  readonly start: number;
}

/** Undefined where the bounds cross, in which case not even the empty text is found. */
function windowOf(text: string, startValue: Value | undefined, endValue: Value | undefined): Window | undefined {
  if (startValue === undefined) return { part: text, start: 0 };
  const length = countCharacters(text);
  const from = sliceBound(startValue) ?? 0;
  const to = sliceBound(endValue) ?? length;
  const start = from < 0 ? Math.max(0, from + length) : from;
  const end = to < 0 ? Math.max(0, to + length) : Math.min(to, length);
  return start > end ? undefined : { part: sliceCharacters(text, start, end), start };
}

export function firstOffset(text: string, needle: string, from = 0): number {
  const offset = text.indexOf(needle, from);
  scan((offset < 0 ? text.length : offset) - from);
  return offset;
}

function lastOffset(text: string, needle: string): number {
  const offset = text.lastIndexOf(needle);
  scan(text.length - offset);
  return offset;
}

function countMatches(text: string, needle: string): number {
  if (needle === "") return countCharacters(text) + 1;
  scan(text.length);
  let count = 0;
  for (let at = text.indexOf(needle); at >= 0; at = text.indexOf(needle, at + needle.length)) count++;
  scan(count * 8);
  return count;
}

/** A negative `limit` means none. */
function replaceText(text: string, old: string, added: string, limit: number): string {
  let result = "";
  let done = 0;
  let at = firstOffset(text, old);
  for (let left = limit; at >= 0 && left !== 0; left--) {
    tick();
    reserve(added.length + 32);
    result += text.slice(done, at) + added;
    done = at + old.length;
    if (old !== "") at = firstOffset(text, old, done);
    else at = at === text.length ? -1 : at + (isPairAt(text, at) ? 2 : 1);
  }
  return result + text.slice(done);
}

export function searchingMethods<Self extends Value>(kind: TextKind<Self>): MethodTable<Self> {
  const { name, textOf, make, match, argument, needle } = kind;
  type Search = (text: string, needle: string) => number;

  const finding =
    (search: Search, mustFind: boolean) =>
    (self: Self, wanted: Value, start?: Value, end?: Value): number => {
      const sought = needle(wanted);
      const window = windowOf(textOf(self), start, end);
      const offset = window ? search(window.part, sought) : -1;
      if (window && offset >= 0) return window.start + positionAt(window.part.slice(0, offset), offset);
      if (mustFind) throw valueError(`${name === "str" ? "substring" : "subsection"} not found`);
      return -1;
    };

  const matchingEdge =
    (method: string, isAtEdge: (text: string, affix: string) => boolean) =>
    (self: Self, wanted: Value, start?: Value, end?: Value): boolean => {
      const part = windowOf(textOf(self), start, end)?.part;
      const affix = match(wanted);
      if (affix !== undefined) return part !== undefined && isAtEdge(part, affix);
      const choices = unwrap(wanted);
      if (!(choices instanceof PyTuple))
        throw typeError(`${method} first arg must be ${name} or a tuple of ${name}, not ${typeName(wanted)}`);
      return choices.items.some((choice) => {
        tick();
        const text = argument(choice, `each item of the tuple for ${method}`);
        return part !== undefined && isAtEdge(part, text);
      });
    };

  const partitioning = (search: Search) => (self: Self, separatorValue: Value) => {
    const text = textOf(self);
    const separator = argument(separatorValue, "the separator");
    if (separator === "") throw valueError("empty separator");
    const offset = search(text, separator);
    if (offset < 0) return new PyTuple((search === firstOffset ? [text, "", ""] : ["", "", text]).map(make));
    return new PyTuple([make(text.slice(0, offset)), make(separator), make(text.slice(offset + separator.length))]);
  };

  return {
    "find(sub, start?, end?, /)": finding(firstOffset, false),
    "rfind(sub, start?, end?, /)": finding(lastOffset, false),
    "index(sub, start?, end?, /)": finding(firstOffset, true),
    "rindex(sub, start?, end?, /)": finding(lastOffset, true),
    "count(sub, start?, end?, /)": (self, wanted, start?: Value, end?: Value) => {
      const sought = needle(wanted);
      const window = windowOf(textOf(self), start, end);
      return window ? countMatches(window.part, sought) : 0;
    },
    "startswith(prefix, start?, end?, /)": matchingEdge("startswith", (text, affix) => text.startsWith(affix)),
    "endswith(suffix, start?, end?, /)": matchingEdge("endswith", (text, affix) => text.endsWith(affix)),
    "removeprefix(prefix, /)": (self, prefix) => {
      const [text, affix] = [textOf(self), argument(prefix, "removeprefix() argument")];
      return make(text.startsWith(affix) ? text.slice(affix.length) : text);
    },
    "removesuffix(suffix, /)": (self, suffix) => {
      const [text, affix] = [textOf(self), argument(suffix, "removesuffix() argument")];
      return make(text.endsWith(affix) ? text.slice(0, text.length - affix.length) : text);
    },
    "partition(sep, /)": partitioning(firstOffset),
    "rpartition(sep, /)": partitioning(lastOffset),
    "replace(old, new, count?, /)": (self, old, added, count?: Value) =>
      make(
        replaceText(
          textOf(self),
          argument(old, "replace() argument 1"),
          argument(added, "replace() argument 2"),
          count === undefined ? -1 : asSize(count),
        ),
      ),
  };
}
