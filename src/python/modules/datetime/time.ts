// time, and what datetime has in common with it.
import {
  call,
  comparisonMethods,
  defineClassMethods,
  defineConstructor,
  defineMethods,
  defineProperties,
  isEquality,
  None,
  NotImplemented,
  type PyType,
  repr,
  typeError,
  unwrap,
  wrap,
} from "../../core/index.ts";
import { calendarDayOf } from "../time/calendar.ts";
import { CLOCK_FIELDS, checkedTime, clockFieldsOf } from "./fields.ts";
import { formattingMethods } from "./formatting.ts";
import { isoTime, readIsoTime } from "./iso.ts";
import { hashOfSpan } from "./timedelta.ts";
import {
  copyMethods,
  DAY,
  MICROSECONDS_A_DAY,
  MIDNIGHT,
  PyDatetime,
  PyTime,
  PyTimedelta,
  shownName,
  type TimeOfDay,
  timeType,
  typeOfOuter,
} from "./values.ts";
import { offsetOf, spanOrNone, zoneNameOf } from "./zones.ts";

type Zoned = PyTime | PyDatetime;

export const TIME_PARAMETERS = "hour?, minute?, second?, microsecond?, tzinfo?, *, fold?";
export const END_OF_DAY: TimeOfDay = { ...MIDNIGHT, sinceMidnight: MICROSECONDS_A_DAY - 1 };

/** Microseconds by the wall clock, since the start of day 0. */
export const wallClockOf = (self: Zoned): bigint =>
  (self instanceof PyDatetime ? BigInt(self.ordinal) * DAY : 0n) + BigInt(self.time.sinceMidnight);

/** a - b in microseconds; undefined if just one of them is naive. Within one zone, the wall clock counts. */
export function difference(a: Zoned, b: Zoned): bigint | undefined {
  const apart = wallClockOf(a) - wallClockOf(b);
  if (a.time.tzinfo === b.time.tzinfo) return apart;
  const [first, second] = [offsetOf(a), offsetOf(b)];
  return (first === undefined) === (second === undefined) ? apart - BigInt((first ?? 0) - (second ?? 0)) : undefined;
}

function show(self: Zoned): string {
  const { tzinfo, fold } = self.time;
  const clock = clockFieldsOf(self.time);
  while (clock.length > 2 && clock.at(-1) === 0) clock.pop();
  const [zone, folded] = [tzinfo === None ? [] : [`tzinfo=${repr(tzinfo)}`], fold ? ["fold=1"] : []];
  const fields =
    self instanceof PyDatetime
      ? [...calendarDayOf(self.ordinal), ...clock, ...folded, ...zone]
      : [...clock, ...zone, ...folded];
  return `${shownName(self)}(${fields.join(", ")})`;
}

export function defineTimeOfDay(type: PyType, holder: typeof PyTime | typeof PyDatetime): void {
  defineMethods<Zoned>(type, {
    ...comparisonMethods<Zoned>((self, value, comparison) => {
      const other = unwrap(value);
      if (!(other instanceof holder)) return NotImplemented;
      const apart = difference(self, other);
      if (apart !== undefined) return comparison.onNumbers(apart, 0);
      if (isEquality(comparison)) return comparison.symbol === "!=";
      throw typeError(`can't compare offset-naive and offset-aware ${type.name}s`);
    }),
    "__hash__()": (self) => {
      // Times that differ only in their fold are equal.
      const unfolded = self instanceof PyDatetime ? new PyDatetime(self.ordinal, { ...self.time, fold: 0 }) : self;
      return hashOfSpan(wallClockOf(self) - BigInt(offsetOf(unfolded) ?? 0));
    },
    "__repr__()": show,
    "utcoffset()": (self) => spanOrNone(offsetOf(self)),
    "dst()": (self) => spanOrNone(offsetOf(self, "dst")),
    "tzname()": (self) => zoneNameOf(self) ?? None,
  });
  CLOCK_FIELDS.forEach(({ name }, at) => {
    defineProperties<Zoned>(type, { [name]: ({ time }) => clockFieldsOf(time)[at] });
  });
  defineProperties<Zoned>(type, { tzinfo: ({ time }) => time.tzinfo, fold: ({ time }) => time.fold });
  type.members.set("resolution", new PyTimedelta(1n));
}

defineConstructor(timeType, `time(${TIME_PARAMETERS})`, (...fields) => new PyTime(checkedTime(fields)));
defineTimeOfDay(timeType, PyTime);

defineClassMethods(timeType, {
  "fromisoformat(text, /)": (type, text) => {
    const time = readIsoTime(text);
    return call(type, [...clockFieldsOf(time), time.tzinfo]);
  },
});

defineMethods<PyTime>(timeType, {
  ...formattingMethods,
  ...copyMethods(({ time }) => new PyTime(time)),
  [`replace(${TIME_PARAMETERS})`]: (self, ...fields) =>
    wrap(typeOfOuter(self), new PyTime(checkedTime(fields, self.time))),
  "isoformat(timespec?)": isoTime,
});

timeType.members.set("min", new PyTime(MIDNIGHT)).set("max", new PyTime(END_OF_DAY));
