// ISO 8601, as far as Python 3.11 reads and writes it.
import { asStr, charge, None, repr, typeError, unwrap, type Value, valueError } from "../../core/index.ts";
import { calendarDayOf, padded } from "../time/calendar.ts";
import { offsetText } from "../time/strftime.ts";
import { microsecondsOfFraction, readOffset } from "../time/strptime.ts";
import { checkedDay, checkedTime, checkedWeekDay, clockFieldsOf } from "./fields.ts";
import { MIDNIGHT, PyDatetime, type PyTime, type TimeOfDay } from "./values.ts";
import { fixedZone, offsetOf } from "./zones.ts";

const DATE = /^(\d{4})(-?)(?:(\d\d)\2(\d\d)|W(\d\d)(?:\2(\d))?)/;
const CLOCK = /^(\d\d)(?:(:?)(\d\d)(?:\2(\d\d))?)?(?:[.,](\d+))?$/;

/** How much of `HH:MM:SS.ffffff` each `timespec` keeps. */
const LENGTHS = new Map(Object.entries({ hours: 2, minutes: 5, seconds: 8, milliseconds: 12, microseconds: 15 }));

export function isoDate(ordinal: number): string {
  const [year, month, day] = calendarDayOf(ordinal);
  return `${padded(year, 4)}-${padded(month)}-${padded(day)}`;
}

export function isoTime(self: PyTime | PyDatetime, timespec: Value = "auto"): string {
  const [hour, minute, second, microsecond] = clockFieldsOf(self.time);
  const wanted = asStr(timespec, "isoformat() argument 'timespec'");
  const length = LENGTHS.get(wanted !== "auto" ? wanted : microsecond ? "microseconds" : "seconds");
  if (length === undefined) throw valueError("Unknown timespec value");
  const offset = offsetOf(self);
  const clock = `${padded(hour)}:${padded(minute)}:${padded(second)}.${padded(microsecond, 6)}`;
  return clock.slice(0, length) + (offset === undefined ? "" : offsetText(offset, ":"));
}

/** The day at the start of `text`, and what follows it. */
function leadingDay(text: string): [ordinal: number, rest: string] | undefined {
  const match = DATE.exec(text);
  if (!match) return undefined;
  const [whole, year, , month, day, week, weekday = "1"] = match;
  const ordinal = week
    ? checkedWeekDay(Number(year), Number(week), Number(weekday))
    : checkedDay([year, month, day].map(Number));
  return [ordinal, text.slice(whole.length)];
}

function timeIn(text: string): TimeOfDay | undefined {
  const zoneAt = text.search(/[Z+-]|$/);
  const [clock, zone] = [text.slice(0, zoneAt), text.slice(zoneAt)];
  const match = CLOCK.exec(zone ? clock.replace(/ $/, "") : clock);
  if (!match || !(zone === "" || zone === "Z" || (zone[0] !== "Z" && CLOCK.test(zone.slice(1))))) return undefined;
  const [, hour, , minute = "0", second = "0", fraction] = match;
  const tzinfo = zone ? fixedZone(readOffset(zone)) : None;
  return checkedTime([...[hour, minute, second].map(Number), microsecondsOfFraction(fraction), tzinfo]);
}

const reader =
  <Result>(read: (text: string) => Result | undefined) =>
  (value: Value): Result => {
    const text = unwrap(value);
    if (typeof text !== "string") throw typeError("fromisoformat: argument must be str");
    charge(text.length);
    const result = read(text);
    if (result === undefined) throw valueError(`Invalid isoformat string: ${repr(text)}`);
    return result;
  };

export const readIsoDate = reader((text) => {
  const [ordinal, rest] = leadingDay(text) ?? [];
  return rest === "" ? ordinal : undefined;
});

export const readIsoTime = reader((text) => timeIn(text.replace(/^T/, "")));

export const readIsoDatetime = reader((text) => {
  const [ordinal, rest] = leadingDay(text) ?? [];
  // Any one character may separate the two.
  const time = rest ? timeIn(rest.replace(/^./su, "")) : MIDNIGHT;
  return ordinal === undefined || !time ? undefined : new PyDatetime(ordinal, time);
});
