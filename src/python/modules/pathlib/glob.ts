import { pyError, repr, valueError } from "../../core/index.ts";
import { kindOf, listFolder } from "../../files/file-system.ts";
import { joinPaths } from "../../files/paths.ts";
import { POSIX } from "./flavours.ts";
import { matchesWildcards } from "./wildcards.ts";

const isFolder = (path: string): boolean => kindOf(path) === "folder";

/** The folder and all that lie below it, each before its own. */
function foldersFrom(top: string): string[] {
  const found: string[] = [];
  const waiting = [top];
  for (let folder = waiting.pop(); folder !== undefined; folder = waiting.pop()) {
    found.push(folder);
    for (const name of listFolder(folder).reverse())
      if (isFolder(joinPaths(folder, name))) waiting.push(joinPaths(folder, name));
  }
  return found;
}

function matchesIn(folder: string, pattern: string): string[] {
  if (pattern === "**") return foldersFrom(folder);
  if (!/[*?[]/.test(pattern)) return [joinPaths(folder, pattern)].filter(kindOf);
  const names = listFolder(folder).filter((name) => matchesWildcards(pattern, name));
  return names.map((name) => joinPaths(folder, name));
}

/** The paths that `pattern` finds, each starting with `top`. */
export function glob(top: string, pattern: string, isRecursive: boolean): string[] {
  const { root, names } = POSIX.parse(pattern);
  if (root) throw pyError("NotImplementedError", "Non-relative patterns are unsupported");
  if (names.length === 0 && !isRecursive) throw valueError(`Unacceptable pattern: ${repr(pattern)}`);
  if (names.some((name) => name.includes("**") && name !== "**"))
    throw valueError("Invalid pattern: '**' can only be an entire path component");
  let found = [top];
  for (const name of isRecursive ? ["**", ...names] : names)
    found = [...new Set(found.filter(isFolder).flatMap((folder) => matchesIn(folder, name)))];
  return pattern.endsWith("/") ? found.filter(isFolder) : found;
}
