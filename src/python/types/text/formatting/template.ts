// Reads the templates of `str.format`. A fault is raised only when formatting gets as far as it, as in CPython.
import { tick, valueError } from "../../../core/index.ts";
import { readCount } from "./spec.ts";

export interface Field {
  readonly name: string;
  readonly conversion: string | undefined;
  readonly spec: string;
}

/** Literal text, and the field that follows it, if any. */
export interface Piece {
  readonly literal: string;
  readonly field: Field | undefined;
}

/** One `.attribute` or `[key]` in a field's name. */
export interface Accessor {
  readonly isAttribute: boolean;
  readonly key: string | number;
}

/** The offset of the first of `characters` from `start` on, or the end. */
function offsetOfAny(text: string, characters: string, start: number): number {
  let at = start;
  for (; at < text.length && !characters.includes(text[at]); at++) tick();
  return at;
}

function endOfName(template: string, start: number): number {
  let at = offsetOfAny(template, "{}[:!", start);
  while (template[at] === "[") at = offsetOfAny(template, "{}[:!", offsetOfAny(template, "]", at));
  if (template[at] === "{") throw valueError("unexpected '{' in field name");
  if (at === template.length) throw valueError("expected '}' before end of string");
  return at;
}

function closingBrace(template: string, start: number): number {
  let depth = 1;
  for (let at = offsetOfAny(template, "{}", start); at < template.length; at = offsetOfAny(template, "{}", at + 1)) {
    tick();
    depth += template[at] === "{" ? 1 : -1;
    if (depth === 0) return at;
  }
  throw valueError("unmatched '{' in format spec");
}

/** The field that starts just after a `{`, and the offset of its `}`. */
function readField(template: string, start: number): [Field, number] {
  let at = endOfName(template, start);
  const name = template.slice(start, at);
  let conversion: string | undefined;
  if (template[at] === "!") {
    [conversion] = template.slice(at + 1, at + 3);
    if (conversion === undefined) throw valueError("end of string while looking for conversion specifier");
    at += 1 + conversion.length;
    if (at < template.length && !":}".includes(template[at]))
      throw valueError("expected ':' after conversion specifier");
  }
  const end = template[at] === "}" ? at : closingBrace(template, at + 1);
  return [{ name, conversion, spec: template.slice(at + 1, end) }, end];
}

export function* piecesOf(template: string): Generator<Piece, undefined> {
  for (let start = 0; start < template.length; ) {
    tick();
    const at = offsetOfAny(template, "{}", start);
    const brace = template[at];
    if (at === template.length || template[at + 1] === brace) {
      yield { literal: template.slice(start, at + 1), field: undefined };
      start = at + 2;
      continue;
    }
    if (brace === "}" || at + 1 === template.length) throw valueError(`Single '${brace}' encountered in format string`);
    const [field, end] = readField(template, at + 1);
    yield { literal: template.slice(start, at), field };
    start = end + 1;
  }
}

const keyOf = (text: string): string | number => (text === "" || /\D/.test(text) ? text : readCount(text));

/** The argument that a field's name starts with, and the rest of the name. */
export function splitName(name: string): [string | number, string] {
  const end = offsetOfAny(name, ".[", 0);
  return [keyOf(name.slice(0, end)), name.slice(end)];
}

export function* accessorsOf(rest: string): Generator<Accessor, undefined> {
  for (let at = 0; at < rest.length; ) {
    const isAttribute = rest[at] === ".";
    if (!isAttribute && rest[at] !== "[") throw valueError("Only '.' or '[' may follow ']' in format field specifier");
    const end = offsetOfAny(rest, isAttribute ? ".[" : "]", at + 1);
    if (!isAttribute && end === rest.length) throw valueError("Missing ']' in format string");
    const text = rest.slice(at + 1, end);
    if (text === "") throw valueError("Empty attribute in format string");
    yield { isAttribute, key: isAttribute ? text : keyOf(text) };
    at = isAttribute ? end : end + 1;
  }
}
