// The parser knows only where it got stuck. This looks around that place for the likely mistake.
import { NestingFault, SyntaxFault } from "./faults.ts";
import { describeCharacter, firstForeignCharacter, KEYWORDS } from "./names.ts";
import type { Span } from "./source.ts";

interface Token extends Span {
  readonly text: string;
}

const TOKEN = /#.*|\\\n|("""|'''|"|')|[\w\x80-\uffff]+|[-+*/%<>=!:&|^@]=|\*\*|[^ \t\f]/g;
/** Lezer gives up on chains such as `a.b.c...` with more tokens than about this. */
const LONGEST_CHAIN = 600;
const CLOSER_OF = new Map(Object.entries({ "(": ")", "[": "]", "{": "}" }));
const CLOSERS = new Set(CLOSER_OF.values());
const BLOCK_WORDS = new Set("if elif else for while def class try except finally with".split(" "));

function* tokensOf(text: string): Generator<Token> {
  const pattern = new RegExp(TOKEN);
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (match[0].startsWith("#") || match[0] === "\\\n") continue;
    const quote = match[1];
    if (quote) {
      let end = pattern.lastIndex;
      while (end < text.length && !text.startsWith(quote, end)) end += text[end] === "\\" ? 2 : 1;
      pattern.lastIndex = end + quote.length;
    }
    yield { text: text.slice(match.index, pattern.lastIndex), from: match.index, to: pattern.lastIndex };
  }
}

interface Surroundings {
  /** The token that the parser could not take; undefined at the end of the text. */
  found: Token | undefined;
  /** The tokens of the logical line before it. */
  line: Token[];
  previousLine: Token[];
  openBracket: Token | undefined;
  isNeverClosed: boolean;
}

function surroundings(text: string, offset: number): Surroundings {
  const around: Surroundings = {
    found: undefined,
    line: [],
    previousLine: [],
    openBracket: undefined,
    isNeverClosed: false,
  };
  const open: Token[] = [];
  for (const token of tokensOf(text)) {
    if (!around.found && token.to > offset) [around.found, around.openBracket] = [token, open.at(-1)];
    if (CLOSER_OF.has(token.text)) open.push(token);
    else if (CLOSERS.has(token.text)) open.pop();
    if (around.found) continue;
    if (token.text !== "\n") around.line.push(token);
    else if (open.length === 0 && around.line.length > 0) [around.previousLine, around.line] = [around.line, []];
  }
  if (!around.found) around.openBracket = open.at(-1);
  around.isNeverClosed = around.openBracket !== undefined && open.includes(around.openBracket);
  return around;
}

const indentationOf = (text: string, token: Token): number => token.from - text.lastIndexOf("\n", token.from) - 1;

function explainLineStart(text: string, { found, previousLine }: Surroundings): SyntaxFault | undefined {
  const [first, last] = [previousLine[0], previousLine.at(-1)];
  const isIndented = found !== undefined && indentationOf(text, found) > (first ? indentationOf(text, first) : 0);
  if (last?.text === ":" && !isIndented) {
    return new SyntaxFault(`expected an indented block after '${first.text}'`, found ?? last, "IndentationError");
  }
  if (isIndented && last?.text !== ":") return new SyntaxFault("unexpected indent", found, "IndentationError");
  if (found && /^(elif|else|except|finally)$/.test(found.text)) {
    return new SyntaxFault(`this '${found.text}' continues no block; check its indentation`, found);
  }
  if (first?.text === "@") return new SyntaxFault("expected 'def' or 'class' after a decorator", found ?? first);
  if (found && !/^[\w"'([{]/.test(found.text)) return undefined;
  if (found && /^(and|as|in|is|or)$/.test(found.text)) return undefined;
  return new SyntaxFault(
    "expected 'except' or 'finally' to finish the 'try' block",
    found ?? last ?? { from: 0, to: 0 },
  );
}

function explainInLine(found: Token, { line, openBracket }: Surroundings): string {
  const [first, previous] = [line[0]?.text, line.at(-1)?.text ?? ""];
  const isValue = (word: string): boolean =>
    /^[\w"'\x80-\uffff]/.test(word) && (!KEYWORDS.has(word) || /^[A-Z]/.test(word));
  if (CLOSERS.has(found.text) && !openBracket) return `'${found.text}' closes no bracket`;
  if (CLOSERS.has(found.text) && CLOSER_OF.get(openBracket?.text ?? "") !== found.text) {
    return `'${found.text}' does not match the opening '${openBracket?.text}'`;
  }
  if (first === "print" && line.length === 1) return "print needs parentheses: print(...)";
  if (found.text === "\n") {
    const lacksColon = BLOCK_WORDS.has(first) && (isValue(previous) || CLOSERS.has(previous) || line.length === 1);
    return lacksColon
      ? `expected ':' at the end of this '${first}' line`
      : `the line ends too early, after '${previous}'`;
  }
  if (found.text === "=" && /^(if|elif|while|assert)$/.test(first)) return "unexpected '='; to compare, write '=='";
  if (found.text === "if" && first === "else") return "write 'elif' in place of 'else if'";
  if (found.text === "\\") return "nothing may follow a '\\' that continues a line, not even a space";
  if (/^\d/.test(found.text) && /[^\d_]/.test(found.text)) return `'${found.text}' is neither a number nor a name`;
  if (found.text < " ") return `unexpected character ${describeCharacter(found.text)}`;
  const shown = /^["']/.test(found.text) ? "string" : `'${found.text.slice(0, 40)}'`;
  const lacksComma = openBracket && isValue(found.text) && (isValue(previous) || CLOSERS.has(previous));
  return `unexpected ${shown}${lacksComma ? "; is a comma missing before it?" : ""}`;
}

export function explainUnexpected(text: string, offset: number): SyntaxFault {
  const around = surroundings(text, offset);
  const { found, line, openBracket } = around;
  for (const token of found ? [...line, found] : line) {
    const fault = /^["']/.test(token.text) ? undefined : firstForeignCharacter(token.text, token.from);
    if (fault) return fault;
  }
  if (line.length - line.findLastIndex((token) => token.text === ",") > LONGEST_CHAIN) {
    return new NestingFault("this expression is nested too deeply", offset);
  }
  if (openBracket && around.isNeverClosed)
    return new SyntaxFault(`this '${openBracket.text}' is never closed`, openBracket);
  const atLineStart = line.length === 0 ? explainLineStart(text, around) : undefined;
  if (atLineStart) return atLineStart;
  if (found) return new SyntaxFault(explainInLine(found, around), found);
  return new SyntaxFault("the file ends in the middle of a statement", line[line.length - 1]);
}
