// The builtins pow, bin, oct and hex.
import {
  asIndex,
  binaryOperation,
  builtinsModule,
  callSpecial,
  floatType,
  intToText,
  isInstance,
  None,
  NotImplemented,
  nativeFunctions,
  negateInt,
  OPERATORS,
  typeError,
  typeName,
  type Value,
} from "../../core/index.ts";

function pow(base: Value, exponent: Value, modulus: Value = None): Value {
  if (modulus === None) return binaryOperation(OPERATORS["**"], base, exponent);
  const result = callSpecial(base, "__pow__", exponent, modulus) ?? NotImplemented;
  if (result !== NotImplemented) return result;
  const operands = [base, exponent, modulus];
  if (operands.some((operand) => isInstance(operand, floatType)))
    throw typeError("pow() 3rd argument not allowed unless all arguments are integers");
  throw typeError(`unsupported operand type(s) for ** or pow(): '${operands.map(typeName).join("', '")}'`);
}

const inBase =
  (base: number, prefix: string) =>
  (value: Value): string => {
    const int = asIndex(value);
    return int < 0 ? `-${prefix}${intToText(negateInt(int), base)}` : prefix + intToText(int, base);
  };

builtinsModule.define(
  nativeFunctions({
    "pow(base, exp, mod?)": pow,
    "bin(number, /)": inBase(2, "0b"),
    "oct(number, /)": inBase(8, "0o"),
    "hex(number, /)": inBase(16, "0x"),
  }),
);
