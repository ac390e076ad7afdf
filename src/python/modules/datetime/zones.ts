// tzinfo and timezone, and asking a zone about a time.
import {
  asStr,
  binaryOperation,
  builtinType,
  callMethod,
  defineConstructor,
  defineMethods,
  isInstance,
  None,
  NotImplemented,
  OPERATORS,
  PyObject,
  pyError,
  repr,
  typeError,
  typeName,
  unwrap,
  type Value,
  valueError,
  variadic,
} from "../../core/index.ts";
import { offsetText } from "../time/strftime.ts";
import { hashOfSpan } from "./timedelta.ts";
import { copyMethods, MICROSECONDS_A_DAY, outer, PyDatetime, type PyTime, PyTimedelta } from "./values.ts";

class PyTzinfo extends PyObject {}

function checkOffset(microseconds: number): number {
  if (Math.abs(microseconds) < MICROSECONDS_A_DAY) return microseconds;
  throw valueError("offset must be a timedelta strictly between -timedelta(hours=24) and timedelta(hours=24).");
}

class PyTimezone extends PyTzinfo {
  /** `offset` is in microseconds. */
  constructor(
    readonly offset: number,
    readonly name?: string,
  ) {
    super();
    checkOffset(offset);
  }
}

export const tzinfoType = builtinType("datetime.tzinfo", PyTzinfo, { subclassable: true });
export const timezoneType = builtinType("datetime.timezone", PyTimezone, { base: tzinfoType });
export const UTC: Value = new PyTimezone(0);

export const fixedZone = (offset: number, name?: string): Value =>
  offset === 0 && name === undefined ? UTC : new PyTimezone(offset, name);

export function checkZone(zone: Value): Value {
  if (zone === None || isInstance(zone, tzinfoType)) return zone;
  throw typeError(`tzinfo argument must be None or of a tzinfo subclass, not type '${typeName(zone)}'`);
}

type Zoned = PyTime | PyDatetime;

const ask = (self: Zoned, method: string): Value =>
  self.time.tzinfo === None
    ? None
    : callMethod(self.time.tzinfo, method, [self instanceof PyDatetime ? outer(self) : None]);

/** In microseconds; undefined for a naive time. */
export function offsetOf(self: Zoned, method: "utcoffset" | "dst" = "utcoffset"): number | undefined {
  const answer = unwrap(ask(self, method));
  if (answer === None) return undefined;
  if (answer instanceof PyTimedelta) return checkOffset(Number(answer.microseconds));
  throw typeError(`tzinfo.${method}() must return None or timedelta, not '${typeName(answer)}'`);
}

export function zoneNameOf(self: Zoned): string | undefined {
  const answer = unwrap(ask(self, "tzname"));
  if (answer === None) return undefined;
  if (typeof answer === "string") return answer;
  throw typeError(`tzinfo.tzname() must return None or a string, not '${typeName(answer)}'`);
}

export const spanOrNone = (microseconds: number | undefined): Value =>
  microseconds === undefined ? None : new PyTimedelta(BigInt(microseconds));

const later = (datetime: Value, microseconds: number): Value =>
  binaryOperation(OPERATORS["+"], datetime, spanOrNone(microseconds));

function inZone(zone: PyTzinfo, value: Value): PyDatetime {
  const datetime = unwrap(value);
  if (!(datetime instanceof PyDatetime)) throw typeError("fromutc: argument must be a datetime");
  if (datetime.time.tzinfo !== outer(zone)) throw valueError("fromutc: dt.tzinfo is not self");
  return datetime;
}

function requiredOffset(zone: PyTzinfo, value: Value, method: "utcoffset" | "dst"): number {
  const offset = offsetOf(inZone(zone, value), method);
  if (offset === undefined) throw valueError(`fromutc: non-None ${method}() result required`);
  return offset;
}

const abstract = (method: string) => (): Value => {
  throw pyError("NotImplementedError", `a tzinfo subclass must implement ${method}()`);
};

defineConstructor(
  tzinfoType,
  "tzinfo(*args)",
  variadic(() => new PyTzinfo()),
);
defineMethods<PyTzinfo>(tzinfoType, {
  ...copyMethods<PyTzinfo>((self) => (self.owner ? new PyTzinfo() : self)),
  "utcoffset(dt, /)": abstract("utcoffset"),
  "dst(dt, /)": abstract("dst"),
  "tzname(dt, /)": abstract("tzname"),
  "fromutc(dt, /)": (self, value) => {
    const standard = later(value, requiredOffset(self, value, "utcoffset") - requiredOffset(self, value, "dst"));
    return later(standard, requiredOffset(self, standard, "dst"));
  },
});

defineConstructor(timezoneType, "timezone(offset, name?)", (value, name?: Value) => {
  const offset = unwrap(value);
  if (!(offset instanceof PyTimedelta))
    throw typeError(`timezone() argument 1 must be datetime.timedelta, not ${typeName(value)}`);
  return fixedZone(Number(offset.microseconds), name === undefined ? name : asStr(name, "timezone() argument 2"));
});

const nameOf = ({ name, offset }: PyTimezone): string => name ?? `UTC${offset ? offsetText(offset, ":") : ""}`;

const atAnyTime =
  (method: string, answer: (self: PyTimezone) => Value) =>
  (self: PyTimezone, when: Value): Value => {
    if (when === None || unwrap(when) instanceof PyDatetime) return answer(self);
    throw typeError(`${method}(dt) argument must be a datetime instance or None, not ${typeName(when)}`);
  };

defineMethods<PyTimezone>(timezoneType, {
  "utcoffset(dt, /)": atAnyTime("utcoffset", ({ offset }) => spanOrNone(offset)),
  "dst(dt, /)": atAnyTime("dst", () => None),
  "tzname(dt, /)": atAnyTime("tzname", nameOf),
  "fromutc(dt, /)": (self, value) => later(outer(inZone(self, value)), self.offset),
  "__eq__(other, /)": (self, other) => (other instanceof PyTimezone ? self.offset === other.offset : NotImplemented),
  "__hash__()": ({ offset }) => hashOfSpan(BigInt(offset)),
  "__str__()": nameOf,
  "__repr__()": (self) => {
    const name = self.name === undefined ? "" : `, ${repr(self.name)}`;
    return self === UTC ? "datetime.timezone.utc" : `datetime.timezone(${repr(spanOrNone(self.offset))}${name})`;
  },
});

const WIDEST_OFFSET = MICROSECONDS_A_DAY - 60e6;
timezoneType.members.set("utc", UTC).set("min", fixedZone(-WIDEST_OFFSET)).set("max", fixedZone(WIDEST_OFFSET));
