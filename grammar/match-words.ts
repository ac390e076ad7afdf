// `match` and `case` are names too, except where they begin the lines of a match statement.
import { ExternalTokenizer, type InputStream } from "@lezer/lr";
import * as term from "../src/syntax/generated/parser.terms.js";

const [M, C] = [109, 99];

const characterAt = (input: InputStream, offset: number): string =>
  input.peek(offset) < 0 ? "" : String.fromCharCode(input.peek(offset));

const isWord = (input: InputStream, word: string): boolean =>
  [...word].every((letter, offset) => characterAt(input, offset) === letter) &&
  !/[\w\x80-\uffff]/.test(characterAt(input, word.length));

/** Whether the logical line ends in a colon, as no statement that begins with a name does. It consumes the line. */
function opensBlock(input: InputStream): boolean {
  const take = (): string => {
    const character = characterAt(input, 0);
    input.advance();
    return character;
  };
  const startsWith = (text: string): boolean => [...text].every((one, offset) => characterAt(input, offset) === one);
  let [depth, last] = [0, ""];
  for (let character = take(); character && (character !== "\n" || depth > 0); character = take()) {
    if (character === "\\") take();
    else if (character === "#") while (!/^\n?$/.test(characterAt(input, 0))) take();
    else if (character === '"' || character === "'") {
      const quote = startsWith(character.repeat(2)) ? character.repeat(3) : character;
      input.advance(quote.length - 1);
      while (input.next >= 0 && !startsWith(quote)) if (take() === "\\") take();
      input.advance(quote.length);
    } else if ("([{".includes(character)) depth++;
    else if (")]}".includes(character)) depth--;
    if (!/[\s#\\]/.test(character)) last = character;
  }
  return last === ":";
}

export const matchWords = new ExternalTokenizer(
  (input, stack) => {
    const start = input.pos;
    if (input.next === C && isWord(input, "case") && stack.canShift(term.caseWord))
      input.acceptToken(term.caseWord, "case".length);
    else if (input.next === M && isWord(input, "match") && stack.canShift(term.matchWord) && opensBlock(input))
      input.acceptTokenTo(term.matchWord, start + "match".length);
  },
  { contextual: true },
);
