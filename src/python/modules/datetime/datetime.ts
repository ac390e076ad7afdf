import {
  asStr,
  call,
  callMethod,
  defineClassMethods,
  defineConstructor,
  defineMethods,
  divideInts,
  None,
  NotImplemented,
  PyFloat,
  type PyType,
  toInt,
  typeError,
  typeName,
  unwrap,
  type Value,
  wrap,
} from "../../core/index.ts";
import { calendarDayOf, currentTimestamp, EPOCH_ORDINAL } from "../time/calendar.ts";
import { structTime } from "../time/records.ts";
import { strptime } from "../time/strptime.ts";
import { asSeconds } from "../time/timestamps.ts";
import { replacedDay, withinCalendar } from "./date.ts";
import { checkedDay, checkedTime, clockFieldsOf } from "./fields.ts";
import { momentOfValue } from "./formatting.ts";
import { isoDate, isoTime, readIsoDatetime } from "./iso.ts";
import { defineTimeOfDay, difference, END_OF_DAY, TIME_PARAMETERS, wallClockOf } from "./time.ts";
import { roundedSum } from "./timedelta.ts";
import {
  copyMethods,
  DAY,
  datetimeType,
  LAST_ORDINAL,
  MIDNIGHT,
  outer,
  PyDate,
  PyDatetime,
  PyTime,
  PyTimedelta,
  splitDays,
  typeOfOuter,
} from "./values.ts";
import { checkZone, fixedZone, offsetOf } from "./zones.ts";

const EPOCH = BigInt(EPOCH_ORDINAL) * DAY;
const LOCAL_ZONE = fixedZone(0, "UTC");

/** Through the class itself, so that its checks and a subclass's constructor run. */
const create = (type: PyType, { ordinal, time }: PyDatetime): Value =>
  call(
    type,
    [...calendarDayOf(ordinal), ...clockFieldsOf(time), time.tzinfo],
    time.fold ? new Map([["fold", time.fold]]) : undefined,
  );

function atWallClock(microseconds: bigint, tzinfo: Value): PyDatetime {
  const [days, sinceMidnight] = splitDays(microseconds);
  return new PyDatetime(Number(days), { sinceMidnight, tzinfo, fold: 0 });
}

function moved(self: PyDatetime, microseconds: bigint, tzinfo = self.time.tzinfo): PyDatetime {
  const result = atWallClock(wallClockOf(self) + microseconds, tzinfo);
  withinCalendar(result.ordinal);
  return result;
}

/** Local time is UTC, so a naive time has no offset. */
const offsetOrZero = (self: PyDatetime): bigint => BigInt(offsetOf(self) ?? 0);

function atTimestamp(type: PyType, seconds: number, zone: Value = None): Value {
  const microseconds = roundedSum(BigInt(Math.trunc(seconds)) * 1_000_000n, (seconds % 1) * 1e6);
  const inUtc = create(type, atWallClock(EPOCH + microseconds, checkZone(zone)));
  return zone === None ? inUtc : callMethod(zone, "fromutc", [inUtc]);
}

function shifted(self: PyDatetime, value: Value, direction: bigint): Value {
  const span = unwrap(value);
  if (!(span instanceof PyTimedelta)) return NotImplemented;
  const result = moved(self, direction * span.microseconds);
  return self.owner ? create(self.owner.cls, result) : result;
}

function subtract(self: PyDatetime, value: Value): Value {
  const other = unwrap(value);
  if (!(other instanceof PyDatetime)) return shifted(self, value, -1n);
  const apart = difference(self, other);
  if (apart === undefined) throw typeError("can't subtract offset-naive and offset-aware datetimes");
  return new PyTimedelta(apart);
}

function astimezone(self: PyDatetime, wanted: Value = None): Value {
  const zone = checkZone(wanted) === None ? LOCAL_ZONE : wanted;
  if (zone === self.time.tzinfo) return outer(self);
  return callMethod(zone, "fromutc", [create(typeOfOuter(self), moved(self, -offsetOrZero(self), zone))]);
}

defineConstructor(
  datetimeType,
  `datetime(year, month, day, ${TIME_PARAMETERS})`,
  (year, month, day, ...fields) => new PyDatetime(checkedDay([year, month, day]), checkedTime(fields)),
);
defineTimeOfDay(datetimeType, PyDatetime);

defineClassMethods(datetimeType, {
  "now(tz?)": (type, zone) => atTimestamp(type, currentTimestamp(), zone),
  "utcnow()": (type) => atTimestamp(type, currentTimestamp()),
  "fromtimestamp(timestamp, tz?)": (type, timestamp, zone) => atTimestamp(type, asSeconds(timestamp), zone),
  "utcfromtimestamp(timestamp, /)": (type, timestamp) => atTimestamp(type, asSeconds(timestamp)),
  "fromisoformat(text, /)": (type, text) => create(type, readIsoDatetime(text)),
  "combine(date, time, tzinfo?)": (type, first, second, zone?: Value) => {
    const [date, time] = [unwrap(first), unwrap(second)];
    if (!(date instanceof PyDate))
      throw typeError(`combine() argument 1 must be datetime.date, not ${typeName(first)}`);
    if (!(time instanceof PyTime))
      throw typeError(`combine() argument 2 must be datetime.time, not ${typeName(second)}`);
    return create(type, new PyDatetime(date.ordinal, { ...time.time, tzinfo: zone ?? time.time.tzinfo }));
  },
  "strptime(string, format, /)": (type, text, format) => {
    const parsed = strptime(asStr(text, "strptime() argument 1"), asStr(format, "strptime() argument 2"));
    const { year, month, day, hour, minute, second, microsecond, offset, zoneName } = parsed;
    const zone = offset === undefined ? [] : [fixedZone(offset, zoneName)];
    return call(type, [year, month, day, hour, minute, second, microsecond, ...zone]);
  },
});

defineMethods<PyDatetime>(datetimeType, {
  ...copyMethods(({ ordinal, time }) => new PyDatetime(ordinal, time)),
  "__add__(other, /)": (self, span) => shifted(self, span, 1n),
  "__radd__(other, /)": (self, span) => shifted(self, span, 1n),
  "__sub__(other, /)": subtract,
  [`replace(year?, month?, day?, ${TIME_PARAMETERS})`]: (self, ...fields) =>
    wrap(typeOfOuter(self), new PyDatetime(replacedDay(self, fields), checkedTime(fields.slice(3), self.time))),
  "date()": ({ ordinal }) => new PyDate(ordinal),
  "time()": ({ time }) => new PyTime({ ...time, tzinfo: None }),
  "timetz()": ({ time }) => new PyTime(time),
  "astimezone(tz?)": astimezone,
  "timestamp()": (self) => new PyFloat(divideInts(toInt(wallClockOf(self) - offsetOrZero(self) - EPOCH), 1e6)),
  "timetuple()": (self) => {
    const summer = offsetOf(self, "dst");
    return structTime(momentOfValue(self), summer === undefined ? -1 : Number(summer !== 0));
  },
  "utctimetuple()": (self) => structTime(momentOfValue(moved(self, -offsetOrZero(self))), 0),
  "isoformat(sep?, timespec?)": (self, sep = "T", timespec) => {
    const separator = unwrap(sep);
    if (typeof separator !== "string" || !/^.$/su.test(separator))
      throw typeError(`isoformat() argument 1 must be a unicode character, not ${typeName(sep)}`);
    return isoDate(self.ordinal) + separator + isoTime(self, timespec);
  },
});

datetimeType.members.set("min", new PyDatetime(1, MIDNIGHT)).set("max", new PyDatetime(LAST_ORDINAL, END_OF_DAY));
