import type { Compare, CompareOperator, Expression } from "../../syntax/ast.ts";
import { COMPARISONS, compare, contains, type Frame, isTrue, plainNumber, StandIn, type Value } from "../core/index.ts";
import type { Compiler, Evaluate, Test } from "./compiler.ts";
import { compileOperand } from "./operand.ts";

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

const isSingleton = (node: Expression): boolean =>
  node.kind === "Constant" && (node.value === null || typeof node.value === "boolean");

/** `finish` gets the result of the general path, which need not be a bool. */
function compilePair<Result>(
  compiler: Compiler,
  node: Compare,
  finish: (result: Value) => Result,
): (frame: Frame) => Result | boolean {
  const [left, right] = node.operands.map((operand) => compileOperand(compiler, operand));
  const [operator] = node.operators;
  const relation = relationFor(operator);
  const general = (frame: Frame, a: Value, b: Value): Result => {
    frame.at = node;
    return finish(relation(a, b));
  };
  // Our own library asks whether an argument was given, not what a reading will be.
  const asksForSingleton = node.operands.some(isSingleton) && !compiler.unit.isLibrary;
  if (asksForSingleton && (operator === "is" || operator === "is not")) {
    const [subject, singleton] = isSingleton(node.operands[1]) ? [left, right] : [right, left];
    const whenSame = operator === "is";
    return (frame) => {
      const value = subject.read(frame);
      if (value === singleton.read(frame)) return whenSame;
      if (!(value instanceof StandIn)) return !whenSame;
      frame.at = node;
      return finish(value.relateTo(operator, singleton.read(frame)));
    };
  }
  if (operator === "is") return (frame) => left.read(frame) === right.read(frame);
  if (operator === "is not") return (frame) => left.read(frame) !== right.read(frame);
  if (operator === "in" || operator === "not in") return (frame) => general(frame, left.read(frame), right.read(frame));
  const [whenLess, whenEqual, whenGreater] = [-1, 0, 1].map((order) => COMPARISONS[operator].onNumbers(order, 0));
  return (frame) => {
    const a = left.read(frame);
    const b = right.read(frame);
    const x = plainNumber(a);
    const y = plainNumber(b);
    if (x < y) return whenLess;
    if (x > y) return whenGreater;
    return x === y ? whenEqual : general(frame, a, b);
  };
}

/** One comparison, as the condition of a branch. */
export const compileCompareTest = (compiler: Compiler, node: Compare): Test => compilePair(compiler, node, isTrue);

export function compileCompare(compiler: Compiler, node: Compare): Evaluate {
  if (node.operands.length === 2) return compilePair(compiler, node, (result) => result);
  const operands = node.operands.map((operand) => compiler.expression(operand));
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
