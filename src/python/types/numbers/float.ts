// float: its constructor, and the methods that are not operators.
import {
  asIndex,
  call,
  callSpecial,
  defineClassMethods,
  defineConstructor,
  defineMethods,
  defineProperties,
  divideToNearest,
  floatToInt,
  floatType,
  floatValue,
  None,
  nearestFloat,
  PyFloat,
  PyInstance,
  PyTuple,
  pyError,
  ratioOfFloat,
  repr,
  toInt,
  typeError,
  typeName,
  unwrap,
  type Value,
  valueError,
  withHint,
} from "../../core/index.ts";
import { notANumberHint } from "../table-hints.ts";
import { floatFromHex, floatToHex } from "./hexadecimal.ts";
import { numberText, parseDecimal } from "./parsing.ts";

/** The powers of ten that a float holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** Rounding to more places than this changes no float; to fewer than its negative, every float gives zero. */
const MOST_PLACES = 323;

function convert(value: Value): number {
  if (typeof value === "string" && /^\d{1,20}(\.\d{1,20})?$/.test(value)) return Number(value);
  // A subclass of float may have a `__float__` of its own, which `floatValue` would pass over.
  const own = value instanceof PyInstance && value.payload instanceof PyFloat && callSpecial(value, "__float__");
  if (own && !(unwrap(own) instanceof PyFloat))
    throw typeError(`${typeName(value)}.__float__ returned non-float (type ${typeName(own)})`);
  const float = floatValue(own || value);
  if (float !== undefined) return float;
  const text = numberText(value);
  if (text === undefined)
    throw typeError(`float() argument must be a string or a real number, not '${typeName(value)}'`);
  const parsed = parseDecimal(text);
  if (parsed === undefined)
    throw withHint(valueError(`could not convert string to float: ${repr(value)}`), () => notANumberHint(text));
  return parsed;
}

defineConstructor(floatType, "float(x?)", (value = 0) =>
  value instanceof PyFloat ? value : new PyFloat(convert(value)),
);

function roundHalfToEven(value: number): number {
  const nearest = Math.round(value);
  return nearest - value === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

/** Rounds the exact binary value, so 2.675 gives 2.67. */
function roundToPlaces(value: number, places: number): number {
  if (!Number.isFinite(value) || value === 0 || places > MOST_PLACES) return value;
  if (places < -MOST_PLACES) return value * 0;
  if (places >= 0 && places < POWERS_OF_TEN.length) {
    const scaled = value * POWERS_OF_TEN[places];
    const nearest = Math.round(scaled);
    // The product's own rounding can carry it onto a half, but never past one.
    if (Math.abs(scaled) < 2 ** 51 && nearest - scaled !== 0.5) return nearest / POWERS_OF_TEN[places];
  }
  const [top, bottom] = ratioOfFloat(Math.abs(value));
  const [up, down] = [10n ** BigInt(Math.max(places, 0)), 10n ** BigInt(Math.max(-places, 0))];
  const magnitude = nearestFloat(divideToNearest(top * up, bottom * down) * down, up);
  if (magnitude === Infinity) throw pyError("OverflowError", "rounded value too large to represent");
  return Math.sign(value) * magnitude;
}

const plain = (self: PyFloat): PyFloat => (self.owner ? new PyFloat(self.value) : self);

defineMethods<PyFloat>(floatType, {
  "__round__(ndigits?, /)": ({ value }, digits = None) =>
    digits === None ? floatToInt(roundHalfToEven(value)) : new PyFloat(roundToPlaces(value, Number(asIndex(digits)))),
  "__float__()": plain,
  "__trunc__()": ({ value }) => floatToInt(value),
  "__floor__()": ({ value }) => floatToInt(Math.floor(value)),
  "__ceil__()": ({ value }) => floatToInt(Math.ceil(value)),
  "__getnewargs__()": (self) => new PyTuple([plain(self)]),
  "conjugate()": plain,
  "is_integer()": ({ value }) => Number.isInteger(value),
  "as_integer_ratio()": ({ value }) => {
    if (Number.isNaN(value)) throw valueError("cannot convert NaN to integer ratio");
    if (!Number.isFinite(value)) throw pyError("OverflowError", "cannot convert Infinity to integer ratio");
    return new PyTuple(ratioOfFloat(value).map(toInt));
  },
  "hex()": ({ value }) => floatToHex(value),
});

defineClassMethods(floatType, {
  "fromhex(string, /)": (type, text) => call(type, [new PyFloat(floatFromHex(text))]),
});

defineProperties<PyFloat>(floatType, { real: plain, imag: () => new PyFloat(0) });
