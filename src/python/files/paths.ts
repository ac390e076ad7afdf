// Paths as text. Nothing here looks at a file.
import { callSpecial, charge, PyBytes, typeError, typeName, unsupported, unwrap, type Value } from "../core/index.ts";

const isStrOrBytes = (value: Value): boolean => typeof unwrap(value) === "string" || unwrap(value) instanceof PyBytes;

/** `os.fspath`. */
export function fspath(path: Value): Value {
  if (isStrOrBytes(path)) return path;
  const result = callSpecial(path, "__fspath__");
  if (result === undefined) throw typeError(`expected str, bytes or os.PathLike object, not ${typeName(path)}`);
  if (isStrOrBytes(result)) return result;
  throw typeError(`expected ${typeName(path)}.__fspath__() to return str or bytes, not ${typeName(result)}`);
}

export function asPath(path: Value): string {
  const text = unwrap(fspath(path));
  if (typeof text !== "string") throw unsupported("paths given as bytes; use str");
  charge(text.length / 8);
  return text;
}

export function joinPaths(start: string, next: string): string {
  if (next.startsWith("/")) return next;
  return start === "" || start.endsWith("/") ? start + next : `${start}/${next}`;
}

/** POSIX keeps exactly two leading slashes apart from one. */
export const rootOf = (path: string): string => (/^\/\/(?!\/)/.test(path) ? "//" : path.startsWith("/") ? "/" : "");

export const namesBetween = (separator: string, text: string): string[] =>
  text.split(separator).filter((name) => name !== "" && name !== ".");

/** The names in a path, with each `..` cancelled against the name before it. */
export function namesIn(path: string): string[] {
  const names: string[] = [];
  for (const name of namesBetween("/", path)) {
    if (name !== "..") names.push(name);
    else if (names.length > 0 && names.at(-1) !== "..") names.pop();
    else if (!path.startsWith("/")) names.push(name);
  }
  return names;
}

/** The one spelling of `path` that the host and the overlay know it by. `folder` is absolute. */
export const resolvePath = (folder: string, path: string): string => `/${namesIn(joinPaths(folder, path)).join("/")}`;

/** A path that was written for Windows, as the host would name it: `C:\lab` is `/C:/lab`. */
export const fromWindows = (path: string): string => path.replaceAll("\\", "/").replace(/^[a-z]:\//i, "/$&");

export const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** For a resolved path. */
export const parentFolder = (path: string): string => path.slice(0, path.lastIndexOf("/")) || "/";

/** Whether one resolved path is the other, or lies below it. */
export const isWithin = (folder: string, path: string): boolean =>
  path === folder || path.startsWith(joinPaths(folder, ""));

/** Whether a resolved path leads to where the host mounts our own Python code. */
export const isInternal = (path: string): boolean => isWithin("/<lpdl>", path);

/** The same for everybody, so that a trace does not depend on who made it. It holds only what the protocol writes there. */
export const HOME_FOLDER = "/home/protocol";

export const expandUser = (path: string): string => path.replace(/^~(?=\/|$)/, HOME_FOLDER);
