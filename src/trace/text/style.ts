type Paint = (text: string) => string;

export type Style = Record<"bold" | "dim" | "red" | "yellow" | "green" | "cyan", Paint>;

export function styleFor(hasColour: boolean): Style {
  const paint =
    (on: number, off: number): Paint =>
    (text) =>
      hasColour && text ? `\x1b[${on}m${text}\x1b[${off}m` : text;
  return {
    bold: paint(1, 22),
    dim: paint(2, 22),
    red: paint(31, 39),
    yellow: paint(33, 39),
    green: paint(32, 39),
    cyan: paint(36, 39),
  };
}

const SHORT_ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** A protocol's text, with every character that could move the cursor or reorder the line written as an escape. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    return (
      SHORT_ESCAPES[character] ?? (code < 256 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`)
    );
  });

/** The same for a line of code or output, where a tab is only layout. */
export const printableLine = (text: string): string => printable(text.replaceAll("\t", "    "));

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/gu;
const DOUBLE_WIDTH =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\uac00-\ud7a3\uff01-\uff60\p{Emoji_Presentation}]/gu;

/** The number of terminal cells that printable text takes. */
export const widthOf = (text: string): number =>
  /^[ -\u02ff→…]*$/.test(text) ? text.length : [...text.replace(ZERO_WIDTH, "").replace(DOUBLE_WIDTH, "  ")].length;

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? noun : plural}`;
