// The operators of int, bool and float as special methods. Plain operands never get here: see core/operators.ts.
import {
  andInts,
  boolType,
  comparisonMethods,
  defineConstructor,
  defineMethods,
  floatToInt,
  floatType,
  fullHash,
  type Int,
  intToFloat,
  intToText,
  intType,
  intValue,
  isTrue,
  type MethodTable,
  None,
  NotImplemented,
  negateInt,
  OPERATORS,
  orInts,
  PyFloat,
  reprFloat,
  subtractInts,
  typeError,
  unwrap,
  type Value,
  xorInts,
} from "../../core/index.ts";
import { modularPower } from "./modular.ts";

function operatorMethods<Self, Operand>(
  kind: (operator: (typeof OPERATORS)["+"]) => ((a: Operand, b: Operand) => Value) | undefined,
  own: (self: Self) => Operand,
  operand: (value: Value) => Operand | undefined,
  powerWithModulus: (base: Operand, exponent: Operand, modulus: Value) => Value,
): MethodTable<Self> {
  const methods: MethodTable<Self> = {};
  for (const operator of Object.values(OPERATORS)) {
    const apply = kind(operator);
    if (!apply) continue;
    for (const name of [operator.method, operator.reflected]) {
      const parameters = operator.symbol === "**" ? "other, mod?" : "other";
      methods[`${name}(${parameters}, /)`] = (self, value, modulus = None) => {
        const other = operand(value);
        if (other === undefined) return NotImplemented;
        const [a, b] = name === operator.method ? [own(self), other] : [other, own(self)];
        return modulus === None ? apply(a, b) : powerWithModulus(a, b, modulus);
      };
    }
  }
  return methods;
}

function realValue(value: Value): Int | undefined {
  const inner = unwrap(value);
  return inner instanceof PyFloat ? inner.value : intValue(inner);
}

defineMethods<Int>(intType, {
  ...operatorMethods<Int, Int>(
    ({ onInts }) => onInts,
    (self) => self,
    intValue,
    (base, exponent, value) => {
      const modulus = intValue(value);
      return modulus === undefined ? NotImplemented : modularPower(base, exponent, modulus);
    },
  ),
  ...comparisonMethods<Int>((self, value, { onNumbers }) => {
    const other = intValue(value);
    return other === undefined ? NotImplemented : onNumbers(self, other);
  }),
  "__neg__()": negateInt,
  "__pos__()": (self) => self,
  "__invert__()": (self) => subtractInts(-1, self),
  "__abs__()": (self) => (self < 0 ? negateInt(self) : self),
  "__bool__()": (self) => self !== 0,
  "__int__()": (self) => self,
  "__index__()": (self) => self,
  "__float__()": (self) => new PyFloat(intToFloat(self)),
  "__hash__()": (self) => fullHash(self),
  "__repr__()": (self) => intToText(self),
});

defineMethods<PyFloat>(floatType, {
  ...operatorMethods<PyFloat, number>(
    ({ onFloats }) => onFloats,
    ({ value }) => value,
    (value) => {
      const other = realValue(value);
      return typeof other === "bigint" ? intToFloat(other) : other;
    },
    () => {
      throw typeError("pow() 3rd argument not allowed unless all arguments are integers");
    },
  ),
  ...comparisonMethods<PyFloat>((self, value, { onNumbers }) => {
    const other = realValue(value);
    return other === undefined ? NotImplemented : onNumbers(self.value, other);
  }),
  "__neg__()": ({ value }) => new PyFloat(-value),
  "__pos__()": ({ value }) => new PyFloat(value),
  "__abs__()": ({ value }) => new PyFloat(Math.abs(value)),
  "__bool__()": ({ value }) => value !== 0,
  "__int__()": ({ value }) => floatToInt(value),
  "__hash__()": (self) => fullHash(self),
  "__repr__()": ({ value }) => reprFloat(value),
});

defineConstructor(boolType, "bool(value?, /)", (value = false) => isTrue(value));
const logicMethods: MethodTable<boolean> = { "__repr__()": (self) => (self ? "True" : "False") };
for (const [stem, onInts] of Object.entries({ and: andInts, or: orInts, xor: xorInts })) {
  logicMethods[`__${stem}__(other, /)`] = logicMethods[`__r${stem}__(other, /)`] = (self, value) => {
    const other = intValue(value);
    if (other === undefined) return NotImplemented;
    return typeof value === "boolean" ? onInts(Number(self), other) === 1 : onInts(Number(self), other);
  };
}
defineMethods(boolType, logicMethods);
