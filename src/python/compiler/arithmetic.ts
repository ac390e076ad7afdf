// Each common operator has a closure of its own, so that V8 can specialise it for small integers and floats.
import type { BinaryOperator } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/source.ts";
import { binaryOperation, type Frame, inPlaceOperation, OPERATORS, PyFloat, type Value } from "../core/index.ts";
import type { Evaluate } from "./compiler.ts";

const MAX_SAFE = Number.MAX_SAFE_INTEGER;

/** NaN stands for "not a plain number". A real NaN then takes the general path too, which is just as right. */
export const plainNumber = (value: Value): number =>
  typeof value === "number" ? value : value instanceof PyFloat ? value.value : Number.NaN;

/** Boxes the result of `+`, `-` or `*` on two plain numbers; undefined where the general path must decide. */
function boxed(result: number, a: Value, b: Value): Value | undefined {
  if (typeof a === "number" && typeof b === "number")
    return result <= MAX_SAFE && result >= -MAX_SAFE ? result + 0 : undefined;
  return Number.isNaN(result) ? undefined : new PyFloat(result);
}

export function compileBinary(
  node: Span,
  symbol: BinaryOperator,
  left: Evaluate,
  right: Evaluate,
  isInPlace: boolean,
): Evaluate {
  const operator = OPERATORS[symbol];
  const general = (frame: Frame, a: Value, b: Value): Value => {
    frame.at = node;
    return isInPlace ? inPlaceOperation(operator, a, b) : binaryOperation(operator, a, b);
  };
  switch (symbol) {
    case "+":
      return (frame) => {
        const a = left(frame);
        const b = right(frame);
        return boxed(plainNumber(a) + plainNumber(b), a, b) ?? general(frame, a, b);
      };
    case "-":
      return (frame) => {
        const a = left(frame);
        const b = right(frame);
        return boxed(plainNumber(a) - plainNumber(b), a, b) ?? general(frame, a, b);
      };
    case "*":
      return (frame) => {
        const a = left(frame);
        const b = right(frame);
        return boxed(plainNumber(a) * plainNumber(b), a, b) ?? general(frame, a, b);
      };
    case "/":
      return (frame) => {
        const a = left(frame);
        const b = right(frame);
        const quotient = plainNumber(a) / plainNumber(b);
        return Number.isFinite(quotient) ? new PyFloat(quotient) : general(frame, a, b);
      };
    case "%":
      return (frame) => {
        const a = left(frame);
        const b = right(frame);
        return typeof a === "number" && typeof b === "number" && a >= 0 && b > 0 ? a % b : general(frame, a, b);
      };
    default:
      return (frame) => general(frame, left(frame), right(frame));
  }
}
