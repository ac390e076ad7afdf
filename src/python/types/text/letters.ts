// Case and character classes: Unicode's for str, ASCII's for bytes.
import { type MethodTable, PyBytes, reserve } from "../../core/index.ts";
import { replaceMatches, scan } from "./code-points.ts";
import { NUMERIC_LETTERS, OTHER_DIGITS } from "./numerals.ts";

const FINAL_SIGMA = /\u03a3(?<=\p{Cased}\p{Case_Ignorable}*\u03a3)(?!\p{Case_Ignorable}*\p{Cased})/uy;
const CASED = /\p{Cased}/gu;
const CASED_RUN = /\p{Cased}{1,4096}/gu;
const STARTS_WORD = /(?<!\p{Cased})/uy;
const GEORGIAN = /[\u10d0-\u10ff]/;
const NOT_ASCII = /\P{ASCII}/u;
export const NOT_PRINTABLE = /(?! )[\p{C}\p{Z}]/u;

function matchesAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

/** Lowers `part`, which lies at `offset` in `text`: a sigma depends on its neighbours. */
const lowerPart = (part: string, text: string, offset: number): string =>
  part.replace(/\u03a3/g, (_, at: number) => (matchesAt(FINAL_SIGMA, text, offset + at) ? "ς" : "σ")).toLowerCase();

/** JavaScript has no title case, but it differs from upper case in only a few ways. */
function titleOf(character: string): string {
  const upper = character.toUpperCase();
  if (character < "ß" || character === "ŉ") return upper;
  const digraph = "ǄǇǊǱ".indexOf(upper);
  if (digraph >= 0) return "ǅǈǋǲ"[digraph];
  if (GEORGIAN.test(character)) return character;
  const decomposed = character.normalize("NFD");
  if (decomposed.length > 1 && decomposed.endsWith("\u0345")) {
    const withSubscript = `${upper.slice(0, -1)}\u0345`;
    return withSubscript.normalize("NFC").length === 1 ? withSubscript.normalize("NFC") : withSubscript;
  }
  const [first] = upper;
  return first + upper.slice(first.length).toLowerCase();
}

function capitalizePart(part: string, text: string, offset: number): string {
  const [first = ""] = part;
  return titleOf(first) + lowerPart(part.slice(first.length), text, offset + first.length);
}

function foldOf(character: string): string {
  if (character === "ı") return character;
  const upper = character.toLowerCase().toUpperCase();
  return /\p{Script=Cherokee}/u.test(upper) ? upper : upper.toLowerCase();
}

/** Accounts for a copy of `text` that is about to be made. */
function copying(text: string): string {
  scan(text.length);
  reserve(text.length);
  return text;
}

type Test = (text: string) => boolean;

/** A test that text is not empty and has no `offender`. Searching for one needs no backtracking, unlike `^x+$`. */
const without =
  (offender: RegExp, required?: RegExp): Test =>
  (text) => {
    scan(text.length);
    return !offender.test(text) && (required ? required.test(text) : text !== "");
  };

const orEmpty =
  (test: Test): Test =>
  (text) =>
    text === "" || test(text);

/** Most protocols ask for neither of the two classes that have to be assembled. */
function only(characterClass: string): Test {
  let test: Test | undefined;
  return (text) => {
    test ??= without(new RegExp(`[^${characterClass}]`, "u"));
    return test(text);
  };
}

export const strLetterMethods: MethodTable<string> = {
  "lower()": (self) => copying(self).toLowerCase(),
  "upper()": (self) => copying(self).toUpperCase(),
  "casefold()": (self) => (NOT_ASCII.test(self) ? replaceMatches(self, CASED, foldOf) : copying(self).toLowerCase()),
  "capitalize()": (self) => capitalizePart(copying(self), self, 0),
  "title()": (self) =>
    replaceMatches(self, CASED_RUN, (run, offset) =>
      (matchesAt(STARTS_WORD, self, offset) ? capitalizePart : lowerPart)(run, self, offset),
    ),
  "swapcase()": (self) =>
    replaceMatches(self, CASED, (character, offset) => {
      if (/\p{Uppercase}/u.test(character)) return lowerPart(character, self, offset);
      return /\p{Lowercase}/u.test(character) ? character.toUpperCase() : character;
    }),
  "isalpha()": without(/\P{L}/u),
  "isalnum()": without(/[^\p{L}\p{N}]/u),
  "isdecimal()": without(/\P{Nd}/u),
  "isdigit()": only(`\\p{Nd}${OTHER_DIGITS}`),
  "isnumeric()": only(`\\p{N}${NUMERIC_LETTERS}`),
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Python counts these separators as space
  "isspace()": without(/[^\p{White_Space}\x1c-\x1f]/u),
  "islower()": without(/[\p{Uppercase}\p{Lt}]/u, /\p{Lowercase}/u),
  "isupper()": without(/[\p{Lowercase}\p{Lt}]/u, /\p{Uppercase}/u),
  "istitle()": without(/\p{Cased}[\p{Uppercase}\p{Lt}]|(?<!\p{Cased})\p{Lowercase}/u, /\p{Cased}/u),
  "isidentifier()": without(/^[^\p{XID_Start}_]|\P{XID_Continue}/u),
  "isascii()": orEmpty(without(NOT_ASCII)),
  "isprintable()": orEmpty(without(NOT_PRINTABLE)),
};

const changing =
  (pattern: RegExp, change: (run: string, offset: number) => string) =>
  (self: PyBytes): PyBytes =>
    new PyBytes(replaceMatches(self.latin1, pattern, change));

const asking = (test: Test) => (self: PyBytes) => test(self.latin1);
const capitalizeWord = (word: string): string => word[0].toUpperCase() + word.slice(1).toLowerCase();

export const bytesLetterMethods: MethodTable<PyBytes> = {
  "lower()": changing(/[A-Z]+/g, (run) => run.toLowerCase()),
  "upper()": changing(/[a-z]+/g, (run) => run.toUpperCase()),
  "capitalize()": changing(/[a-z]+/gi, (run, offset) => (offset === 0 ? capitalizeWord(run) : run.toLowerCase())),
  "title()": changing(/[a-z]+/gi, capitalizeWord),
  "swapcase()": changing(/[a-z]+|[A-Z]+/g, (run) => (run < "a" ? run.toLowerCase() : run.toUpperCase())),
  "isalpha()": asking(without(/[^a-z]/i)),
  "isalnum()": asking(without(/[^a-z\d]/i)),
  "isdigit()": asking(without(/\D/)),
  "isspace()": asking(without(/[^\t-\r ]/)),
  "islower()": asking(without(/[A-Z]/, /[a-z]/)),
  "isupper()": asking(without(/[a-z]/, /[A-Z]/)),
  "istitle()": asking(without(/[a-zA-Z][A-Z]|(?<![a-zA-Z])[a-z]/, /[A-Z]/)),
  "isascii()": asking(orEmpty(without(NOT_ASCII))),
};
