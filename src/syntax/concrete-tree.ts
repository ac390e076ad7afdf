// The only file that talks to Lezer. It hands on a plain tree of the grammar's named rules.
import type { TreeCursor } from "@lezer/common";
import { NestingFault, SyntaxFault } from "./faults.ts";
import { parser } from "./generated/parser.js";
import type { Span } from "./source.ts";
import { explainUnexpected } from "./unexpected.ts";

export interface Branch extends Span {
  readonly rule: string;
  readonly children: readonly Branch[];
}

const MAX_DEPTH = 1000;
const NO_CHILDREN: readonly Branch[] = [];
const strictParser = parser.configure({ strict: true, bufferLength: 16_384 });

function branchAt(cursor: TreeCursor, offset: number, depth: number): Branch {
  const { type, from, to } = cursor;
  // A strict parse has error nodes only where Lezer cut a deep tree short.
  if (depth > MAX_DEPTH || type.isError) throw new NestingFault("this expression is nested too deeply", from);
  if (!cursor.firstChild()) return { rule: type.name, from: from + offset, to: to + offset, children: NO_CHILDREN };
  const children: Branch[] = [];
  do children.push(branchAt(cursor, offset, depth + 1));
  while (cursor.nextSibling());
  cursor.parent();
  return { rule: type.name, from: from + offset, to: to + offset, children };
}

/** `text` ends in a newline, and stands at `offset` in its file. */
export function parseConcrete(text: string, offset: number): Branch {
  const parse = strictParser.startParse(text);
  try {
    for (;;) {
      const tree = parse.advance();
      if (tree) return branchAt(tree.cursor(), offset, 0);
    }
  } catch (error) {
    const stuckAt = error instanceof SyntaxError ? /^No parse at (\d+)/.exec(error.message) : null;
    const fault = stuckAt ? explainUnexpected(text, Number(stuckAt[1])) : error;
    if (!(fault instanceof SyntaxFault) || offset === 0) throw fault;
    throw Object.assign(fault, { span: { from: fault.span.from + offset, to: fault.span.to + offset } });
  }
}
