// Whether typed text is a whole cell yet, by the rules of Python's own prompt.
import { type LogicalLine, LogicalLines } from "../common/python-lines.ts";

export const INDENT = "    ";

const COMPOUND = /^(if|while|for|try|with|def|class|async)\b|^@/;

/** Statements of these kinds may have more clauses, or more lines, to come. */
export const opensBlock = ({ code }: LogicalLine): boolean => COMPOUND.test(code) || code.endsWith(":");

/** The indentation of the next line, if there must be one. A blank line ends a block. */
export function indentWanted(code: string): string | undefined {
  const text = code.replace(/\r\n?/g, "\n");
  const { lines, isOpen } = LogicalLines.of(text);
  const last = lines.at(-1);
  if (!last || isOpen) return last && "";
  if (/\n[ \t]*$/.test(text.slice(-200))) return undefined;
  if (last.code.endsWith(":")) return last.indent + INDENT;
  const isInBlock =
    last.indent.length > lines[0].indent.length || opensBlock(last) || /^(elif|else|except|finally)\b/.test(last.code);
  return isInBlock ? last.indent : undefined;
}
