// The replacement text of `sub` and `expand`.
import { pyError, repr } from "../../core/index.ts";
import { ASCII_LETTER, CONTROL_ESCAPES, DIGIT, isIdentifier, Reader } from "./reader.ts";
import type { Subject } from "./subject.ts";
import type { Tree } from "./tree.ts";

/** Literal texts and numbers of groups. */
export type Template = readonly (string | number)[];

function parseEscape(reader: Reader, letter: string, start: number, { groupCount, groupNames }: Tree): string | number {
  const existing = (group: number, position: number): number => {
    if (group > groupCount) throw reader.error(`invalid group reference ${group}`, position);
    return group;
  };
  if (letter === "g") {
    if (!reader.skip("<")) throw reader.error("missing <");
    const name = reader.name(">");
    const group = isIdentifier(name) ? groupNames.get(name) : reader.groupNumber(name, start + 3);
    if (group === undefined) throw pyError("IndexError", `unknown group name ${repr(name)}`);
    return existing(group, start + 3);
  }
  if (DIGIT.test(letter)) {
    const meaning = reader.numericEscape(letter, start);
    return "code" in meaning ? String.fromCharCode(meaning.code) : existing(meaning.group, start + 1);
  }
  const control = CONTROL_ESCAPES.get(letter);
  if (control !== undefined) return String.fromCharCode(control);
  if (ASCII_LETTER.test(letter)) throw reader.error(`bad escape \\${letter}`, start);
  return `\\${letter}`;
}

export function parseTemplate(source: Subject, tree: Tree): Template {
  if (!source.text.includes("\\")) return [source.text];
  const reader = new Reader(source);
  const parts: (string | number)[] = [];
  while (reader.next) {
    const start = reader.position;
    const token = reader.take();
    const part = token[0] === "\\" ? parseEscape(reader, token.slice(1), start, tree) : token;
    if (typeof part === "string" && typeof parts.at(-1) === "string") parts[parts.length - 1] += part;
    else parts.push(part);
  }
  return parts;
}
