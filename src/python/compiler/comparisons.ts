import type { Compare, CompareOperator } from "../../syntax/ast.ts";
import { COMPARISONS, compare, contains, type Frame, isTrue, type Value } from "../core/index.ts";
import { plainNumber } from "./arithmetic.ts";
import type { Compiler, Evaluate } from "./compiler.ts";

type Relation = (a: Value, b: Value) => Value;

function relationFor(operator: CompareOperator): Relation {
  switch (operator) {
    case "is":
      return (a, b) => a === b;
    case "is not":
      return (a, b) => a !== b;
    case "in":
      return (a, b) => contains(b, a);
    case "not in":
      return (a, b) => !contains(b, a);
    default: {
      const comparison = COMPARISONS[operator];
      return (a, b) => compare(comparison, a, b);
    }
  }
}

function compilePair(node: Compare, left: Evaluate, right: Evaluate): Evaluate {
  const [operator] = node.operators;
  const relation = relationFor(operator);
  const general = (frame: Frame, a: Value, b: Value): Value => {
    frame.at = node;
    return relation(a, b);
  };
  if (operator === "is") return (frame) => left(frame) === right(frame);
  if (operator === "is not") return (frame) => left(frame) !== right(frame);
  if (operator === "in" || operator === "not in") return (frame) => general(frame, left(frame), right(frame));
  const [whenLess, whenEqual, whenGreater] = [-1, 0, 1].map((order) => COMPARISONS[operator].onNumbers(order, 0));
  return (frame) => {
    const a = left(frame);
    const b = right(frame);
    const x = plainNumber(a);
    const y = plainNumber(b);
    if (x < y) return whenLess;
    if (x > y) return whenGreater;
    return x === y ? whenEqual : general(frame, a, b);
  };
}

export function compileCompare(compiler: Compiler, node: Compare): Evaluate {
  const operands = node.operands.map((operand) => compiler.expression(operand));
  if (operands.length === 2) return compilePair(node, operands[0], operands[1]);
  const relations = node.operators.map(relationFor);
  return (frame) => {
    let a = operands[0](frame);
    for (let index = 0; ; index++) {
      const b = operands[index + 1](frame);
      frame.at = node;
      const result = relations[index](a, b);
      if (index === relations.length - 1 || !isTrue(result)) return result;
      a = b;
    }
  };
}
