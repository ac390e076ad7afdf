// What the host shows of the disk, with all that the protocol has written laid over it. Paths here are resolved.
import { charge, limitPassed, reserve, thread } from "../core/index.ts";
import { importer } from "../imports/importer.ts";
import { baseName, isInternal, joinPaths, parentFolder } from "./paths.ts";

/** Shared by all the streams that have a file open. A file's text has one character a byte. */
export interface Content {
  text: string;
}

export type Kind = "file" | "folder";
type Entry = Content | "folder" | "removed";

/** A question to the host takes about as long as this many steps. */
const HOST_CALL_STEPS = 1000;
const ENTRY_BYTES = 200;

/** By folder, then by name. Files that were read are here too, so that a run sees one version of each. */
const entries = new Map<string, Map<string, Entry>>();

const entryAt = (path: string): Entry | undefined => entries.get(parentFolder(path))?.get(baseName(path));

export function setEntry(path: string, entry: Entry): void {
  reserve(ENTRY_BYTES + path.length);
  const folder = parentFolder(path);
  entries.set(folder, (entries.get(folder) ?? new Map<string, Entry>()).set(baseName(path), entry));
}

export function kindAt(path: string): Kind | undefined {
  const entry = entryAt(path);
  if (entry === "removed" || isInternal(path)) return undefined;
  if (entry !== undefined) return entry === "folder" ? entry : "file";
  charge(HOST_CALL_STEPS);
  return thread.host.kindOf(path);
}

export function namesAt(folder: string): string[] {
  if (isInternal(folder)) return [];
  const names = new Set([...thread.host.list(folder), ...(entries.get(folder)?.keys() ?? [])]);
  charge(HOST_CALL_STEPS + names.size);
  return [...names].filter((name) => name !== "" && entryAt(joinPaths(folder, name)) !== "removed").sort();
}

/** For a path that is a file. Undefined if the disk refuses to give it. */
export function contentAt(path: string): Content | undefined {
  const entry = entryAt(path);
  if (typeof entry === "object") return entry;
  const file = thread.host.readData(path);
  if ("fault" in file) {
    if (file.tooLarge) throw limitPassed("fileSize");
    return undefined;
  }
  reserve(file.latin1.length);
  thread.filesRead.set(importer.displayName(path), file.sha256);
  const content = { text: file.latin1 };
  setEntry(path, content);
  return content;
}

/** Empties the file for the streams that have it open, too. */
export function emptyFileAt(path: string): Content {
  const entry = entryAt(path);
  const content = Object.assign(typeof entry === "object" ? entry : {}, { text: "" });
  setEntry(path, content);
  return content;
}
