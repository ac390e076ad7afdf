import {
  comparisonMethods,
  defineConstructor,
  defineMethods,
  defineProperties,
  divideInts,
  divideToNearest,
  floatToInt,
  floorDivideInts,
  fullHash,
  type Int,
  intValue,
  moduloInts,
  NotImplemented,
  PyFloat,
  PyTuple,
  pyError,
  ratioOfFloat,
  toInt,
  typeError,
  typeName,
  unwrap,
  type Value,
} from "../../core/index.ts";
import { padded } from "../time/calendar.ts";
import { copyMethods, DAY, MOST_DAYS, PyTimedelta, shownName, splitDays, timedeltaType } from "./values.ts";

/** From the smallest, which is the order in which CPython adds up their fractions. */
const UNITS: [name: string, position: number, microseconds: number][] = [
  ["microseconds", 2, 1],
  ["milliseconds", 3, 1e3],
  ["seconds", 1, 1e6],
  ["minutes", 4, 60e6],
  ["hours", 5, 3600e6],
  ["days", 0, 86400e6],
  ["weeks", 6, 604800e6],
];

/** whole + fraction, to the nearest integer or the even one of two. */
export function roundedSum(whole: bigint, fraction: number): bigint {
  const [top, bottom] = ratioOfFloat(fraction);
  return divideToNearest(whole * bottom + top, bottom);
}

defineConstructor(
  timedeltaType,
  "timedelta(days?, seconds?, microseconds?, milliseconds?, minutes?, hours?, weeks?)",
  (...amounts) => {
    let [total, fraction] = [0n, 0];
    for (const [name, position, size] of UNITS) {
      const amount = unwrap(amounts[position] ?? 0);
      const whole = amount instanceof PyFloat ? floatToInt(amount.value) : intValue(amount);
      if (whole === undefined) throw typeError(`unsupported type for timedelta ${name} component: ${typeName(amount)}`);
      const part = amount instanceof PyFloat ? (amount.value % 1) * size : 0;
      total += BigInt(whole) * BigInt(size) + BigInt(Math.trunc(part));
      fraction += part % 1;
    }
    return new PyTimedelta(roundedSum(total, fraction));
  },
);

function partsOf(microseconds: bigint): [days: number, seconds: number, microseconds: number] {
  const [days, rest] = splitDays(microseconds);
  return [Number(days), Math.floor(rest / 1e6), rest % 1e6];
}

export const hashOfSpan = (microseconds: bigint): Int => fullHash(new PyTuple(partsOf(microseconds)));

const span = (microseconds: Int): PyTimedelta => new PyTimedelta(BigInt(microseconds));

/** A method whose other operand must be a timedelta too. */
const withSpan =
  (apply: (own: bigint, other: Int) => Value) =>
  (self: PyTimedelta, value: Value): Value => {
    const other = unwrap(value);
    return other instanceof PyTimedelta ? apply(self.microseconds, toInt(other.microseconds)) : NotImplemented;
  };

function scaled(self: PyTimedelta, value: Value, isDivision: boolean): Value {
  const factor = unwrap(value);
  const whole = factor instanceof PyFloat ? floatToInt(factor.value) : intValue(factor);
  if (whole === undefined) return NotImplemented;
  const ratio = factor instanceof PyFloat ? ratioOfFloat(factor.value) : [BigInt(whole), 1n];
  const [top, bottom] = isDivision ? ratio.reverse() : ratio;
  if (bottom === 0n) throw pyError("ZeroDivisionError", "integer division or modulo by zero");
  const sign = bottom < 0n ? -1n : 1n;
  return span(divideToNearest(self.microseconds * top * sign, bottom * sign));
}

const multiply = (self: PyTimedelta, factor: Value): Value => scaled(self, factor, false);

defineMethods<PyTimedelta>(timedeltaType, {
  ...copyMethods(({ microseconds }) => span(microseconds)),
  ...comparisonMethods<PyTimedelta>((self, other, { onNumbers }) => withSpan(onNumbers)(self, other)),
  "__add__(other, /)": withSpan((own, other) => span(own + BigInt(other))),
  "__radd__(other, /)": withSpan((own, other) => span(own + BigInt(other))),
  "__sub__(other, /)": withSpan((own, other) => span(own - BigInt(other))),
  "__rsub__(other, /)": withSpan((own, other) => span(BigInt(other) - own)),
  "__mod__(other, /)": withSpan((own, other) => span(moduloInts(own, other))),
  "__divmod__(other, /)": withSpan(
    (own, other) => new PyTuple([floorDivideInts(own, other), span(moduloInts(own, other))]),
  ),
  "__mul__(other, /)": multiply,
  "__rmul__(other, /)": multiply,
  "__truediv__(other, /)": (self, value) => {
    const other = unwrap(value);
    if (!(other instanceof PyTimedelta)) return scaled(self, value, true);
    return new PyFloat(divideInts(self.microseconds, toInt(other.microseconds)));
  },
  "__floordiv__(other, /)": (self, value) => {
    const divisor = intValue(value);
    if (divisor === undefined) return withSpan(floorDivideInts)(self, value);
    return span(floorDivideInts(self.microseconds, divisor));
  },
  "__neg__()": ({ microseconds }) => span(-microseconds),
  "__pos__()": ({ microseconds }) => span(microseconds),
  "__abs__()": ({ microseconds }) => span(microseconds < 0n ? -microseconds : microseconds),
  "__bool__()": ({ microseconds }) => microseconds !== 0n,
  "__hash__()": ({ microseconds }) => hashOfSpan(microseconds),
  "__repr__()": (self) => {
    const parts = partsOf(self.microseconds);
    const shown = ["days", "seconds", "microseconds"].flatMap((name, at) => (parts[at] ? `${name}=${parts[at]}` : []));
    return `${shownName(self)}(${shown.join(", ") || 0})`;
  },
  "__str__()": (self) => {
    const [days, seconds, microseconds] = partsOf(self.microseconds);
    const lead = days ? `${days} day${Math.abs(days) === 1 ? "" : "s"}, ` : "";
    const clock = `${Math.floor(seconds / 3600)}:${padded(Math.floor(seconds / 60) % 60)}:${padded(seconds % 60)}`;
    return `${lead}${clock}${microseconds ? `.${padded(microseconds, 6)}` : ""}`;
  },
  "total_seconds()": ({ microseconds }) => new PyFloat(divideInts(toInt(microseconds), 1e6)),
});

defineProperties<PyTimedelta>(timedeltaType, {
  days: ({ microseconds }) => partsOf(microseconds)[0],
  seconds: ({ microseconds }) => partsOf(microseconds)[1],
  microseconds: ({ microseconds }) => partsOf(microseconds)[2],
});

timedeltaType.members
  .set("min", span(-MOST_DAYS * DAY))
  .set("max", span((MOST_DAYS + 1n) * DAY - 1n))
  .set("resolution", span(1));
