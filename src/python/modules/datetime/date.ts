import {
  call,
  callMethod,
  comparisonMethods,
  defineClassMethods,
  defineConstructor,
  defineMethods,
  defineProperties,
  NotImplemented,
  PyFloat,
  PyTuple,
  type PyType,
  pyError,
  unwrap,
  type Value,
  valueError,
  wrap,
} from "../../core/index.ts";
import {
  calendarDayOf,
  currentTimestamp,
  EPOCH_ORDINAL,
  isoWeekOf,
  SECONDS_A_DAY,
  weekdayOf,
} from "../time/calendar.ts";
import { asField, recordType, structTime } from "../time/records.ts";
import { CTIME_FORMAT, strftime } from "../time/strftime.ts";
import { asSeconds } from "../time/timestamps.ts";
import { checkedDay, checkedWeekDay } from "./fields.ts";
import { formattingMethods, momentOfValue } from "./formatting.ts";
import { isoDate, readIsoDate } from "./iso.ts";
import { hashOfSpan } from "./timedelta.ts";
import {
  copyMethods,
  DAY,
  dateType,
  LAST_ORDINAL,
  PyDate,
  PyDatetime,
  PyTimedelta,
  shownName,
  splitDays,
  typeOfOuter,
} from "./values.ts";

const isoCalendarType = recordType("datetime", "IsoCalendarDate", ["year", "week", "weekday"]);

/** Through the class itself, so that a subclass's constructor runs. */
const create = (type: PyType, ordinal: number): Value => call(type, calendarDayOf(ordinal));

export function withinCalendar(ordinal: number): number {
  if (ordinal < 1 || ordinal > LAST_ORDINAL) throw pyError("OverflowError", "date value out of range");
  return ordinal;
}

/** The ordinal after changing those of year, month and day that are given. */
export const replacedDay = ({ ordinal }: PyDate, fields: readonly (Value | undefined)[]): number =>
  checkedDay(calendarDayOf(ordinal).map((kept, at) => fields[at] ?? kept));

/** A datetime is a date, but the two neither compare nor subtract. */
function ordinalOfPlainDate(value: Value): number | undefined {
  const date = unwrap(value);
  return date instanceof PyDate && !(date instanceof PyDatetime) ? date.ordinal : undefined;
}

function shifted(self: PyDate, value: Value, direction: number): Value {
  const span = unwrap(value);
  if (!(span instanceof PyTimedelta) || self instanceof PyDatetime) return NotImplemented;
  return create(typeOfOuter(self), withinCalendar(self.ordinal + direction * Number(splitDays(span.microseconds)[0])));
}

defineConstructor(dateType, "date(year, month, day)", (...fields) => new PyDate(checkedDay(fields)));

defineClassMethods(dateType, {
  "today()": (type) => callMethod(type, "fromtimestamp", [new PyFloat(currentTimestamp())]),
  "fromtimestamp(timestamp, /)": (type, timestamp) =>
    create(type, EPOCH_ORDINAL + Math.floor(asSeconds(timestamp) / SECONDS_A_DAY)),
  "fromordinal(ordinal, /)": (type, value) => {
    const ordinal = asField(value);
    if (ordinal < 1) throw valueError("ordinal must be >= 1");
    return create(type, ordinal);
  },
  "fromisoformat(text, /)": (type, text) => create(type, readIsoDate(text)),
  "fromisocalendar(year, week, day)": (type, year, week, day) =>
    create(type, checkedWeekDay(asField(year), asField(week), asField(day))),
});

defineMethods<PyDate>(dateType, {
  ...formattingMethods,
  ...copyMethods(({ ordinal }) => new PyDate(ordinal)),
  ...comparisonMethods<PyDate>((self, value, { onNumbers }) => {
    const other = ordinalOfPlainDate(value);
    return other === undefined ? NotImplemented : onNumbers(self.ordinal, other);
  }),
  "__add__(other, /)": (self, span) => shifted(self, span, 1),
  "__radd__(other, /)": (self, span) => shifted(self, span, 1),
  "__sub__(other, /)": (self, value) => {
    const other = ordinalOfPlainDate(value);
    return other === undefined ? shifted(self, value, -1) : new PyTimedelta(BigInt(self.ordinal - other) * DAY);
  },
  "__hash__()": ({ ordinal }) => hashOfSpan(BigInt(ordinal) * DAY),
  "__repr__()": (self) => `${shownName(self)}(${calendarDayOf(self.ordinal).join(", ")})`,
  "replace(year?, month?, day?)": (self, ...fields) => wrap(typeOfOuter(self), new PyDate(replacedDay(self, fields))),
  "toordinal()": ({ ordinal }) => ordinal,
  "weekday()": ({ ordinal }) => weekdayOf(ordinal),
  "isoweekday()": ({ ordinal }) => weekdayOf(ordinal) + 1,
  "isocalendar()": ({ ordinal }) => wrap(isoCalendarType, new PyTuple([...isoWeekOf(ordinal), weekdayOf(ordinal) + 1])),
  "isoformat()": ({ ordinal }) => isoDate(ordinal),
  "ctime()": (self) => strftime(CTIME_FORMAT.replace("%Y", "%4Y"), momentOfValue(self)),
  "timetuple()": (self) => structTime(momentOfValue(self), -1),
});

defineProperties<PyDate>(dateType, {
  year: ({ ordinal }) => calendarDayOf(ordinal)[0],
  month: ({ ordinal }) => calendarDayOf(ordinal)[1],
  day: ({ ordinal }) => calendarDayOf(ordinal)[2],
});

dateType.members.set("min", new PyDate(1)).set("max", new PyDate(LAST_ORDINAL)).set("resolution", new PyTimedelta(DAY));
