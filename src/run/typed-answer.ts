// An operator's answer, as typed.
import type { Json } from "../common/json.ts";
import { type Answer, CHOICES } from "./events.ts";

const WORDS = new Map<string, Json>([
  ["yes", true],
  ["true", true],
  ["no", false],
  ["false", false],
  ["none", null],
]);

/** Throws a `RangeError` for a number that could be read in two ways. */
export function parseReading(typed: string): Json {
  const text = typed.trim();
  if (WORDS.has(text.toLowerCase())) return WORDS.get(text.toLowerCase()) ?? null;
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text))
    throw new RangeError(`write ${text} as ${text.replace(",", "")} or as ${text.replace(",", ".")}`);
  // With a leading zero, or too long to be exact, it is a barcode.
  if (/^[+-]?((0|[1-9]\d{0,14})([.,]\d*)?|[.,]\d+)(e[+-]?\d{1,2})?$/i.test(text)) return Number(text.replace(",", "."));
  if (!/^["[{]/.test(text)) return text;
  try {
    return JSON.parse(text);
  } catch {
    throw new RangeError(`${text} is not valid JSON`);
  }
}

/** `retry`, `done 0.42`, `done:0.42`. Throws a `RangeError`. */
export function parseAnswer(typed: string): Answer {
  const [, word, rest] = /^\s*([^\s:]*)[\s:]*(.*)$/s.exec(typed) ?? ["", "", ""];
  const choice = CHOICES.find((one) => one === word.toLowerCase());
  if (!choice) throw new RangeError(`'${word}' is none of ${CHOICES.join(", ")}`);
  return rest.trim() === "" ? { choice } : { choice, value: parseReading(rest) };
}
