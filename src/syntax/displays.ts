// What stands between brackets: tuples, lists, sets, dicts and comprehensions.
import type { Clause, Comprehension, Expression } from "./ast.ts";
import type { Branch } from "./concrete-tree.ts";
import { readExpression } from "./expressions.ts";
import { SyntaxFault } from "./faults.ts";
import type { Reader } from "./reader.ts";
import type { Span } from "./source.ts";
import { readTarget } from "./targets.ts";

export function readItem(reader: Reader, branch: Branch): Expression {
  if (branch.rule !== "Starred" && branch.rule !== "StarArgument") return readExpression(reader, branch);
  return { kind: "Starred", from: branch.from, to: branch.to, value: readExpression(reader, branch.children[0]) };
}

export const readItems = (reader: Reader, branches: readonly Branch[]): Expression[] =>
  branches.map((branch) => readItem(reader, branch));

export function readComprehension(
  reader: Reader,
  branch: Branch,
  form: Comprehension["form"],
  { from, to }: Span,
): Comprehension {
  const [head, ...tail] = branch.children;
  if (head.rule.endsWith("Starred")) throw new SyntaxFault("a comprehension cannot unpack its element", head);
  const key = form === "dict" ? readExpression(reader, head.children[0]) : undefined;
  const element = readExpression(reader, key ? head.children[1] : head);
  const clauses: Clause[] = [];
  for (const { rule, children } of tail) {
    if (rule === "IfClause") {
      clauses[clauses.length - 1].filters.push(readExpression(reader, children[0]));
    } else {
      const [target, iterable] = children.slice(-2);
      const isAsync = children.length > 2;
      clauses.push({
        target: readTarget(reader, target),
        iterable: readExpression(reader, iterable),
        filters: [],
        isAsync,
      });
    }
  }
  return { kind: "Comprehension", from, to, form, key, element, clauses };
}

export function readParentheses(reader: Reader, branch: Branch): Expression {
  const content = branch.children[0];
  if (content?.rule === "Comprehension") return readComprehension(reader, content, "generator", branch);
  if (content && content.rule !== "Tuple") return readExpression(reader, content);
  return { kind: "Tuple", from: branch.from, to: branch.to, items: readItems(reader, content?.children ?? []) };
}

export function readBrackets(reader: Reader, branch: Branch): Expression {
  const { from, to, children } = branch;
  if (children[0]?.rule === "Comprehension") return readComprehension(reader, children[0], "list", branch);
  return { kind: "List", from, to, items: readItems(reader, children) };
}

export function readBraces(reader: Reader, branch: Branch): Expression {
  const { from, to, children } = branch;
  const [first] = children;
  if (first?.rule === "Comprehension") {
    return readComprehension(reader, first, first.children[0].rule === "Pair" ? "dict" : "set", branch);
  }
  const isEntry = ({ rule }: Branch): boolean => rule === "Pair" || rule === "DoubleStarred";
  if (first && !isEntry(first)) return { kind: "Set", from, to, items: readItems(reader, children) };
  const entries = children.map((entry) => {
    if (!isEntry(entry)) throw new SyntaxFault("expected ':' and a value after this key", entry);
    const key = entry.rule === "Pair" ? readExpression(reader, entry.children[0]) : undefined;
    return { key, value: readExpression(reader, entry.children[key ? 1 : 0]) };
  });
  return { kind: "Dict", from, to, entries };
}
