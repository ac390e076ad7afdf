// A readings file: a YAML or JSON mapping from readings to their values.
import { UndecodableText } from "../common/decode-text.ts";
import { type Diagnostic, fileError } from "../common/diagnostic.ts";
import { MEGABYTE } from "../common/limits.ts";
import type { Params } from "../lab/records.ts";
import { LabDocument, plainText, TooLarge } from "./document.ts";

/** `readings` is absent if there is a diagnostic. */
export interface ReadingsResult {
  readings?: Params;
  diagnostics: Diagnostic[];
}

export const LARGEST_READINGS_FILE = 2 * MEGABYTE;
const TOO_LARGE = "a readings file may have 2 MB, and 50 levels";
/** `#4` is how a trace names a reading, and also how YAML switches a line off. */
const READING_OR_COMMENT = /^[ \t]*#\d+(?:[.[][^\s:]*)?[ \t]*:/;

const refusal = (file: string, message: string): ReadingsResult => ({
  diagnostics: [fileError("readings", file, message)],
});

/** `file` is only for showing places. */
export function parseReadingsFile(file: string, content: Uint8Array | string): ReadingsResult {
  if (content.length > LARGEST_READINGS_FILE) return refusal(file, TOO_LARGE);
  try {
    const text = plainText(content);
    const line = text.split("\n").findIndex((one) => one.length < 500 && READING_OR_COMMENT.test(one)) + 1;
    if (line > 0) {
      const message = "this line could be a reading or a comment; take the # away, or put a space after it";
      return { diagnostics: [{ ...fileError("readings", file, message), at: { file, line, column: 1 } }] };
    }
    const document = new LabDocument(file, text);
    const root = { ...document.root, name: "a readings file" };
    const entries =
      document.diagnostics.length > 0 ? [] : [...document.entries(root, "a mapping such as {single_read: 0.3}")];
    for (const [, entry] of entries)
      if (document.isEmpty(entry) && !entry.value?.range?.some((end, _, [start]) => end > start))
        document.refuse(entry, "a value");
    if (document.diagnostics.length === 0) document.checkReadings(root);
    const readings = Object.fromEntries(entries.map(([key, entry]) => [key, document.json(entry)]));
    const diagnostics = document.diagnostics.map((fault): Diagnostic => ({ ...fault, code: "readings" }));
    return diagnostics.length > 0 ? { diagnostics } : { readings, diagnostics };
  } catch (error) {
    if (error instanceof UndecodableText) return refusal(file, error.message);
    if (error instanceof TooLarge || error instanceof RangeError) return refusal(file, TOO_LARGE);
    throw error;
  }
}
