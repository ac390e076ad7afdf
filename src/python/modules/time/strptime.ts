// strptime in the C locale.
import { charge, repr, unsupported, valueError } from "../../core/index.ts";
import {
  daysInMonth,
  MONTHS,
  type Moment,
  modulo,
  momentOf,
  ordinalOf,
  ordinalOfIsoWeek,
  WEEKDAYS,
  weekdayOf,
} from "./calendar.ts";

/** This, and allowing each directive once, bounds how far the pattern can backtrack. */
const LONGEST_FORMAT = 1000;
const UP_TO_12 = "1[0-2]|0?[1-9]";
const UP_TO_53 = "5[0-3]|[0-4]?\\d";

const shortened = (names: string[]): string[] => names.map((name) => name.slice(0, 3));

const PATTERNS = new Map(
  Object.entries({
    Y: "\\d{4}",
    G: "\\d{4}",
    y: "\\d\\d",
    m: UP_TO_12,
    B: MONTHS.join("|"),
    b: shortened(MONTHS).join("|"),
    d: "3[01]|[12]\\d|[0 ]?[1-9]",
    j: "36[0-6]|3[0-5]\\d|[12]\\d\\d|0?[1-9]\\d|0{0,2}[1-9]",
    A: WEEKDAYS.join("|"),
    a: shortened(WEEKDAYS).join("|"),
    w: "[0-6]",
    u: "[1-7]",
    U: UP_TO_53,
    W: UP_TO_53,
    V: "5[0-3]|0[1-9]|[1-4]?\\d",
    H: "2[0-3]|[01]?\\d",
    I: UP_TO_12,
    p: "am|pm",
    M: "[0-5]?\\d",
    S: "6[01]|[0-5]?\\d",
    f: "\\d{1,6}",
    z: "[+-]\\d\\d:[0-5]\\d(?::[0-5]\\d(?:\\.\\d{1,6})?)?|[+-]\\d\\d[0-5]\\d(?:[0-5]\\d(?:\\.\\d{1,6})?)?|Z",
    Z: "utc|gmt",
  }),
);

const SHORTHANDS = new Map(Object.entries({ "%c": "%a %b %d %H:%M:%S %Y", "%x": "%m/%d/%y", "%X": "%H:%M:%S" }));

/** The text that each directive matched, by its letter, in the order of the format. */
function matchFields(text: string, format: string): Map<string, string> {
  if (format.length > LONGEST_FORMAT) throw unsupported(`strptime formats of more than ${LONGEST_FORMAT} characters`);
  charge(text.length + 10 * format.length);
  const letters: string[] = [];
  const expanded = format.replace(/%./gs, (directive) => SHORTHANDS.get(directive) ?? directive);
  const source = expanded.replace(/%(.?)|\s+|[$()*+.?[\\\]^{|}]/gs, (piece, letter?: string) => {
    if (letter === undefined) return piece.trim() === "" ? "\\s+" : `\\${piece}`;
    if (letter === "%") return letter;
    if (letter === "") throw valueError(`stray % in format '${format}'`);
    if (!PATTERNS.has(letter)) throw valueError(`'${letter}' is a bad directive in format '${format}'`);
    if (letters.includes(letter)) throw valueError(`'${letter}' is a repeated directive in format '${format}'`);
    letters.push(letter);
    return `(${PATTERNS.get(letter)})`;
  });
  const match = new RegExp(`^${source}`, "i").exec(text);
  // Of all the fields, only the Z that means UTC must be a capital.
  if (!match || (letters.includes("z") && match[letters.indexOf("z") + 1] === "z"))
    throw valueError(`time data ${repr(text)} does not match format ${repr(format)}`);
  if (match[0].length < text.length) throw valueError(`unconverted data remains: ${text.slice(match[0].length)}`);
  return new Map(letters.map((letter, index) => [letter, match[index + 1]]));
}

const positionIn = (names: string[], text: string): number =>
  names.findIndex((name) => name.toLowerCase().startsWith(text.toLowerCase()));

export const microsecondsOfFraction = (digits = ""): number => Number(digits.slice(0, 6).padEnd(6, "0"));

/** In microseconds, from `Z` or a text such as `+05:30` or `-0800`. */
export function readOffset(text: string): number {
  const [whole, fraction] = text.slice(1).replaceAll(":", "").split(/[.,]/);
  const [hours, minutes, seconds] = [0, 2, 4].map((at) => Number(whole.slice(at, at + 2)));
  const size = (hours * 3600 + minutes * 60 + seconds) * 1e6 + microsecondsOfFraction(fraction);
  return text[0] === "-" ? 0 - size : size;
}

type Fields = Partial<Moment> & { week?: number; weekStart?: number; isoYear?: number; isoWeek?: number };

function fieldsFrom(letter: string, text: string, isAfternoon: boolean): Fields {
  const number = Number(text);
  switch (letter) {
    case "Y":
      return { year: number };
    case "y":
      return { year: number + (number < 69 ? 2000 : 1900) };
    case "m":
      return { month: number };
    case "B":
    case "b":
      return { month: positionIn(MONTHS, text) + 1 };
    case "d":
      return { day: number };
    case "j":
      return { yearDay: number };
    case "A":
    case "a":
      return { weekday: positionIn(WEEKDAYS, text) };
    case "w":
    case "u":
      return { weekday: (number + 6) % 7 };
    case "U":
    case "W":
      return { week: number, weekStart: letter === "U" ? 6 : 0 };
    case "G":
      return { isoYear: number };
    case "V":
      return { isoWeek: number };
    case "H":
      return { hour: number };
    case "I":
      return { hour: (number % 12) + (isAfternoon ? 12 : 0) };
    case "M":
      return { minute: number };
    case "S":
      return { second: number };
    default:
      return {};
  }
}

function ordinalFrom(fields: Fields): number {
  const { year = 1900, month = 1, day = 1, yearDay, weekday, week, weekStart = 0, isoYear, isoWeek } = fields;
  if (isoYear !== undefined || isoWeek !== undefined) {
    if (isoYear === undefined || isoWeek === undefined || weekday === undefined || yearDay !== undefined)
      throw valueError("the ISO directives '%G' and '%V' must be used together, with a weekday and without '%j'");
    return ordinalOfIsoWeek(isoYear, isoWeek, weekday);
  }
  if (year === 0) throw valueError("year 0 is out of range");
  if (yearDay !== undefined) return ordinalOf(year, 1, yearDay);
  if (week !== undefined && weekday !== undefined) {
    const newYear = ordinalOf(year, 1, 1);
    const intoWeek = modulo(weekdayOf(newYear) - weekStart, 7);
    const weekOffset = week === 0 ? -intoWeek : ((7 - intoWeek) % 7) + (week - 1) * 7;
    return newYear + weekOffset + modulo(weekday - weekStart, 7);
  }
  if (day > daysInMonth(year, month)) throw valueError("day is out of range for month");
  return ordinalOf(year, month, day);
}

export interface ParsedTime extends Moment {
  microsecond: number;
  /** From UTC, in microseconds. */
  offset: number | undefined;
  zoneName: string | undefined;
}

export function strptime(text: string, format: string): ParsedTime {
  const matched = matchFields(text, format);
  const fields: Fields = {};
  for (const [letter, field] of matched)
    Object.assign(fields, fieldsFrom(letter, field, matched.get("p")?.toLowerCase() === "pm"));
  const isLoneLeapDay = fields.year === undefined && fields.month === 2 && fields.day === 29;
  const day = isLoneLeapDay ? { ...momentOf(ordinalOf(1904, 2, 29), 0), year: 1900 } : momentOf(ordinalFrom(fields), 0);
  const { hour = 0, minute = 0, second = 0, weekday = day.weekday } = fields;
  const offset = matched.get("z");
  return {
    ...{ ...day, hour, minute, second, weekday },
    microsecond: microsecondsOfFraction(matched.get("f")),
    offset: offset === undefined ? undefined : readOffset(offset),
    zoneName: matched.get("Z"),
  };
}
