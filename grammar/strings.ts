// One token for a whole string literal, prefix included. src/syntax/strings.ts reads its content.
import { ExternalTokenizer, type InputStream } from "@lezer/lr";
import { SyntaxFault } from "../src/syntax/faults.ts";
import * as term from "../src/syntax/generated/parser.terms.js";

const [NEWLINE, DOUBLE_QUOTE, SINGLE_QUOTE, BACKSLASH, END] = [10, 34, 39, 92, -1];
const [B, F, R, U] = [98, 102, 114, 117];
const LOWER_CASE_BIT = 32;

const isQuote = (code: number): boolean => code === DOUBLE_QUOTE || code === SINGLE_QUOTE;

/** How many letters stand before the opening quote, or -1 where no string starts. */
function prefixLength(input: InputStream): number {
  if (isQuote(input.next)) return 0;
  const first = input.next | LOWER_CASE_BIT;
  if (first !== B && first !== F && first !== R && first !== U) return -1;
  if (isQuote(input.peek(1))) return 1;
  const second = input.peek(1) | LOWER_CASE_BIT;
  const isRawPair = first === R ? second === B || second === F : first !== U && second === R;
  return isRawPair && isQuote(input.peek(2)) ? 2 : -1;
}

export const strings = new ExternalTokenizer((input) => {
  const prefix = prefixLength(input);
  if (prefix < 0) return;
  const from = input.pos;
  const quote = input.advance(prefix);
  const quotes = input.peek(1) === quote && input.peek(2) === quote ? 3 : 1;
  for (let next = input.advance(quotes); ; next = input.advance(next === BACKSLASH ? 2 : 1)) {
    if (next === quote && (quotes === 1 || (input.peek(1) === quote && input.peek(2) === quote))) break;
    if (next === END || (next === NEWLINE && quotes === 1)) {
      const closing = String.fromCharCode(quote).repeat(quotes);
      throw new SyntaxFault(`this string is never closed: ${closing} is missing`, { from, to: from + prefix + quotes });
    }
  }
  input.acceptToken(term.String, quotes);
});
