// strftime as the GNU C library has it in the C locale, flags such as `%-d` included.
import { charge, reserve } from "../../core/index.ts";
import { isoWeekOf, MONTHS, type Moment, ordinalOf, padded, timestampOf, WEEKDAYS } from "./calendar.ts";

const DIRECTIVE = /%([-_0^#]*)([1-9]\d*)?[EO]?(.|$)/gs;
export const CTIME_FORMAT = "%a %b %e %H:%M:%S %Y";

/** Directives that stand for a format. */
const SHORTHANDS = new Map(
  Object.entries({
    c: CTIME_FORMAT,
    D: "%m/%d/%y",
    x: "%m/%d/%y",
    F: "%Y-%m-%d",
    T: "%H:%M:%S",
    X: "%H:%M:%S",
    R: "%H:%M",
    r: "%I:%M:%S %p",
  }),
);

const isoWeek = ({ year, yearDay, weekday }: Moment) => isoWeekOf(ordinalOf(year, 1, yearDay), weekday);
const fromSunday = ({ weekday }: Moment): number => (weekday + 1) % 7;

const NUMBERS = new Map<string, [read: (moment: Moment) => number, width: number, fill?: string]>([
  ["Y", [({ year }) => year, 1]],
  ["y", [({ year }) => year % 100, 2]],
  ["C", [({ year }) => Math.floor(year / 100), 1]],
  ["m", [({ month }) => month, 2]],
  ["d", [({ day }) => day, 2]],
  ["e", [({ day }) => day, 2, " "]],
  ["j", [({ yearDay }) => yearDay, 3]],
  ["H", [({ hour }) => hour, 2]],
  ["k", [({ hour }) => hour, 2, " "]],
  ["I", [({ hour }) => hour % 12 || 12, 2]],
  ["l", [({ hour }) => hour % 12 || 12, 2, " "]],
  ["M", [({ minute }) => minute, 2]],
  ["S", [({ second }) => second, 2]],
  ["s", [timestampOf, 1, " "]],
  ["u", [({ weekday }) => weekday + 1, 1]],
  ["w", [fromSunday, 1]],
  ["U", [(moment) => Math.floor((moment.yearDay + 6 - fromSunday(moment)) / 7), 2]],
  ["W", [({ yearDay, weekday }) => Math.floor((yearDay + 6 - weekday) / 7), 2]],
  ["G", [(moment) => isoWeek(moment)[0], 1]],
  ["g", [(moment) => isoWeek(moment)[0] % 100, 2]],
  ["V", [(moment) => isoWeek(moment)[1], 2]],
]);

const WORDS = new Map<string, (moment: Moment) => string>([
  ["A", ({ weekday }) => WEEKDAYS[weekday]],
  ["a", ({ weekday }) => WEEKDAYS[weekday].slice(0, 3)],
  ["B", ({ month }) => MONTHS[month - 1]],
  ["b", ({ month }) => MONTHS[month - 1].slice(0, 3)],
  ["h", ({ month }) => MONTHS[month - 1].slice(0, 3)],
  ["p", ({ hour }) => (hour < 12 ? "AM" : "PM")],
  ["P", ({ hour }) => (hour < 12 ? "am" : "pm")],
  ["n", () => "\n"],
  ["t", () => "\t"],
  ["%", () => "%"],
]);

function inCase(text: string, letter: string, flags: string): string {
  if (letter === "P" || (flags.includes("#") && "pZ".includes(letter))) return text.toLowerCase();
  return flags.includes("^") || (flags.includes("#") && WORDS.has(letter)) ? text.toUpperCase() : text;
}

/** `other` answers for the directives that a moment cannot. One that nobody knows stays as it is. */
export function strftime(format: string, moment: Moment, other?: (letter: string) => string | undefined): string {
  charge(format.length);
  return format.replace(DIRECTIVE, (directive, flags: string, digits = "0", letter: string) => {
    const [width, padding] = [Number(digits), flags.replace(/[#^]/g, "").at(-1)];
    reserve(width);
    const number = NUMBERS.get(letter);
    if (number) {
      const [read, usualWidth, usualFill = "0"] = number;
      const fill = padding === undefined ? usualFill : padding === "0" ? "0" : " ";
      return String(read(moment)).padStart(padding === "-" ? width : Math.max(width, usualWidth), fill);
    }
    const shorthand = SHORTHANDS.get(letter);
    const text = shorthand ? strftime(shorthand, moment) : (WORDS.get(letter)?.(moment) ?? other?.(letter));
    reserve(2 * (text?.length ?? 0));
    return inCase(text ?? directive, letter, flags).padStart(width, padding === "0" ? "0" : " ");
  });
}

/** Such as `+05:30`. Seconds and microseconds appear only if there are any. */
export function offsetText(microseconds: number, separator: string): string {
  const [seconds, fraction] = [Math.floor(Math.abs(microseconds) / 1e6), Math.abs(microseconds) % 1e6];
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60].map((part) => padded(part));
  const whole = parts.slice(0, microseconds % 60e6 === 0 ? 2 : 3).join(separator);
  return `${microseconds < 0 ? "-" : "+"}${whole}${fraction ? `.${padded(fraction, 6)}` : ""}`;
}
