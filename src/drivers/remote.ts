// What the drivers share whose instrument is behind another program: `process`, `sila2` and `opentrons`.
import type { Json, Params } from "../lab/records.ts";

const LONGEST_QUOTE = 2000;

/** Another program's words, short enough for a message and with nothing that a terminal would obey. */
export function quoted(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return shown.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, " ").trim();
}

/** How long a command may go without an answer. Its duration may be a guess, so it counts twice. */
export const patienceFor = (duration: number, timeout: number): number => 2 * duration + timeout;

export const isRecord = (value: unknown): value is Params =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A key of the value itself, never one of its prototype. */
export const own = (value: Json | undefined, key: string): Json | undefined =>
  isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined;

const PENDING: Json = Object.freeze({});

/** For `refuses` alone: before a run, a parameter may stand for a reading that has not been taken, and is not judged. */
export function markPending(params: Params): Params {
  const mark = (value: Json): Json => {
    if (typeof own(value, "reading") === "string") return PENDING;
    return Array.isArray(value) ? value.map(mark) : isRecord(value) ? markPending(value) : value;
  };
  return Object.fromEntries(Object.entries(params).map(([name, value]) => [name, mark(value)]));
}

export const isPending = (value: Json | undefined): boolean => value === PENDING;
