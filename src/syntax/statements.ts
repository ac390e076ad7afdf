import type {
  AnnotatedAssign,
  BinaryOperator,
  ClassDef,
  Expression,
  FunctionDef,
  Handler,
  If,
  Statement,
  Try,
  With,
} from "./ast.ts";
import { readArguments, readParameters } from "./calls.ts";
import type { Branch } from "./concrete-tree.ts";
import { readExpression, readLateStarred, readOptional } from "./expressions.ts";
import { SyntaxFault } from "./faults.ts";
import { readImport, readImportFrom } from "./imports.ts";
import { readMatch } from "./match.ts";
import type { Reader } from "./reader.ts";
import { checkBindable, checkSingleTarget, readTarget } from "./targets.ts";

const child = (branch: Branch, wanted: string): Branch | undefined =>
  branch.children.find(({ rule }) => rule === wanted);

export const readBody = (reader: Reader, body: Branch | undefined): Statement[] =>
  body?.children.map((statement) => readStatement(reader, statement)) ?? [];

const readClause = (reader: Reader, branch: Branch, rule: "Else" | "Finally"): Statement[] =>
  readBody(reader, child(branch, rule)?.children[0]);

function readAnnotatedAssign(reader: Reader, { from, to, children: [left, hint, right] }: Branch): AnnotatedAssign {
  const target = checkSingleTarget(readExpression(reader, left), "annotate");
  if (right && /^(Tuple|Yield)/.test(right.rule))
    reader.needs("3.8", "this value without parentheses after an annotation", right);
  const annotation = readExpression(reader, hint);
  return {
    kind: "AnnotatedAssign",
    from,
    to,
    target,
    annotation,
    value: readOptional(reader, right),
    isSimple: left.rule === "Name",
  };
}

function readIf(reader: Reader, branch: Branch): If {
  const { from, to, children } = branch;
  const branches: If["branches"] = [];
  for (let index = 0; index + 1 < children.length; index += 2) {
    branches.push({ test: readExpression(reader, children[index]), body: readBody(reader, children[index + 1]) });
  }
  return { kind: "If", from, to, branches, orElse: readClause(reader, branch, "Else") };
}

function readHandler(reader: Reader, { from, to, children }: Branch): Handler {
  const type = children.length > 1 ? readExpression(reader, children[0]) : undefined;
  const name = children.length > 2 ? checkBindable(reader.name(children[1])) : undefined;
  return { from, to, type, name, body: readBody(reader, children.at(-1)) };
}

function readTry(reader: Reader, branch: Branch): Try {
  const { from, to, children } = branch;
  const body = readBody(reader, children[0]);
  const handlers = children.filter(({ rule }) => rule === "Except").map((handler) => readHandler(reader, handler));
  const earlyCatchAll = handlers.slice(0, -1).find(({ type }) => !type);
  if (earlyCatchAll) throw new SyntaxFault("a bare 'except:' must be the last one", earlyCatchAll);
  return {
    kind: "Try",
    from,
    to,
    body,
    handlers,
    orElse: readClause(reader, branch, "Else"),
    finalBody: readClause(reader, branch, "Finally"),
  };
}

/** Looks through the parentheses of `with (a as b, c):`. */
function withItemBranches(reader: Reader, written: readonly Branch[]): readonly Branch[] {
  const content = written.length === 1 && written[0].rule === "Parentheses" ? written[0].children[0] : undefined;
  const inner = content?.rule === "Tuple" ? content.children : content ? [content] : [];
  if (inner.some(({ rule }) => rule === "As"))
    reader.needs("3.9", "'as' inside the parentheses of a with statement", written[0]);
  return inner.length > 0 && !inner.some(({ rule }) => rule === "Starred" || rule === "Comprehension")
    ? inner
    : written;
}

function readWith(reader: Reader, { from, to, children }: Branch): With {
  const isAsync = children[0].rule === "Async";
  const items = withItemBranches(reader, children.slice(isAsync ? 1 : 0, -1)).map((item) =>
    item.rule === "As"
      ? { manager: readExpression(reader, item.children[0]), target: readTarget(reader, item.children[1]) }
      : { manager: readExpression(reader, item), target: undefined },
  );
  return { kind: "With", from, to, items, body: readBody(reader, children.at(-1)), isAsync };
}

function readDecorator(reader: Reader, { children: [expression] }: Branch): Expression {
  let base = expression.rule === "Call" ? expression.children[0] : expression;
  while (base.rule === "Attribute") base = base.children[0];
  if (base.rule !== "Name") reader.needs("3.9", "a decorator that is not a dotted name or a call of one", expression);
  return readExpression(reader, expression);
}

function readDefinition(reader: Reader, branch: Branch): FunctionDef | ClassDef {
  const { from, to, children } = branch;
  const decorators = children
    .filter(({ rule }) => rule === "Decorator")
    .map((decorator) => readDecorator(reader, decorator));
  const isAsync = children[decorators.length].rule === "Async";
  const name = checkBindable(reader.name(children[decorators.length + (isAsync ? 1 : 0)]));
  if (branch.rule === "ClassDef") {
    const { args, keywords } = readArguments(reader, child(branch, "Arguments"));
    return { kind: "ClassDef", from, to, name, decorators, args, keywords, body: readBody(reader, children.at(-1)) };
  }
  const parameters = readParameters(reader, child(branch, "Parameters"));
  const returns = readOptional(reader, child(branch, "Annotation")?.children[0]);
  return {
    kind: "FunctionDef",
    from,
    to,
    name,
    decorators,
    parameters,
    returns,
    body: readBody(reader, children.at(-1)),
    isAsync,
  };
}

function readStatement(reader: Reader, branch: Branch): Statement {
  const { rule, from, to, children } = branch;
  switch (rule) {
    case "ExpressionStatement":
      return { kind: "Expression", from, to, value: readExpression(reader, children[0]) };
    case "Assign": {
      const targets = children.slice(0, -1).map((target) => readTarget(reader, target));
      return { kind: rule, from, to, targets, value: readExpression(reader, children[targets.length]) };
    }
    case "AugmentedAssign": {
      const target = checkSingleTarget(readExpression(reader, children[0]), `use '${reader.textOf(children[1])}' on`);
      const operator = reader.textOf(children[1]).slice(0, -1) as BinaryOperator;
      return { kind: rule, from, to, target, operator, value: readLateStarred(reader, children[2], "3.9") };
    }
    case "AnnotatedAssign":
      return readAnnotatedAssign(reader, branch);
    case "Delete":
      return { kind: rule, from, to, target: readTarget(reader, children[0], "delete") };
    case "Pass":
    case "Break":
    case "Continue":
      return { kind: rule, from, to };
    case "Return":
      return { kind: rule, from, to, value: children[0] && readLateStarred(reader, children[0], "3.8") };
    case "Raise":
      return {
        kind: rule,
        from,
        to,
        error: readOptional(reader, children[0]),
        cause: readOptional(reader, children[1]),
      };
    case "Global":
    case "Nonlocal":
      return { kind: rule, from, to, names: children.map((name) => reader.name(name)) };
    case "Assert":
      return {
        kind: rule,
        from,
        to,
        test: readExpression(reader, children[0]),
        message: readOptional(reader, children[1]),
      };
    case "Import":
      return readImport(reader, branch);
    case "ImportFrom":
      return readImportFrom(reader, branch);
    case "If":
      return readIf(reader, branch);
    case "While": {
      const test = readExpression(reader, children[0]);
      return {
        kind: rule,
        from,
        to,
        test,
        body: readBody(reader, children[1]),
        orElse: readClause(reader, branch, "Else"),
      };
    }
    case "For": {
      const isAsync = children[0].rule === "Async";
      const [left, right, body] = children.slice(isAsync ? 1 : 0);
      const [target, iterable] = [readTarget(reader, left), readLateStarred(reader, right, "3.9")];
      return {
        kind: rule,
        from,
        to,
        target,
        iterable,
        body: readBody(reader, body),
        orElse: readClause(reader, branch, "Else"),
        isAsync,
      };
    }
    case "Try":
      return readTry(reader, branch);
    case "With":
      return readWith(reader, branch);
    case "Match":
      return readMatch(reader, branch, readBody);
    default:
      return readDefinition(reader, branch);
  }
}
