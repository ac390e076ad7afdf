// Each common operator has a closure of its own, so that V8 can specialise it for small integers and floats.
//
// Allocating is most of what a float operation costs. So in `a * b + c`, the product goes into a scratch
// float that belongs to that place in the source, and the sum reads it from there at once.
import type { Binary, BinaryOperator, Expression } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/source.ts";
import {
  binaryOperation,
  type Frame,
  inPlaceOperation,
  OPERATORS,
  PyFloat,
  plainNumber,
  type Value,
} from "../core/index.ts";
import type { Compiler, Evaluate } from "./compiler.ts";
import { compileOperand, Operand } from "./operand.ts";

type Scratch = Omit<PyFloat, "value"> & { value: number };

/** Hands V8 a small integer as such: one that came out of floating-point arithmetic would be boxed. */
const exactInteger = (result: number): number | undefined =>
  (result | 0) === result ? result | 0 : Number.isSafeInteger(result) ? result : undefined;

function boxed(result: number, scratch: Scratch | undefined): PyFloat {
  if (scratch === undefined) return new PyFloat(result);
  scratch.value = result;
  return scratch;
}

/** An operand of arithmetic, whose value must be read as a number at once, or else be passed through `lasting`. */
export function compileTerm(compiler: Compiler, node: Expression): Operand {
  if (node.kind !== "Binary" || compiler.replay) return compileOperand(compiler, node);
  const scratch = new PyFloat(0.5);
  return new Operand(compileBinary(compiler, node, scratch), -1, undefined, scratch);
}

/** `number` is what the term's value was when it was read; recursion may have used the scratch float since. */
const lasting = (term: Operand, value: Value, number: number): Value =>
  value === term.scratch ? new PyFloat(number) : value;

export const compileBinary = (compiler: Compiler, node: Binary, scratch?: Scratch): Evaluate =>
  compileOperation(
    node,
    node.operator,
    compileTerm(compiler, node.left),
    compileTerm(compiler, node.right),
    false,
    scratch,
  );

export function compileOperation(
  node: Span,
  symbol: BinaryOperator,
  left: Operand,
  right: Operand,
  isInPlace: boolean,
  scratch?: Scratch,
): Evaluate {
  const [operator, operate] = [OPERATORS[symbol], isInPlace ? inPlaceOperation : binaryOperation];
  const general = (frame: Frame, a: Value, x: number, b: Value): Value => {
    frame.at = node;
    return operate(operator, lasting(left, a, x), lasting(right, b, plainNumber(b)));
  };
  switch (symbol) {
    case "+":
      return (frame) => {
        const a = left.read(frame);
        const x = plainNumber(a);
        const b = right.read(frame);
        if (typeof a === "number" && typeof b === "number") return exactInteger(a + b) ?? general(frame, a, x, b);
        const sum = x + plainNumber(b);
        return Number.isNaN(sum) ? general(frame, a, x, b) : boxed(sum, scratch);
      };
    case "-":
      return (frame) => {
        const a = left.read(frame);
        const x = plainNumber(a);
        const b = right.read(frame);
        if (typeof a === "number" && typeof b === "number") return exactInteger(a - b) ?? general(frame, a, x, b);
        const difference = x - plainNumber(b);
        return Number.isNaN(difference) ? general(frame, a, x, b) : boxed(difference, scratch);
      };
    case "*":
      return (frame) => {
        const a = left.read(frame);
        const x = plainNumber(a);
        const b = right.read(frame);
        if (typeof a === "number" && typeof b === "number") return exactInteger(a * b) ?? general(frame, a, x, b);
        const product = x * plainNumber(b);
        return Number.isNaN(product) ? general(frame, a, x, b) : boxed(product, scratch);
      };
    case "/":
      return (frame) => {
        const a = left.read(frame);
        const x = plainNumber(a);
        const b = right.read(frame);
        const quotient = x / plainNumber(b);
        return Number.isFinite(quotient) ? boxed(quotient, scratch) : general(frame, a, x, b);
      };
    default: {
      const [wantsRest, wantsQuotient] = [symbol === "%", symbol === "//"];
      return (frame) => {
        const a = left.read(frame);
        const x = plainNumber(a);
        const b = right.read(frame);
        if (typeof a === "number" && typeof b === "number" && (a | 0) === a && (b | 0) === b && a >= 0 && b > 0) {
          if (wantsRest) return ((a | 0) % (b | 0)) | 0;
          if (wantsQuotient) return ((a | 0) / (b | 0)) | 0;
        }
        return general(frame, a, x, b);
      };
    }
  }
}
