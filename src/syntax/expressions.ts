import type { BinaryOperator, CompareOperator, Expression, Slice, UnaryOperator } from "./ast.ts";
import { readArguments, readParameters } from "./calls.ts";
import type { Branch } from "./concrete-tree.ts";
import { readBraces, readBrackets, readItems, readParentheses } from "./displays.ts";
import { SyntaxFault } from "./faults.ts";
import { type Chain, groupArithmetic, groupLogic } from "./operators.ts";
import type { Reader } from "./reader.ts";
import { readStrings } from "./strings.ts";

const WORD_OPERATORS: Record<string, CompareOperator> = { Is: "is", IsNot: "is not", NotIn: "not in" };

const MISPLACED: Record<string, string> = {
  Starred: "a starred expression belongs in a list, a tuple or a call",
  As: "'as' belongs in a with statement",
  Pair: "a set and a dict are mixed in these braces",
  DoubleStarred: "'**' belongs in a dict or a call",
};

function readNumber(reader: Reader, branch: Branch): Expression {
  const { from, to } = branch;
  const text = reader.textOf(branch).replaceAll("_", "");
  if (!/^0[xob]/i.test(text)) {
    if (/j$/i.test(text)) return { kind: "Imaginary", from, to, value: Number(text.slice(0, -1)) };
    if (/[.e]/i.test(text)) return { kind: "Float", from, to, value: Number(text) };
    if (/^0+[1-9]/.test(text))
      throw new SyntaxFault(`a whole number cannot start with 0; write ${text.replace(/^0+/, "")}`, branch);
  }
  const value = Number(text);
  return { kind: "Constant", from, to, value: Number.isSafeInteger(value) ? value : BigInt(text) };
}

function readChain<Operator extends string>(reader: Reader, { children }: Branch): Chain<Operator> {
  const chain: Chain<Operator> = { operands: [], spans: [], operators: [] };
  for (let index = 0; index < children.length; index += 2) {
    chain.operands.push(readExpression(reader, children[index]));
    chain.spans.push(children[index]);
    const operator = children[index + 1];
    if (!operator) break;
    const words = operator.children[0];
    chain.operators.push((words ? WORD_OPERATORS[words.rule] : reader.textOf(operator)) as Operator);
  }
  return chain;
}

function readSlice(reader: Reader, { from, to, children }: Branch): Slice {
  const bounds: (Expression | undefined)[] = [];
  let position = 0;
  for (const child of children) {
    if (child.rule === "Colon") position++;
    else bounds[position] = readExpression(reader, child);
  }
  return { kind: "Slice", from, to, start: bounds[0], stop: bounds[1], step: bounds[2] };
}

/** For places where a tuple with a starred item needed parentheses until Python `version`. */
export function readLateStarred(reader: Reader, branch: Branch, version: string): Expression {
  const starred = branch.rule === "Tuple" ? branch.children.find(({ rule }) => rule === "Starred") : undefined;
  if (starred) reader.needs(version, "unpacking without parentheses in this place", starred);
  return readExpression(reader, branch);
}

export const readOptional = (reader: Reader, branch: Branch | undefined): Expression | undefined =>
  branch && readExpression(reader, branch);

export function readExpression(reader: Reader, branch: Branch): Expression {
  const { rule, from, to, children } = branch;
  switch (rule) {
    case "Name":
      return reader.name(branch);
    case "Attribute":
      return { kind: rule, from, to, object: readExpression(reader, children[0]), name: reader.name(children[1]) };
    case "Call": {
      const callee = readExpression(reader, children[0]);
      const { args, keywords } = readArguments(reader, children[1]);
      return { kind: rule, from, to, callee, args, keywords };
    }
    case "Strings":
      return readStrings(reader, branch);
    case "Number":
      return readNumber(reader, branch);
    case "None":
    case "True":
    case "False":
      return { kind: "Constant", from, to, value: rule === "None" ? null : rule === "True" };
    case "Ellipsis":
      return { kind: rule, from, to };
    case "Tuple":
      return { kind: rule, from, to, items: readItems(reader, children) };
    case "Parentheses":
      return readParentheses(reader, branch);
    case "Brackets":
      return readBrackets(reader, branch);
    case "Braces":
      return readBraces(reader, branch);
    case "Subscript":
      return {
        kind: rule,
        from,
        to,
        object: readExpression(reader, children[0]),
        index: readExpression(reader, children[1]),
      };
    case "Slice":
      return readSlice(reader, branch);
    case "Arithmetic":
      return groupArithmetic(readChain<BinaryOperator>(reader, branch));
    case "Logic":
      return groupLogic(readChain<"and" | "or">(reader, branch));
    case "Comparison": {
      const { operators, operands } = readChain<CompareOperator>(reader, branch);
      return { kind: "Compare", from, to, operators, operands };
    }
    case "Power": {
      const [left, right] = children.map((child) => readExpression(reader, child));
      return { kind: "Binary", from, to, operator: "**", left, right };
    }
    case "Unary":
      return {
        kind: rule,
        from,
        to,
        operator: reader.text[from] as UnaryOperator,
        value: readExpression(reader, children[0]),
      };
    case "Not":
    case "Await":
    case "YieldFrom":
      return { kind: rule, from, to, value: readExpression(reader, children[0]) };
    case "Yield":
      return { kind: rule, from, to, value: children[0] && readLateStarred(reader, children[0], "3.8") };
    case "Conditional": {
      const [whenTrue, test, whenFalse] = children.map((child) => readExpression(reader, child));
      return { kind: rule, from, to, test, whenTrue, whenFalse };
    }
    case "Lambda": {
      const parameters = readParameters(reader, children.length > 1 ? children[0] : undefined);
      return { kind: rule, from, to, parameters, body: readExpression(reader, children[children.length - 1]) };
    }
    case "Walrus":
      reader.needs("3.8", "':='", branch);
      if (children[0].rule !== "Name") throw new SyntaxFault("':=' can assign only to a name", children[0]);
      return { kind: rule, from, to, target: reader.name(children[0]), value: readExpression(reader, children[1]) };
    default:
      throw new SyntaxFault(MISPLACED[rule], branch);
  }
}
