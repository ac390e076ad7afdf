// Line ends and indentation. A `lineBreak` token runs from the end of one logical line to the first
// character of the next, so the empty `indent` and `dedent` tokens only compare two columns.
import { ContextTracker, ExternalTokenizer, type InputStream } from "@lezer/lr";
import { NestingFault, SyntaxFault } from "../src/syntax/faults.ts";
import * as term from "../src/syntax/generated/parser.terms.js";

const [TAB, NEWLINE, FORM_FEED, SPACE, HASH, END] = [9, 10, 12, 32, 35, -1];
const MAX_BRACKETS = 200;
const MAX_BLOCKS = 100;

/** Measured with two tab sizes: where they disagree, the meaning would depend on the editor. */
interface Indentation {
  readonly column: number;
  readonly characters: number;
}

interface Block extends Indentation {
  readonly outer: Block | undefined;
  readonly depth: number;
}

export class Layout {
  constructor(
    readonly block: Block,
    /** Of the current line; undefined before the first. */
    readonly line: Indentation | undefined,
    readonly brackets: number,
    /** The column of the enclosing `async def`, or -1. */
    readonly asyncColumn: number,
  ) {}
}

function skipToNextStatement(input: InputStream): Indentation {
  let [column, characters] = [0, 0];
  for (; ; input.advance()) {
    if (input.next === HASH) while (input.peek(1) !== NEWLINE && input.peek(1) !== END) input.advance();
    else if (input.next === NEWLINE || input.next === FORM_FEED) column = characters = 0;
    else if (input.next === SPACE || input.next === TAB) {
      column += input.next === TAB ? 8 - (column % 8) : 1;
      characters++;
    } else return { column, characters };
  }
}

function checkIndentation(line: Indentation, innermost: Block, at: number): void {
  let block = innermost;
  while (block.outer && line.column < block.column) block = block.outer;
  const span = { from: at, to: at + 1 };
  if (Math.sign(line.column - block.column) !== Math.sign(line.characters - block.characters)) {
    throw new SyntaxFault("tabs and spaces are mixed in the indentation; use spaces only", span, "TabError");
  }
  if (block !== innermost && line.column !== block.column) {
    throw new SyntaxFault("this line's indentation matches no enclosing block", span, "IndentationError");
  }
}

export const trackLayout = new ContextTracker<Layout>({
  start: new Layout({ column: 0, characters: 0, outer: undefined, depth: 0 }, undefined, 0, -1),
  strict: false,
  shift(context, token, _stack, input) {
    const { block, line, brackets, asyncColumn } = context;
    switch (token) {
      case term.lineBreak: {
        const next = skipToNextStatement(input);
        checkIndentation(next, block, input.pos);
        return new Layout(block, next, 0, next.column > asyncColumn ? asyncColumn : -1);
      }
      case term.indent: {
        if (block.depth >= MAX_BLOCKS)
          throw new NestingFault(`more than ${MAX_BLOCKS} levels of indentation`, input.pos);
        const { column, characters } = line ?? block;
        return new Layout({ column, characters, outer: block, depth: block.depth + 1 }, line, 0, asyncColumn);
      }
      case term.dedent:
        return new Layout(block.outer ?? block, line, 0, asyncColumn);
      case term.openParenthesis:
      case term.openBracket:
      case term.openBrace:
        if (brackets >= MAX_BRACKETS) throw new NestingFault(`more than ${MAX_BRACKETS} nested brackets`, input.pos);
        return new Layout(block, line, brackets + 1, asyncColumn);
      case term.closeParenthesis:
      case term.closeBracket:
      case term.closeBrace:
        return new Layout(block, line, brackets - 1, asyncColumn);
      case term.Async:
        return asyncColumn < 0 ? new Layout(block, line, brackets, block.column) : context;
      default:
        return context;
    }
  },
});

export const layout = new ExternalTokenizer(
  (input, stack) => {
    const { block, line, brackets }: Layout = stack.context;
    if (line && line.column !== block.column) {
      input.acceptToken(line.column > block.column ? term.indent : term.dedent);
    } else if (brackets > 0) {
      if (input.next === NEWLINE) input.acceptToken(term.lineJoin, 1);
    } else if (input.next === NEWLINE || !line) {
      skipToNextStatement(input);
      input.acceptToken(term.lineBreak);
    }
  },
  { contextual: true },
);
