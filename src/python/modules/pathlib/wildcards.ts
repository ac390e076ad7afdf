// Shell wildcards within one name: `*`, `?`, `[a-c]` and `[!a-c]`.
import { charge, tick } from "../../core/index.ts";

type Token = "*" | ((character: string) => boolean);

const codeOf = (character: string): number => character.codePointAt(0) ?? 0;

function isListed(members: readonly string[], character: string): boolean {
  charge(members.length);
  for (let at = 0; at < members.length; at++) {
    const first = members[at];
    if (members[at + 1] === "-" && at + 2 < members.length) at += 2;
    if (codeOf(first) <= codeOf(character) && codeOf(character) <= codeOf(members[at])) return true;
  }
  return false;
}

function tokensOf(pattern: readonly string[]): Token[] {
  const tokens: Token[] = [];
  const lastBracket = pattern.lastIndexOf("]");
  for (let at = 0; at < pattern.length; at++) {
    tick();
    const symbol = pattern[at];
    const isNegated = pattern[at + 1] === "!";
    const first = at + (isNegated ? 2 : 1);
    if (symbol === "[" && first < lastBracket) {
      at = pattern.indexOf("]", first + 1);
      const members = pattern.slice(first, at);
      tokens.push((character) => isListed(members, character) !== isNegated);
    } else tokens.push(symbol === "*" ? symbol : (character) => symbol === "?" || character === symbol);
  }
  return tokens;
}

/** Only the latest star ever needs to take more, so this goes back no further. */
export function matchesWildcards(pattern: string, name: string): boolean {
  const [tokens, characters] = [tokensOf([...pattern]), [...name]];
  let [next, afterStar, starEnd] = [0, -1, 0];
  for (let at = 0; at < characters.length; ) {
    tick();
    const token = tokens.at(next++);
    if (token === "*") [afterStar, starEnd] = [next, at];
    else if (token?.(characters[at])) at++;
    else if (afterStar < 0) return false;
    else [next, at] = [afterStar, ++starEnd];
  }
  return tokens.slice(next).every((token) => token === "*");
}
