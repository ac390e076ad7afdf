// int: its constructor, and the methods that are not operators.
import {
  asIndex,
  asSize,
  asStr,
  bitLength,
  bytesType,
  call,
  callSpecial,
  charge,
  defineClassMethods,
  defineConstructor,
  defineMethods,
  defineProperties,
  divideToNearest,
  floatToInt,
  type Int,
  indexValue,
  intType,
  intValue,
  isIterable,
  isTrue,
  multiplyInts,
  None,
  PyBytes,
  PyFloat,
  PyTuple,
  powerOfInts,
  pyError,
  repr,
  reserve,
  toInt,
  typeError,
  typeName,
  typeOf,
  unwrap,
  type Value,
  valueError,
  withHint,
} from "../../core/index.ts";
import { notANumberHint } from "../table-hints.ts";
import { numberText, parseInteger } from "./parsing.ts";

const LONGEST_QUOTED = 200;

function fromText(value: Value, base: number): Int | undefined {
  const text = numberText(value);
  if (text === undefined) return undefined;
  const parsed = parseInteger(text, base);
  if (parsed !== undefined) return parsed;
  throw withHint(
    valueError(`invalid literal for int() with base ${base}: ${repr(value).slice(0, LONGEST_QUOTED)}`),
    () => notANumberHint(text),
  );
}

function fromMethod(value: Value, method: string, read: typeof intValue, wanted: string): Int | undefined {
  const result = callSpecial(value, method);
  if (result === undefined) return undefined;
  const int = read(result);
  if (int === undefined) throw typeError(`${method} returned non-${wanted} (type ${typeName(result)})`);
  return int;
}

/** Until Python 3.10, `__int__` was enough for the result of `__trunc__`. */
const integralValue = (value: Value): Int | undefined =>
  indexValue(value) ?? fromMethod(value, "__int__", intValue, "int");

function convert(value: Value): Int {
  if (typeof value === "number") return value;
  if (value instanceof PyFloat) return floatToInt(value.value);
  if (typeof value === "string" && /^\d{1,15}$/.test(value)) return Number(value);
  const int =
    fromMethod(value, "__int__", intValue, "int") ??
    indexValue(value) ??
    fromMethod(value, "__trunc__", integralValue, "Integral") ??
    fromText(value, 10);
  if (int !== undefined) return int;
  throw typeError(`int() argument must be a string, a bytes-like object or a real number, not '${typeName(value)}'`);
}

defineConstructor(intType, "int(x?, base?)", (value?: Value, baseValue?: Value) => {
  if (baseValue === undefined) return convert(value ?? 0);
  if (value === undefined) throw typeError("int() missing string argument");
  const base = Number(asIndex(baseValue));
  if (base !== 0 && (base < 2 || base > 36)) throw valueError("int() base must be >= 2 and <= 36, or 0");
  const int = fromText(value, base);
  if (int === undefined) throw typeError("int() can't convert non-string with explicit base");
  return int;
});

function round(self: Int, digits: Value = None): Int {
  const zeros = digits === None ? 0 : -asIndex(digits);
  if (zeros <= 0) return self;
  if (zeros > bitLength(self)) return 0;
  const unit = powerOfInts(10, zeros);
  return multiplyInts(toInt(divideToNearest(BigInt(self), BigInt(unit))), unit);
}

function isLittleEndian(method: string, order: Value): boolean {
  const name = asStr(order, `${method}() argument 'byteorder'`);
  if (name !== "little" && name !== "big") throw valueError("byteorder must be either 'little' or 'big'");
  return name === "little";
}

function toBytes(self: Int, size: Value = 1, order: Value = "big", signed: Value = false): Value {
  const [length, isReversed, isSigned] = [asSize(size), isLittleEndian("to_bytes", order), isTrue(signed)];
  if (length < 0) throw valueError("length argument must be non-negative");
  if (self < 0 && !isSigned) throw pyError("OverflowError", "can't convert negative int to unsigned");
  reserve(length * 12);
  charge(length);
  const whole = BigInt(self);
  if (self !== 0 && bitLength(self < 0 ? ~whole : whole) + Number(isSigned) > length * 8)
    throw pyError("OverflowError", "int too big to convert");
  const hex = BigInt.asUintN(length * 8, whole)
    .toString(16)
    .padStart(length * 2, "0");
  const bytes = Array.from({ length }, (_, at) =>
    String.fromCharCode(Number.parseInt(hex.slice(at * 2, at * 2 + 2), 16)),
  );
  return new PyBytes((isReversed ? bytes.reverse() : bytes).join(""));
}

function fromBytes(source: Value, order: Value, signed: Value): Int {
  const isReversed = isLittleEndian("from_bytes", order);
  const isConvertible =
    typeOf(source).lookup("__bytes__") !== undefined || (isIterable(source) && typeof unwrap(source) !== "string");
  const bytes = isConvertible && unwrap(call(bytesType, [source]));
  if (!(bytes instanceof PyBytes)) throw typeError(`cannot convert '${typeName(source)}' object to bytes`);
  reserve(bytes.latin1.length * 32);
  charge(bytes.latin1.length);
  const pairs = Array.from(bytes.latin1, (byte) => byte.charCodeAt(0).toString(16).padStart(2, "0"));
  const magnitude = BigInt(`0x0${(isReversed ? pairs.reverse() : pairs).join("")}`);
  return toInt(isTrue(signed) ? BigInt.asIntN(pairs.length * 8, magnitude) : magnitude);
}

const itself = (self: Int): Int => self;

defineMethods<Int>(intType, {
  "__round__(ndigits?, /)": round,
  "__trunc__()": itself,
  "__floor__()": itself,
  "__ceil__()": itself,
  "__getnewargs__()": (self) => new PyTuple([self]),
  "conjugate()": itself,
  "as_integer_ratio()": (self) => new PyTuple([self, 1]),
  "bit_length()": bitLength,
  "bit_count()": (self) => {
    charge(bitLength(self) / 8);
    return self.toString(2).replace(/[-0]/g, "").length;
  },
  "to_bytes(length?, byteorder?, *, signed?)": toBytes,
});

defineClassMethods(intType, {
  "from_bytes(bytes, byteorder?, *, signed?)": (type, source, order = "big", signed = false) =>
    call(type, [fromBytes(source, order, signed)]),
});

defineProperties<Int>(intType, { real: itself, imag: () => 0, numerator: itself, denominator: () => 1 });
