// Data files as people save them: Excel and Notepad add byte-order marks, and write UTF-16 or Windows-1252.
import {
  byteOrderMark,
  holdsSomeUtf8,
  lineInOtherCodePage,
  otherCodePage,
  unmarkedUtf16,
} from "../../../common/encoding-signs.ts";
import { isError, unlessRaised, withHint } from "../../core/index.ts";
import { decodeBytes, encodeText } from "../../types/text/codecs.ts";

export interface Decoded {
  readonly text: string;
  /** What it turned out to be in. */
  readonly encoding: string;
  readonly markLength: number;
}

/** The byte-order mark that an encoding puts before all that it writes. */
export const markOf = (encoding: string): string => encodeText("", encoding);

export const encodeUnmarked = (text: string, encoding: string, errors: string): string =>
  encodeText(text, encoding, errors).slice(markOf(encoding).length);

/** "utf-8", "utf-8-sig" and "utf-16" give way to a file's mark, under any of their names. */
const yieldsToMark = (encoding: string): boolean =>
  encodeUnmarked("é", encoding, "replace") === "\xc3\xa9" || markOf(encoding).length === 2;

function decodeNamed(bytes: string, encoding: string, errors: string, hint: string): string {
  try {
    return decodeBytes(bytes, encoding, errors);
  } catch (error) {
    if (isError(error, "UnicodeDecodeError")) withHint(error, () => hint);
    throw error;
  }
}

/** `bytes` runs to the end of the file. Without an `encoding`, the bytes decide. */
export function decodeData(bytes: string, isStart: boolean, encoding: string | undefined, errors: string): Decoded {
  const found = isStart && (encoding === undefined || yieldsToMark(encoding)) ? byteOrderMark(bytes) : undefined;
  const markLength = found?.mark.length ?? 0;
  const body = bytes.slice(markLength);
  if (encoding !== undefined) {
    const chosen = found?.encoding ?? encoding;
    const hint = ". If you leave out the encoding, lpdl works out how the file was saved";
    return { text: decodeNamed(body, chosen, errors, hint), encoding: chosen, markLength };
  }
  const likely = found?.encoding ?? unmarkedUtf16(bytes) ?? "utf-8";
  if (likely !== "utf-8") return { text: decodeBytes(body, likely, errors), encoding: likely, markLength };
  const text = holdsSomeUtf8(body)
    ? decodeNamed(body, likely, errors, ": the file is UTF-8, but has a character in another encoding there")
    : unlessRaised("UnicodeDecodeError", () => decodeBytes(body));
  if (text !== undefined) return { text, encoding: likely, markLength };
  const line = lineInOtherCodePage(body);
  if (line !== undefined)
    return { text: decodeNamed(body, likely, errors, `: ${otherCodePage(line)}`), encoding: likely, markLength };
  return { text: decodeBytes(body, "cp1252", errors), encoding: "cp1252", markLength };
}
