import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { MEGABYTE } from "../../common/limits.ts";
import { LARGEST_FILE, type NamedBytes, unreadable } from "./json-file.ts";

const REASONS = new Map([
  ["ENOENT", "there is no such file or folder"],
  ["ENOTDIR", "this is not a folder"],
  ["EACCES", "permission to read it is denied"],
]);

function reading<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    throw unreadable(path, REASONS.get(code) ?? `it cannot be read (${code})`);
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
