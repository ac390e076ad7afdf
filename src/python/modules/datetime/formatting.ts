// strftime and format() for dates, times and datetimes.
import { asStr, callMethod, type MethodTable, str } from "../../core/index.ts";
import { type Moment, momentOf, ordinalOf, padded } from "../time/calendar.ts";
import { offsetText, strftime } from "../time/strftime.ts";
import { MIDNIGHT, outer, PyDate, PyDatetime, PyTime } from "./values.ts";
import { offsetOf, zoneNameOf } from "./zones.ts";

type Shown = PyDate | PyTime;

const withTime = (self: Shown): PyTime | PyDatetime =>
  self instanceof PyTime || self instanceof PyDatetime ? self : new PyTime(MIDNIGHT);

export const momentOfValue = (self: Shown): Moment =>
  momentOf(
    self instanceof PyDate ? self.ordinal : ordinalOf(1900, 1, 1),
    Math.floor(withTime(self).time.sinceMidnight / 1e6),
  );

function beyondMoment(self: PyTime | PyDatetime, letter: string): string | undefined {
  if (letter === "f") return padded(self.time.sinceMidnight % 1e6, 6);
  if (letter === "Z") return zoneNameOf(self) ?? "";
  if (letter !== "z") return undefined;
  const offset = offsetOf(self);
  return offset === undefined ? "" : offsetText(offset, "");
}

export const formattingMethods: MethodTable<Shown> = {
  "strftime(format)": (self, format) =>
    strftime(asStr(format, "strftime() argument 1"), momentOfValue(self), (letter) =>
      beyondMoment(withTime(self), letter),
    ),
  "__format__(spec, /)": (self, spec) =>
    asStr(spec, "__format__() argument 1") === "" ? str(outer(self)) : callMethod(outer(self), "strftime", [spec]),
  "__str__()": (self) => callMethod(outer(self), "isoformat", self instanceof PyDatetime ? [" "] : []),
};
