// The repr of str and of bytes.
import { escapeCharacter } from "../../core/index.ts";
import { replaceMatches } from "./code-points.ts";

const SHORT_ESCAPES = new Map([
  ["\n", "\\n"],
  ["\r", "\\r"],
  ["\t", "\\t"],
  ["\\", "\\\\"],
]);
const UNUSUAL = /[^ -&(-[\]-~]/gu;

export const escapeBriefly = (character: string): string => SHORT_ESCAPES.get(character) ?? escapeCharacter(character);

/** Beyond printable ASCII, a character is escaped if `unprintable` matches it. */
export function quote(text: string, unprintable: RegExp): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = replaceMatches(text, UNUSUAL, (character) => {
    if (character === "'") return mark === "'" ? "\\'" : "'";
    return character <= "~" || unprintable.test(character) ? escapeBriefly(character) : character;
  });
  return mark + escaped + mark;
}
