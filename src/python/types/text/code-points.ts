// Python counts code points and JavaScript counts UTF-16 units. Here a "position" is the former, an "offset" the latter.
import { charge, plainText, reserve } from "../../core/index.ts";

const SURROGATE_PAIR = /[\ud800-\udbff][\udc00-\udfff]/;
const UNITS_A_STEP = 128;
/** Looking through a text up to this length is cheaper than remembering it. */
const SHORT = 128;
const LONG = 2000;
const MOST_REMEMBERED = 8;

/** Counts the steps for one native pass over so many units. */
export function scan(units: number): void {
  if (units > UNITS_A_STEP) charge(units / UNITS_A_STEP);
}

export const isPairAt = (text: string, offset: number): boolean => (text.codePointAt(offset) ?? 0) > 0xffff;

function findOffsets(text: string): Uint32Array | undefined {
  if (!SURROGATE_PAIR.test(text)) return undefined;
  reserve(text.length * 4);
  const offsets = new Uint32Array(text.length + 1);
  let count = 0;
  for (let offset = 0; offset < text.length; offset += isPairAt(text, offset) ? 2 : 1) offsets[count++] = offset;
  offsets[count] = text.length;
  return offsets.subarray(0, count + 1);
}

/** The long texts measured last, so that a loop over one looks through it only once. */
const remembered: { text: string; offsets: Uint32Array | undefined }[] = [];

/**
 * V8 compares two texts of one length unit by unit, which is slow for a sequence and its mutant, unless both have
 * served as property names: those it compares by address. The object is thrown away unread.
 */
const intern = (text: string): unknown => ({ [text]: true });

/** The offset of each position, the end included; undefined in the usual case that the two are the same. */
export function offsetsOf(text: string): Uint32Array | undefined {
  if (text.length <= SHORT) return findOffsets(text);
  if (text === plainText.latest) return undefined;
  for (let index = remembered.length - 1; index >= 0; index--) {
    const entry = remembered[index];
    if (entry.text !== text) continue;
    // This may be an equal copy. Keeping it makes the next comparison one of addresses.
    entry.text = text;
    return entry.offsets;
  }
  scan(text.length / 16);
  const offsets = findOffsets(text);
  if (!offsets && text.length <= LONG) plainText.latest = text;
  const rivals = remembered.filter((entry) => entry.text.length === text.length);
  if (text.length > LONG && rivals.length > 0) for (const entry of [{ text }, ...rivals]) intern(entry.text);
  if (remembered.push({ text, offsets }) > MOST_REMEMBERED) remembered.shift();
  return offsets;
}

export function countCharacters(text: string): number {
  const offsets = offsetsOf(text);
  return offsets ? offsets.length - 1 : text.length;
}

export function positionAt(text: string, offset: number): number {
  const offsets = offset > 0 ? offsetsOf(text) : undefined;
  if (!offsets) return offset;
  let [low, high] = [0, offsets.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (offsets[middle] < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Between two positions from 0 up, which may lie past the end. */
export function sliceCharacters(text: string, start: number, stop: number): string {
  const offsets = offsetsOf(text);
  return offsets ? text.slice(offsets[start] ?? text.length, offsets[stop]) : text.slice(start, stop);
}

/** `text`, so many times; empty for a count below 1. */
export function repeatText(text: string, count: number): string {
  if (count <= 0 || text === "") return "";
  reserve(text.length * count);
  return text.repeat(count);
}

export function joinTexts(texts: readonly string[], separator: string): string {
  let length = separator.length * texts.length;
  for (const text of texts) length += text.length;
  reserve(length);
  scan(texts.length * 8);
  return texts.join(separator);
}

/** Replaces each match of a global pattern. Unlike `String.replace`, it keeps to the limits as it goes. */
export function replaceMatches(
  text: string,
  pattern: RegExp,
  replacement: (match: string, offset: number) => string,
): string {
  scan(text.length);
  let result = "";
  let done = 0;
  for (;;) {
    // Set each time, because a replacement may run Python code that uses the same pattern.
    pattern.lastIndex = done;
    const match = pattern.exec(text);
    if (!match) return result + text.slice(done);
    const added = replacement(match[0], match.index);
    charge(1);
    reserve(added.length + 32);
    result += text.slice(done, match.index) + added;
    done = match.index + match[0].length;
  }
}
