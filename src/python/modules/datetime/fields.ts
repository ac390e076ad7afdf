// Between the fields that Python code sees and the way that days and times are held.
import { type Value, valueError } from "../../core/index.ts";
import { daysInMonth, isoWeekOf, ordinalOf, ordinalOfIsoWeek } from "../time/calendar.ts";
import { asField } from "../time/records.ts";
import { MIDNIGHT, type TimeOfDay } from "./values.ts";
import { checkZone } from "./zones.ts";

export const LAST_YEAR = 9999;

export const CLOCK_FIELDS = [
  { name: "hour", count: 24, microseconds: 3600e6 },
  { name: "minute", count: 60, microseconds: 60e6 },
  { name: "second", count: 60, microseconds: 1e6 },
  { name: "microsecond", count: 1e6, microseconds: 1 },
];

/** The ordinal of a day that exists. */
export function checkedDay(fields: readonly Value[]): number {
  const [year, month, day] = fields.map(asField);
  if (year < 1 || year > LAST_YEAR) throw valueError(`year ${year} is out of range`);
  if (month < 1 || month > 12) throw valueError("month must be in 1..12");
  if (day < 1 || day > daysInMonth(year, month)) throw valueError("day is out of range for month");
  return ordinalOf(year, month, day);
}

/** The ordinal of a day given by its ISO week, in which Monday is day 1. */
export function checkedWeekDay(year: number, week: number, day: number): number {
  if (year < 1 || year > LAST_YEAR) throw valueError(`Year is out of range: ${year}`);
  if (isoWeekOf(ordinalOfIsoWeek(year, week, 0))[0] !== year) throw valueError(`Invalid week: ${week}`);
  if (day < 1 || day > 7) throw valueError(`Invalid day: ${day} (range is [1, 7])`);
  return ordinalOfIsoWeek(year, week, day - 1);
}

export const clockFieldsOf = ({ sinceMidnight }: TimeOfDay): number[] =>
  CLOCK_FIELDS.map(({ count, microseconds }) => Math.floor(sinceMidnight / microseconds) % count);

/** From hour, minute, second, microsecond, tzinfo and fold. Those that are absent are as in `base`. */
export function checkedTime(fields: readonly (Value | undefined)[], base = MIDNIGHT): TimeOfDay {
  const kept = clockFieldsOf(base);
  let sinceMidnight = 0;
  CLOCK_FIELDS.forEach(({ name, count, microseconds }, at) => {
    const field = asField(fields[at] ?? kept[at]);
    if (field < 0 || field >= count) throw valueError(`${name} must be in 0..${count - 1}`);
    sinceMidnight += field * microseconds;
  });
  const fold = asField(fields[5] ?? base.fold);
  if (fold !== 0 && fold !== 1) throw valueError("fold must be either 0 or 1");
  return { sinceMidnight, tzinfo: checkZone(fields[4] ?? base.tzinfo), fold };
}
