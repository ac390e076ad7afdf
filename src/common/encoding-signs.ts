// What the first bytes of a file tell about its encoding. Bytes are strings here, one character a byte.

const MARKS = [
  { mark: "\xef\xbb\xbf", encoding: "utf-8" },
  { mark: "\xff\xfe", encoding: "utf-16le" },
  { mark: "\xfe\xff", encoding: "utf-16be" },
] as const;

/** What Windows-1252 has at 0x80 to 0x9f. The control characters mark its gaps. */
export const WINDOWS_1252_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export const SAMPLE_LENGTH = 400;

export const byteOrderMark = (bytes: string): (typeof MARKS)[number] | undefined =>
  MARKS.find(({ mark }) => bytes.startsWith(mark));

/** UTF-16 without a mark shows in the zero half of each ASCII character. */
export function unmarkedUtf16(bytes: string): "utf-16le" | "utf-16be" | undefined {
  const sample = [...bytes.slice(0, SAMPLE_LENGTH)];
  const isMostlyZero = (parity: number): boolean =>
    sample.filter((byte, at) => at % 2 === parity && byte === "\0").length > sample.length * 0.4;
  if (sample.length % 2 === 1 || isMostlyZero(0) === isMostlyZero(1)) return undefined;
  return isMostlyZero(1) ? "utf-16le" : "utf-16be";
}

/**
 * For bytes that are not valid UTF-8: whether parts of them are, such as an accent, a µ or a dash.
 * Such a file was pasted together from two encodings, and reading it all as Windows-1252 would garble those parts.
 */
export const holdsSomeUtf8 = (bytes: string): boolean =>
  /[\xc2\xc3\xce][\x80-\xbf]|\xe2[\x80-\x89][\x80-\xbf]/.test(bytes);
