// A table that was saved in another way first shows as a KeyError or a ValueError. These hints name the cause.
import { nearestName } from "../../common/nearest-name.ts";
import { type PyDict, repr, type Value } from "../core/index.ts";

/** A larger dict is no row of a table. */
const MOST_COLUMNS = 100;
const MOST_SHOWN = 8;
const LONGEST_HEADER = 2000;

export function missingKeyHint(dict: PyDict, wanted: Value): string {
  if (typeof wanted !== "string" || dict.size > MOST_COLUMNS) return "";
  const keys = [...dict.map.keys()]
    .filter((key) => typeof key === "string")
    .filter((key) => key.length < LONGEST_HEADER);
  const plain = (text: string): string => text.trim().toLowerCase();
  for (const separator of [";", "\t", ",", "|"])
    if (keys.some((key) => key.includes(separator) && key.split(separator).map(plain).includes(plain(wanted))))
      return `. The columns are separated by ${repr(separator)}; give the reader delimiter=${repr(separator)}`;
  if (keys[0]?.startsWith("sep=")) return ". The first line of the file is Excel's sep= line; skip it";
  const meant = keys.find((key) => plain(key) === plain(wanted)) ?? nearestName(wanted, keys);
  if (meant !== undefined) return `. Did you mean ${repr(meant)}?`;
  const shown = keys.slice(0, MOST_SHOWN).map((key) => repr(key.slice(0, 40)));
  return keys.length > 0 ? `. The keys are ${shown.join(", ")}${dict.size > shown.length ? ", …" : ""}` : "";
}

export function notANumberHint(text: string): string {
  if (text.trim() === "") return ". If it comes from a table, a cell or a row is blank";
  return text.length < 40 && /^\s*[-+]?[\d.]+,[\d.,]+\s*$/.test(text)
    ? ". Python takes a point for decimals, and no comma; if this is a decimal comma, use .replace(',', '.')"
    : "";
}
