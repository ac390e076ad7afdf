// The time module, on the run's virtual clock. Local time is UTC.
import {
  addInts,
  asStr,
  type FunctionTable,
  findAttribute,
  floatToInt,
  None,
  nativeFunctions,
  PyFloat,
  PyTuple,
  pyError,
  thread,
  type Value,
  valueError,
} from "../../core/index.ts";
import {
  currentTimestamp,
  EPOCH_ORDINAL,
  type Moment,
  modulo,
  momentOf,
  SECONDS_A_DAY,
  timestampOf,
} from "./calendar.ts";
import { momentOfTuple, structTime, structTimeType } from "./records.ts";
import { CTIME_FORMAT, offsetText, strftime } from "./strftime.ts";
import { strptime } from "./strptime.ts";
import { asSeconds } from "./timestamps.ts";

/** CPython counts a sleep in 63 bits of nanoseconds. */
const LONGEST_SLEEP = 2 ** 63 / 1e9;

const FIELD_RANGES: [field: keyof Moment, name: string, least: number, most: number][] = [
  ["month", "month", 1, 12],
  ["day", "day of month", 1, 31],
  ["hour", "hour", 0, 23],
  ["minute", "minute", 0, 59],
  ["second", "seconds", 0, 61],
  ["yearDay", "day of year", 1, 366],
];

function sleep(duration: Value): Value {
  const seconds = asSeconds(duration);
  if (Math.abs(seconds) >= LONGEST_SLEEP) throw pyError("OverflowError", "timestamp out of range for platform time_t");
  if (seconds < 0) throw valueError("sleep length must be non-negative");
  thread.clock += seconds;
  thread.onSleep?.(seconds);
  return None;
}

function momentAt(timestamp: Value = None): Moment {
  const seconds = Math.floor(asSeconds(timestamp === None ? new PyFloat(currentTimestamp()) : timestamp));
  return momentOf(EPOCH_ORDINAL + Math.floor(seconds / SECONDS_A_DAY), modulo(seconds, SECONDS_A_DAY));
}

/** The moment to write out: the one given, where a zero stands for the first month or day, or else now. */
function momentToShow(caller: string, tuple: Value | undefined): Moment {
  if (tuple === undefined) return momentAt();
  const moment = momentOfTuple(caller, tuple);
  for (const [field, name, least, most] of FIELD_RANGES) {
    moment[field] ||= least;
    if (moment[field] < least || moment[field] > most) throw valueError(`${name} out of range`);
  }
  if (moment.weekday < -1) throw valueError("day of week out of range");
  return { ...moment, weekday: modulo(moment.weekday, 7) };
}

function zoneText(letter: string, tuple: Value | undefined): string | undefined {
  const [name, offset] = ["tm_zone", "tm_gmtoff"].map((field) => findAttribute(tuple ?? None, field));
  if (letter === "z") return offsetText(typeof offset === "number" ? offset * 1e6 : 0, "");
  return letter !== "Z" ? undefined : typeof name === "string" ? name : "UTC";
}

function clocks(): FunctionTable {
  const elapsed = (): number => thread.clock;
  // Computing takes no virtual time, and sleeping takes no processor time.
  const readers = { time: currentTimestamp, monotonic: elapsed, perf_counter: elapsed, process_time: () => 0 };
  const table: FunctionTable = { "clock()": () => new PyFloat(readers.process_time()) };
  for (const [name, read] of Object.entries(readers)) {
    table[`${name}()`] = () => new PyFloat(read());
    table[`${name}_ns()`] = () => addInts(BigInt(Math.floor(read())) * 10n ** 9n, Math.round((read() % 1) * 1e9));
  }
  return table;
}

export default (): Record<string, Value> => ({
  struct_time: structTimeType,
  timezone: 0,
  altzone: 0,
  daylight: 0,
  tzname: new PyTuple(["UTC", "UTC"]),
  ...nativeFunctions({
    ...clocks(),
    "sleep(secs, /)": sleep,
    "gmtime(secs?, /)": (timestamp) => structTime(momentAt(timestamp), 0, "GMT", 0),
    "localtime(secs?, /)": (timestamp) => structTime(momentAt(timestamp), 0, "UTC", 0),
    "mktime(t, /)": (tuple) => new PyFloat(timestampOf(momentOfTuple("mktime", tuple))),
    "ctime(secs?, /)": (timestamp) => strftime(CTIME_FORMAT, momentAt(timestamp)),
    "asctime(t?, /)": (tuple) => strftime(CTIME_FORMAT, momentToShow("asctime", tuple)),
    "strftime(format, t?, /)": (format, tuple?: Value) =>
      strftime(asStr(format, "strftime() argument 1"), momentToShow("strftime", tuple), (letter) =>
        zoneText(letter, tuple),
      ),
    "strptime(string, format?, /)": (text, format = "%a %b %d %H:%M:%S %Y") => {
      const parsed = strptime(asStr(text, "strptime() argument 0"), asStr(format, "strptime() argument 1"));
      const offset = parsed.offset === undefined ? None : floatToInt(parsed.offset / 1e6);
      return structTime(parsed, parsed.zoneName ? 0 : -1, parsed.zoneName, offset);
    },
  }),
});
