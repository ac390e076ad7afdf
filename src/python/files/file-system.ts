// The operations on files that `io`, `os` and `pathlib` share, with the errors of Linux. Paths are as the protocol wrote them.
import { didYouMean } from "../../common/nearest-name.ts";
import { isError, nested, type PyException, setOwnAttribute, thread, valueError, withHint } from "../core/index.ts";
import { importer } from "../imports/importer.ts";
import { osError } from "../types/exceptions.ts";
import { type Content, contentAt, emptyFileAt, type Kind, kindAt, namesAt, setEntry } from "./overlay.ts";
import { baseName, fromWindows, isInternal, isWithin, joinPaths, parentFolder, resolvePath } from "./paths.ts";

const FAULTS = {
  missing: [2, "No such file or directory"],
  denied: [13, "Permission denied"],
  exists: [17, "File exists"],
  notFolder: [20, "Not a directory"],
  isFolder: [21, "Is a directory"],
  invalid: [22, "Invalid argument"],
  tooLong: [36, "File name too long"],
  notEmpty: [39, "Directory not empty"],
} as const;

const LONGEST_PATH = 4095;

function fault(name: keyof typeof FAULTS, written: string): PyException {
  const [errno, message] = FAULTS[name];
  return osError(errno, message, written);
}

export const absolutePath = (written: string): string => resolvePath(importer.workingFolder, written);

function locate(written: string): string {
  if (written.includes("\0")) throw valueError("embedded null byte");
  if (written === "") throw fault("missing", written);
  const path = absolutePath(written);
  if (path.length > LONGEST_PATH) throw fault("tooLong", written);
  const windowsPath = absolutePath(fromWindows(written));
  return windowsPath === path || kindAt(path) ? path : windowsPath;
}

const isUnderRoots = (path: string): boolean => importer.roots.some((root) => isWithin(root, path));

function adviceFor(path: string): string {
  const name = baseName(path);
  if (!isUnderRoots(path)) {
    const own = namesAt(importer.workingFolder);
    const suggestion = own.includes(name) ? `. Did you mean '${name}'?` : didYouMean(name, own);
    return `. Only files under the protocol's folders and --root can be read${suggestion}`;
  }
  if (name.startsWith(".")) return ". Hidden files cannot be read";
  const folder = parentFolder(path);
  return kindAt(folder) || folder === path ? didYouMean(name, namesAt(folder)) : adviceFor(folder);
}

function absence(path: string, written: string): PyException {
  let folder = parentFolder(path);
  while (folder !== "/" && !kindAt(folder)) folder = parentFolder(folder);
  if (kindAt(folder) === "file") return fault("notFolder", written);
  return withHint(fault("missing", written), () => adviceFor(path));
}

/** The resolved path of something that must exist, and be of the kind `wanted` if that is given. */
export function existingPath(written: string, wanted?: Kind): string {
  const path = locate(written);
  const kind = kindAt(path);
  if (!kind) throw absence(path, written);
  if (kind === "file" && (wanted === "folder" || written.endsWith("/"))) throw fault("notFolder", written);
  if (kind === "folder" && wanted === "file") throw fault("isFolder", written);
  return path;
}

/** Never raises, whatever the path. */
export function kindOf(written: string): Kind | undefined {
  if (written === "" || written.includes("\0") || absolutePath(written).length > LONGEST_PATH) return undefined;
  const kind = kindAt(locate(written));
  return kind === "file" && written.endsWith("/") ? undefined : kind;
}

export const listFolder = (written: string): string[] => namesAt(existingPath(written, "folder"));

export function readFile(written: string): Content {
  const content = contentAt(existingPath(written, "file"));
  if (!content) throw fault("denied", written);
  return content;
}

const FOLDER_SIZE = 4096;

export const sizeOf = (written: string): number =>
  kindOf(written) === "folder" ? FOLDER_SIZE : readFile(written).text.length;

/** Nobody can tell which folders exist outside the roots, so a write there finds the ones that it needs. */
function prepareParent(path: string, written: string, makesFolders: boolean): void {
  if (isInternal(path)) throw fault("missing", written);
  const absent: string[] = [];
  for (let folder = parentFolder(path); folder !== "/"; folder = parentFolder(folder)) {
    const kind = kindAt(folder);
    if (kind === "folder") break;
    if (kind === "file") throw fault("notFolder", written);
    if (isUnderRoots(folder) && !makesFolders) throw absence(path, written);
    absent.push(folder);
  }
  for (const folder of absent) setEntry(folder, "folder");
}

/** `how` is the letter of `open`'s mode. */
export function writableFile(written: string, how: "w" | "a" | "x"): Content {
  const path = locate(written);
  const kind = kindAt(path);
  if (kind && how === "x") throw fault("exists", written);
  if (kind === "folder" || path === "/" || written.endsWith("/")) throw fault("isFolder", written);
  if (!kind) prepareParent(path, written, false);
  thread.onWrite?.(written);
  return kind && how === "a" ? readFile(written) : emptyFileAt(path);
}

export function makeFolder(written: string, { parents = false, mayExist = false } = {}): void {
  const path = locate(written);
  const kind = kindAt(path);
  if (kind === "folder" && mayExist) return;
  if (kind) throw fault("exists", written);
  prepareParent(path, written, parents);
  setEntry(path, "folder");
}

export function removeFile(written: string): void {
  setEntry(existingPath(written, "file"), "removed");
}

export function removeFolder(written: string): void {
  const path = existingPath(written, "folder");
  if (namesAt(path).length > 0) throw fault("notEmpty", written);
  setEntry(path, "removed");
}

function move(from: string, to: string): void {
  const entry = kindAt(from) === "folder" ? "folder" : readFile(from);
  for (const name of entry === "folder" ? namesAt(from) : [])
    nested(() => move(joinPaths(from, name), joinPaths(to, name)));
  setEntry(to, entry);
  setEntry(from, "removed");
}

export function rename(source: string, target: string): void {
  try {
    const [from, to] = [existingPath(source), locate(target)];
    if (from === to) return;
    const [moved, replaced] = [kindAt(from), kindAt(to)];
    prepareParent(to, source, false);
    if (isWithin(from, to)) throw fault("invalid", source);
    if (isWithin(to, from)) throw fault("notEmpty", source);
    if (replaced && replaced !== moved) throw fault(replaced === "folder" ? "isFolder" : "notFolder", source);
    if (replaced === "folder" && namesAt(to).length > 0) throw fault("notEmpty", source);
    move(from, to);
  } catch (error) {
    if (isError(error, "OSError")) setOwnAttribute(error, "filename2", target);
    throw error;
  }
}
