// `(?i)` and `(?i-s:...)` in a pattern, and the rules for combining flags.
import { valueError } from "../../core/index.ts";
import { ALPHABETS, ASCII, FLAG_OF_LETTER, LOCALE, UNICODE } from "./flags.ts";
import type { Reader } from "./reader.ts";

interface InlineFlags {
  readonly added: number;
  readonly removed: number;
  /** They hold for the whole pattern, and their bracket is closed. */
  readonly areGlobal: boolean;
}

/** Reads on from `first`, the token after `(?`. */
export function parseInlineFlags(reader: Reader, first: string): InlineFlags {
  let [added, removed, token] = [0, 0, first];
  const advance = (closers: string[], complaint: string): void => {
    token = reader.require(complaint);
    if (!closers.includes(token) && !FLAG_OF_LETTER.has(token))
      throw reader.error(/^\p{L}$/u.test(token) ? "unknown flag" : complaint, reader.position - [...token].length);
  };
  const refuse = (reason: string, position?: number) => reader.error(`bad inline flags: ${reason}`, position);

  for (let flag = FLAG_OF_LETTER.get(token); flag; flag = FLAG_OF_LETTER.get(token)) {
    if (flag === (reader.isBytes ? UNICODE : LOCALE))
      throw refuse(`cannot use '${token}' flag with a ${reader.isBytes ? "bytes" : "str"} pattern`);
    added |= flag;
    if (flag & ALPHABETS && (added & ALPHABETS) !== flag) throw refuse("flags 'a', 'u' and 'L' are incompatible");
    advance([")", "-", ":"], "missing -, : or )");
  }
  if (token === "-") advance([], "missing flag");
  for (let flag = FLAG_OF_LETTER.get(token); flag; flag = FLAG_OF_LETTER.get(token)) {
    if (flag & ALPHABETS) throw refuse("cannot turn off flags 'a', 'u' and 'L'");
    removed |= flag;
    advance([":"], "missing :");
  }
  if (added & removed) throw refuse("flag turned on and off", reader.position - 1);
  return { added, removed, areGlobal: token === ")" };
}

export const withAlphabet = (flags: number, isBytes: boolean): number =>
  isBytes || flags & ASCII ? flags : flags | UNICODE;

export function checkAlphabet(flags: number, isBytes: boolean): void {
  if (isBytes && flags & UNICODE) throw valueError("cannot use UNICODE flag with a bytes pattern");
  if (!isBytes && flags & LOCALE) throw valueError("cannot use LOCALE flag with a str pattern");
  if (flags & ASCII && flags & (LOCALE | UNICODE))
    throw valueError(`ASCII and ${isBytes ? "LOCALE" : "UNICODE"} flags are incompatible`);
}
