// A run's commands and readings, for a spreadsheet.
import type { Json } from "../../common/json.ts";
import { describePlace } from "../../lab/places.ts";
import type { RunExport } from "./archive.ts";

const COLUMNS = [
  "key",
  "device",
  "action",
  "labware",
  "parameters",
  "to",
  "sent",
  "start_s",
  "end_s",
  "outcome",
  "reading",
  "file",
  "line",
  "units",
];
/** It tells a spreadsheet that the file is UTF-8. */
const BYTE_ORDER_MARK = "\ufeff";

/** Text that a spreadsheet would take for a formula, a number or a date gets an apostrophe. */
function cellOf(value: Json | undefined): string {
  if (value === undefined || value === null) return "";
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  const text = typeof value === "string" ? value : JSON.stringify(value);
  const isRisky =
    /^\s*([=+\-@＝＋－＠]|[\d.,:/\s%eE+-]+$|(true|false)\s*$)|^[\t\r\n']|^(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[\s-]?\d+$/i.test(
      text,
    );
  return `"${isRisky ? "'" : ""}${text.replaceAll('"', '""')}"`;
}

export function runCsv({ commands, events }: RunExport): string {
  const dates = new Map(events.flatMap((event) => (event.type === "sent" ? [[event.key, event.date]] : [])));
  const rows = commands.map(({ key, device, order, to, start, end, by, reading }) => {
    const outcome = end === undefined ? "unknown" : by === "skipping" ? "skipped" : by ? "done by hand" : "done";
    const { action, labware, params, at, units } = order;
    const cells = [
      key,
      device,
      action,
      labware.join(" "),
      params,
      to?.map(describePlace).join(" "),
      dates.get(key),
      start,
      end,
      outcome,
      reading?.value,
      at.file,
      at.line,
      units,
    ];
    return cells.map(cellOf).join(",");
  });
  return `${BYTE_ORDER_MARK}${[COLUMNS.join(","), ...rows].join("\r\n")}\r\n`;
}
