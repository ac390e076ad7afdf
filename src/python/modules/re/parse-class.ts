// `[...]` in a pattern.
import { CharacterSet, category, characterClass, type Range } from "./characters.ts";
import { codeOf, type Reader } from "./reader.ts";

export const CATEGORY_LETTER = /^[dsw]$/i;

/** Reads on from just after the `[` at `start`. */
export function parseClass(reader: Reader, flags: number, start: number): CharacterSet {
  const take = (): string => reader.require("unterminated character set", start);
  const meaningOf = (token: string): number | CharacterSet => {
    if (token[0] !== "\\") return codeOf(token);
    const letter = token.slice(1);
    return CATEGORY_LETTER.test(letter) ? category(letter, flags) : reader.characterEscape(letter, reader.position - 2);
  };
  const ranges: Range[] = [];
  const sets: CharacterSet[] = [];
  const add = (member: number | CharacterSet): number =>
    member instanceof CharacterSet ? sets.push(member) : ranges.push([member, member]);

  const isNegated = reader.skip("^");
  do {
    const opener = take();
    const first = meaningOf(opener);
    if (!reader.skip("-")) add(first);
    else if (reader.next === "]") {
      add(first);
      add(codeOf("-"));
    } else {
      const closer = take();
      const last = meaningOf(closer);
      if (first instanceof CharacterSet || last instanceof CharacterSet || last < first) {
        const range = `${opener}-${closer}`;
        throw reader.error(`bad character range ${range}`, reader.position - [...range].length);
      }
      ranges.push([first, last]);
    }
  } while (!reader.skip("]"));
  return characterClass(ranges, sets, isNegated, flags);
}
