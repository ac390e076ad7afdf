// Arithmetic on any two values, by Python's rules for special methods.
import type { BinaryOperator, UnaryOperator } from "../../syntax/ast.ts";
import { callMember, callSpecial } from "./call.ts";
import { typeError, withHint } from "./errors.ts";
import { divideFloats, floorDivideFloats, moduloFloats, powerOfFloats } from "./floats.ts";
import { PyBuiltin } from "./functions.ts";
import * as ints from "./integers.ts";
import { reserve, thread } from "./thread.ts";
import { type Int, NotImplemented, PyFloat, PyTuple, typeName, typeOf, type Value } from "./values.ts";

export class Operator {
  readonly method: string;
  readonly reflected: string;
  readonly inPlace: string;

  constructor(
    readonly symbol: string,
    stem: string,
    readonly onInts?: (a: Int, b: Int) => Value,
    readonly onFloats?: (a: number, b: number) => Value,
  ) {
    [this.method, this.reflected, this.inPlace] = [`__${stem}__`, `__r${stem}__`, `__i${stem}__`];
  }
}

const powerOfInts = (a: Int, b: Int): Value =>
  b < 0 ? new PyFloat(powerOfFloats(ints.intToFloat(a), ints.intToFloat(b))) : ints.powerOfInts(a, b);

export const OPERATORS: Record<BinaryOperator | "divmod", Operator> = {
  "+": new Operator("+", "add", ints.addInts, (a, b) => new PyFloat(a + b)),
  "-": new Operator("-", "sub", ints.subtractInts, (a, b) => new PyFloat(a - b)),
  "*": new Operator("*", "mul", ints.multiplyInts, (a, b) => new PyFloat(a * b)),
  "/": new Operator(
    "/",
    "truediv",
    (a, b) => new PyFloat(ints.divideInts(a, b)),
    (a, b) => new PyFloat(divideFloats(a, b)),
  ),
  "//": new Operator("//", "floordiv", ints.floorDivideInts, (a, b) => new PyFloat(floorDivideFloats(a, b))),
  "%": new Operator("%", "mod", ints.moduloInts, (a, b) => new PyFloat(moduloFloats(a, b))),
  "**": new Operator("**", "pow", powerOfInts, (a, b) => new PyFloat(powerOfFloats(a, b))),
  "@": new Operator("@", "matmul"),
  "<<": new Operator("<<", "lshift", ints.shiftLeft),
  ">>": new Operator(">>", "rshift", ints.shiftRight),
  "&": new Operator("&", "and", ints.andInts),
  "|": new Operator("|", "or", ints.orInts),
  "^": new Operator("^", "xor", ints.xorInts),
  divmod: new Operator(
    "divmod()",
    "divmod",
    (a, b) => new PyTuple([ints.floorDivideInts(a, b), ints.moduloInts(a, b)]),
    (a, b) => new PyTuple([new PyFloat(floorDivideFloats(a, b)), new PyFloat(moduloFloats(a, b))]),
  ),
};

export const UNARY_METHODS: Record<UnaryOperator, string> = { "+": "__pos__", "-": "__neg__", "~": "__invert__" };

/** The latest long text that is known to hold no surrogates, so that `len` need not flatten a text that keeps growing. */
export const plainText = { latest: "" };

function joined(a: string, b: string): string {
  const text = a + b;
  if (a.length > 0 && a === plainText.latest && !/[\ud800-\udfff]/.test(b)) plainText.latest = text;
  return text;
}

/** The result for the operands that need no lookup. */
function onPlainValues(operator: Operator, a: Value, b: Value): Value | undefined {
  if (typeof a === "number" || typeof a === "bigint") {
    if (typeof b === "number" || typeof b === "bigint") return operator.onInts?.(a, b);
    if (b instanceof PyFloat) return operator.onFloats?.(ints.intToFloat(a), b.value);
  } else if (a instanceof PyFloat) {
    if (b instanceof PyFloat) return operator.onFloats?.(a.value, b.value);
    if (typeof b === "number") return operator.onFloats?.(a.value, b);
  } else if (typeof a === "string" && typeof b === "string" && operator.symbol === "+") {
    // V8 joins strings without copying them, so only the shorter one is new memory for certain.
    reserve(Math.min(a.length, b.length) * 2);
    return joined(a, b);
  }
  return undefined;
}

function throughMethods({ method, reflected }: Operator, a: Value, b: Value): Value {
  const [leftType, rightType] = [typeOf(a), typeOf(b)];
  const forward = leftType.lookup(method);
  let backward = leftType === rightType ? undefined : rightType.lookup(reflected);
  if (backward !== undefined && rightType.isSubclassOf(leftType) && backward !== leftType.lookup(reflected)) {
    const result = callMember(backward, b, [a]);
    if (result !== NotImplemented) return result;
    backward = undefined;
  }
  const result = forward === undefined ? NotImplemented : callMember(forward, a, [b]);
  return result === NotImplemented && backward !== undefined ? callMember(backward, b, [a]) : result;
}

function checked(result: Value, symbol: string, a: Value, b: Value): Value {
  if (result !== NotImplemented) return result;
  const [left, right] = [typeOf(a).nativeBase.name, typeOf(b).nativeBase.name];
  const isSequence = (name: string): boolean => /^(str|list|tuple)$/.test(name);
  if (symbol.startsWith("+") && isSequence(left))
    throw typeError(`can only concatenate ${left} (not "${typeName(b)}") to ${left}`);
  if (/^\*=?$/.test(symbol) && (isSequence(left) || isSequence(right))) {
    throw typeError(`can't multiply sequence by non-int of type '${typeName(isSequence(left) ? b : a)}'`);
  }
  const error = typeError(
    `unsupported operand type(s) for ${symbol === "**" ? "** or pow()" : symbol}: '${typeName(a)}' and '${typeName(b)}'`,
  );
  throw b instanceof PyBuiltin ? withHint(error, () => thread.adviceOnName(b.name) ?? "") : error;
}

export function binaryOperation(operator: Operator, a: Value, b: Value): Value {
  return onPlainValues(operator, a, b) ?? checked(throughMethods(operator, a, b), operator.symbol, a, b);
}

export function inPlaceOperation(operator: Operator, a: Value, b: Value): Value {
  const result = onPlainValues(operator, a, b) ?? callSpecial(a, operator.inPlace, b) ?? NotImplemented;
  return result === NotImplemented ? checked(throughMethods(operator, a, b), `${operator.symbol}=`, a, b) : result;
}

export function unaryOperation(operator: UnaryOperator, value: Value): Value {
  const result = callSpecial(value, UNARY_METHODS[operator]);
  if (result === undefined) throw typeError(`bad operand type for unary ${operator}: '${typeName(value)}'`);
  return result;
}
