// Dates and times, which protocols and readings hold as ISO 8601 text.
export type TimeKind = "Date" | "Time" | "Timestamp";

export interface Moment {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  millisecond: number;
  /** The minutes count forwards from the hours, so -03:30 is -4 and 30. */
  timezone: { hours: number; minutes: number } | null;
}

const DATE = String.raw`(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)`;
const TIME = String.raw`(?<hour>[01]\d|2[0-3]):(?<minute>[0-5]\d):(?<second>[0-5]\d)(?:\.(?<fraction>\d+))?`;
const ZONE = String.raw`(?:Z|(?<sign>[+-])(?<zoneHours>0\d|1[0-4]):(?<zoneMinutes>[0-5]\d))`;
const PATTERNS = {
  // Python's dates have no zone.
  Date: new RegExp(`^${DATE}${ZONE}?$`),
  Time: new RegExp(`^${TIME}${ZONE}$`),
  Timestamp: new RegExp(`^${DATE}[T ]${TIME}${ZONE}$`),
};

export const EXAMPLES = {
  Date: "a date such as 2030-01-31",
  Time: "a time with its zone, such as 14:30:00+01:00",
  Timestamp: "a date and time with its zone, such as 2030-01-31T14:30:00+01:00",
};

export const isTimeKind = (kind: string): kind is TimeKind => Object.hasOwn(PATTERNS, kind);

export function parseMoment(kind: TimeKind, text: string): Moment | undefined {
  const parts = PATTERNS[kind].exec(text.trim())?.groups;
  if (!parts) return undefined;
  const number = (name: string, absent = 0) => Number(parts[name] ?? absent);
  const [year, month, day] = [number("year", 2000), number("month", 1), number("day", 1)];
  if (new Date(Date.UTC(year, month - 1, day)).getUTCMonth() !== month - 1) return undefined;
  const offset = (parts.sign === "-" ? -1 : 1) * (number("zoneHours") * 60 + number("zoneMinutes"));
  const hours = Math.floor(offset / 60);
  const millisecond = Number((parts.fraction ?? "").padEnd(3, "0").slice(0, 3));
  const time = { hour: number("hour"), minute: number("minute"), second: number("second"), millisecond };
  return { year, month, day, ...time, timezone: { hours, minutes: offset - hours * 60 } };
}

const offsetOf = ({ timezone }: Moment): number => (timezone ? timezone.hours * 60 + timezone.minutes : 0);

export const instantOf = (at: Moment): number =>
  Date.UTC(at.year, at.month - 1, at.day, at.hour, at.minute - offsetOf(at), at.second, at.millisecond);

export function formatMoment(kind: TimeKind, at: Moment): string {
  const padded = (number: number, width = 2) => String(number).padStart(width, "0");
  const date = `${padded(at.year, 4)}-${padded(at.month)}-${padded(at.day)}`;
  if (kind === "Date") return date;
  const offset = Math.abs(offsetOf(at));
  const zone = `${offsetOf(at) < 0 ? "-" : "+"}${padded(Math.floor(offset / 60))}:${padded(offset % 60)}`;
  const fraction = at.millisecond ? `.${padded(at.millisecond, 3)}` : "";
  const time = `${padded(at.hour)}:${padded(at.minute)}:${padded(at.second)}${fraction}${zone}`;
  return kind === "Time" ? time : `${date}T${time}`;
}
