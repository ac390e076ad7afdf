import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileFaultOf } from "../../common/errors.ts";
import { MEGABYTE } from "../../common/limits.ts";
import { LARGEST_FILE, type NamedBytes, unreadable } from "./json-file.ts";

function reading<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw unreadable(path, fileFaultOf(error));
  }
}

export function readLabwareFile(path: string): NamedBytes {
  const stats = reading(path, () => statSync(path));
  if (!stats.isFile()) throw unreadable(path, "this is not a file");
  if (stats.size > LARGEST_FILE) throw unreadable(path, `the file is larger than ${LARGEST_FILE / MEGABYTE} MB`);
  return { name: path, bytes: reading(path, () => readFileSync(path)) };
}

/** Hidden files are left out: archives made on a Mac have a binary `._name.json` beside each file. */
export const isLabwareFileName = (name: string): boolean => /^[^.].*\.json$/i.test(name);

export const labwarePathsIn = (folder: string): string[] =>
  reading(folder, () => readdirSync(folder, { withFileTypes: true }))
    .filter((entry) => !entry.isDirectory() && isLabwareFileName(entry.name))
    .map(({ name }) => join(folder, name))
    .sort();

export const readLabwareFolder = (folder: string): NamedBytes[] => labwarePathsIn(folder).map(readLabwareFile);
