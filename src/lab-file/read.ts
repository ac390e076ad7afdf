// Lab files and readings files, from the disk.
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { type Diagnostic, fileError } from "../common/diagnostic.ts";
import { fileFaultOf } from "../common/errors.ts";
import type { LabResult } from "./lab-file.ts";
import { LARGEST_LAB_FILE, parseLabFile } from "./parse.ts";
import { LARGEST_READINGS_FILE, parseReadingsFile, type ReadingsResult } from "./readings.ts";

const unreadable = (kind: string, file: string, reason: string): { diagnostics: Diagnostic[] } => ({
  diagnostics: [fileError("unreadable", file, `cannot read the ${kind} file ${file}: ${reason}`)],
});

/** One byte more than `largest` at the most, which shows a file to be too large. A pipe might never end. */
const startOf = (file: string, largest: number): Promise<Buffer> => buffer(createReadStream(file, { end: largest }));

export async function readLabFile(file: string): Promise<LabResult> {
  const status = await stat(file).catch(() => undefined);
  // Its drivers' paths count from its folder, and a pipe has none.
  if (status && !status.isFile() && !status.isDirectory()) return unreadable("lab", file, "it is not an ordinary file");
  return startOf(file, LARGEST_LAB_FILE).then(
    (content) => parseLabFile(file, content),
    (error) => unreadable("lab", file, fileFaultOf(error)),
  );
}

export const readReadingsFile = (file: string): Promise<ReadingsResult> =>
  startOf(file, LARGEST_READINGS_FILE).then(
    (content) => parseReadingsFile(file, content),
    (error) => unreadable("readings", file, fileFaultOf(error)),
  );
