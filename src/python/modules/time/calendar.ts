// The Gregorian calendar, and the virtual clock. A day is known by its ordinal: 1 January of the year 1 is day 1.
import { thread } from "../../core/index.ts";

export const SECONDS_A_DAY = 86_400;
/** 1 January 1970, from which timestamps count. */
export const EPOCH_ORDINAL = 719_163;
/** Every run starts at 2000-01-01 00:00:00 UTC. */
const START_OF_RUN = 946_684_800;

export const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
export const WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

export type CalendarDay = [year: number, month: number, day: number];

/** A time as `struct_time` holds it, whose fields need not agree with each other. */
export interface Moment {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  /** Monday is 0. */
  weekday: number;
  /** 1 January is 1. */
  yearDay: number;
}

export const currentTimestamp = (): number => START_OF_RUN + thread.clock;

export const modulo = (value: number, size: number): number => value - Math.floor(value / size) * size;

export const padded = (value: number, width = 2): string => String(value).padStart(width, "0");

/** A month or a day out of range carries over. */
export function ordinalOf(year: number, month: number, day: number): number {
  // Counting from March puts the leap day last.
  const [years, months] = [year + Math.floor((month - 3) / 12), modulo(month - 3, 12)];
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return years * 365 + leapDays + Math.floor((153 * months + 2) / 5) + day - 306;
}

export const daysInMonth = (year: number, month: number): number =>
  ordinalOf(year, month + 1, 1) - ordinalOf(year, month, 1);

export function calendarDayOf(ordinal: number): CalendarDay {
  let year = Math.floor(ordinal / 365.2425) + 2;
  while (ordinalOf(year, 1, 1) > ordinal) year--;
  let month = 12;
  while (ordinalOf(year, month, 1) > ordinal) month--;
  return [year, month, ordinal - ordinalOf(year, month, 0)];
}

export const weekdayOf = (ordinal: number): number => modulo(ordinal - 1, 7);

/** In ISO 8601 a week belongs to the year of its Thursday. */
export function isoWeekOf(ordinal: number, weekday = weekdayOf(ordinal)): [year: number, week: number] {
  const thursday = ordinal - weekday + 3;
  const [year] = calendarDayOf(thursday);
  return [year, Math.floor((thursday - ordinalOf(year, 1, 1)) / 7) + 1];
}

export function ordinalOfIsoWeek(year: number, week: number, weekday: number): number {
  const inFirstWeek = ordinalOf(year, 1, 4);
  return inFirstWeek - weekdayOf(inFirstWeek) + (week - 1) * 7 + weekday;
}

export function momentOf(ordinal: number, seconds: number): Moment {
  const [year, month, day] = calendarDayOf(ordinal);
  const [hour, minute, second] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return {
    year,
    month,
    day,
    hour,
    minute,
    second,
    weekday: weekdayOf(ordinal),
    yearDay: ordinal - ordinalOf(year, 1, 0),
  };
}

export const timestampOf = ({ year, month, day, hour, minute, second }: Moment): number =>
  (ordinalOf(year, month, day) - EPOCH_ORDINAL) * SECONDS_A_DAY + hour * 3600 + minute * 60 + second;
