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
  /(?<![\x80-\xff])(?:[\xc2\xc3\xce][\x80-\xbf]|\xe2[\x80-\x89][\x80-\xbf])+(?![\x80-\xff])/.test(bytes);

/** What text in other code pages looks like when it is read as Windows-1252, and Western text does not. */
const FOREIGN_SIGNS = new RegExp(
  [
    // Bytes that Windows-1252 lacks.
    /[\x81\x8d\x8f\x90\x9d]/,
    // The first bytes of Japanese kana and kanji.
    /\x83[\x40-\xd6]|\x82[\x9f-\xf1]|(?:[\x88-\x8f\x98-\x9f][\x80-\xfc]){2}/,
    // A sign or a capital inside a word: Polish, and the accents of DOS and of the old Mac.
    /[A-Z][\x84\x94][a-z]|[a-z][\x82\x84\x86-\x8c\x8e\x94\x9f\xa1-\xa5\xb3\xb9\xbe\xbf][a-z]/,
    // The µL and °C of DOS, the old Mac, and the Chinese and Korean code pages.
    /(?<![A-Za-z\xc0-\xff])(?:(?:\xe6|\xa6\xcc|\xa5\xec)[LlMmg]|[\xf8\xa1]C)(?![A-Za-z\xc0-\xff])|\d ?\xa1[\xe6\xc9]/,
  ]
    .map(({ source }) => source)
    .join("|"),
);

const WESTERN_PUNCTUATION = /[\x80\x84\x85\x91-\x97\x99\xa0«»·°±µ×©®]/g;
const WESTERN_LETTERS = /^[äöüßåæøéèêàçñáíóúýþð]*$/i;

/** Cyrillic, Greek, Chinese and the like have whole words beyond ASCII. A ruled line or a list of umlauts is no word. */
function isForeignWord(run: string): boolean {
  const letters = run.replace(WESTERN_PUNCTUATION, "");
  return letters.length >= 3 && new Set(letters).size > 1 && !WESTERN_LETTERS.test(letters);
}

function firstSign(bytes: string): number {
  const at = bytes.search(FOREIGN_SIGNS);
  for (const run of (at < 0 ? bytes : bytes.slice(0, at)).matchAll(/[\x80-\xff]{3,}/g))
    if (isForeignWord(run[0])) return run.index;
  return at;
}

/**
 * For bytes that are not UTF-8: the first line which shows that they are not Windows-1252 either. Code pages that
 * only swap one accented letter for another, as Czech and Turkish mostly do, leave no such sign.
 */
export function lineInOtherCodePage(bytes: string): number | undefined {
  const at = firstSign(bytes);
  return at < 0 ? undefined : bytes.slice(0, at).split(/\r\n?|\n/).length;
}

export const otherCodePage = (line: number): string =>
  `line ${line} is neither UTF-8 nor Western (Windows-1252) text, and the file does not say which code page it is in. Save it as UTF-8`;
