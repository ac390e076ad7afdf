// The datetime module, on the run's virtual clock. Local time is UTC.
import type { Value } from "../../core/index.ts";
import "./datetime.ts";
import { LAST_YEAR } from "./fields.ts";
import { dateType, datetimeType, timedeltaType, timeType } from "./values.ts";
import { timezoneType, tzinfoType, UTC } from "./zones.ts";

export default (): Record<string, Value> => ({
  MINYEAR: 1,
  MAXYEAR: LAST_YEAR,
  UTC,
  date: dateType,
  time: timeType,
  datetime: datetimeType,
  timedelta: timedeltaType,
  tzinfo: tzinfoType,
  timezone: timezoneType,
});
