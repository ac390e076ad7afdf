import { readFile, stat } from "node:fs/promises";
import { fileError } from "../common/diagnostic.ts";
import type { LabResult } from "./lab-file.ts";
import { LARGEST_LAB_FILE, parseLabFile, tooLarge } from "./parse.ts";

const REASONS = new Map([
  ["ENOENT", "there is no such file"],
  ["EACCES", "permission is denied"],
]);

/** Reads a lab file from disk. A file that cannot be read gives an `unreadable` diagnostic. */
export async function readLabFile(file: string): Promise<LabResult> {
  const unreadable = (reason: string): LabResult => ({
    diagnostics: [fileError("unreadable", file, `cannot read the lab file ${file}: ${reason}`)],
  });
  let content: Uint8Array;
  try {
    const status = await stat(file);
    if (!status.isFile()) return unreadable(status.isDirectory() ? "it is a folder" : "it is not an ordinary file");
    if (status.size > LARGEST_LAB_FILE) return tooLarge(file);
    content = await readFile(file);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    return unreadable(REASONS.get(code) ?? message);
  }
  return parseLabFile(file, content);
}
