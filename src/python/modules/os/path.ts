// `os.path`, which is POSIX's on every computer.
import {
  charge,
  isTrue,
  itemsOf,
  None,
  nativeFunctions,
  type PyDict,
  PyList,
  PyTuple,
  str,
  typeError,
  unsupported,
  type Value,
  valueError,
  variadic,
} from "../../core/index.ts";
import { absolutePath, existingPath, kindOf, sizeOf } from "../../files/file-system.ts";
import { asPath, baseName, expandUser, joinPaths, namesBetween, namesIn, rootOf } from "../../files/paths.ts";
import { refusedFunctions } from "../../files/refused.ts";
import { importer } from "../../imports/importer.ts";
import { replaceMatches } from "../../types/text/code-points.ts";

export const SYMBOLS = {
  sep: "/",
  altsep: None,
  extsep: ".",
  pathsep: ":",
  curdir: ".",
  pardir: "..",
  devnull: "/dev/null",
};

export const NO_TIMES = "a trace must not depend on when a file was saved";

const normalised = (path: string): string => rootOf(path) + namesIn(path).join("/") || ".";

function folderPart(path: string): string {
  const afterSlash = path.lastIndexOf("/") + 1;
  let end = afterSlash;
  while (path[end - 1] === "/") end--;
  return path.slice(0, end || afterSlash);
}

function splitExtension(path: string): string[] {
  const name = baseName(path).replace(/^\.+/, "");
  const extension = name.includes(".") ? name.slice(name.lastIndexOf(".")) : "";
  return [path.slice(0, path.length - extension.length), extension];
}

/** The items that all the lists start with. */
function sharedStart([first, ...others]: string[][]): string[] {
  charge(first.length * others.length);
  const end = first.findIndex((item, index) => others.some((other) => other[index] !== item));
  return end < 0 ? first : first.slice(0, end);
}

function relativePath(path: string, start: string): string {
  if (path === "") throw valueError("no path specified");
  const [to, from] = [path, start].map((written) => namesIn(absolutePath(written)));
  const shared = sharedStart([to, from]).length;
  return [...from.slice(shared).map(() => ".."), ...to.slice(shared)].join("/") || ".";
}

function commonPath(paths: string[]): string {
  if (paths.length === 0) throw valueError("commonpath() arg is an empty sequence");
  const isAbsolute = paths[0].startsWith("/");
  if (paths.some((path) => path.startsWith("/") !== isAbsolute))
    throw valueError("Can't mix absolute and relative paths");
  return (isAbsolute ? "/" : "") + sharedStart(paths.map((path) => namesBetween("/", path))).join("/");
}

function commonPrefix(items: Value[]): Value {
  if (items.length === 0) return "";
  if (items[0] instanceof PyList || items[0] instanceof PyTuple) throw unsupported("os.path.commonprefix() of lists");
  return sharedStart(items.map((path) => [...asPath(path)])).join("");
}

const VARIABLE = /\$(\w+|\{[^{}]*\})/g;

export const pathMembers = (environment: PyDict): Record<string, Value> => ({
  ...SYMBOLS,
  ...nativeFunctions({
    "join(path, *paths)": variadic((paths) => {
      if (paths.length === 0) throw typeError("join() missing 1 required positional argument: 'a'");
      return paths.map(asPath).reduce(joinPaths);
    }),
    "split(p)": (path) => new PyTuple([folderPart(asPath(path)), baseName(asPath(path))]),
    "splitext(p)": (path) => new PyTuple(splitExtension(asPath(path))),
    "splitdrive(p)": (path) => new PyTuple(["", asPath(path)]),
    "dirname(p)": (path) => folderPart(asPath(path)),
    "basename(p)": (path) => baseName(asPath(path)),
    "isabs(s)": (path) => asPath(path).startsWith("/"),
    "normcase(s)": asPath,
    "normpath(path)": (path) => normalised(asPath(path)),
    "abspath(path)": (path) => normalised(joinPaths(importer.workingFolder, asPath(path))),
    "realpath(filename, *, strict?)": (path, strict = false) =>
      (isTrue(strict) ? existingPath : absolutePath)(asPath(path)),
    "relpath(path, start?)": (path, start = None) => relativePath(asPath(path), start === None ? "." : asPath(start)),
    "commonpath(paths)": (paths) => commonPath(itemsOf(paths).map(asPath)),
    "commonprefix(m)": (paths) => commonPrefix(itemsOf(paths)),
    "expanduser(path)": (path) => expandUser(asPath(path)),
    "expandvars(path)": (path) =>
      replaceMatches(asPath(path), VARIABLE, (found) => str(environment.get(found.replace(/[${}]/g, "")) ?? found)),
    "exists(path)": (path) => kindOf(asPath(path)) !== undefined,
    "lexists(path)": (path) => kindOf(asPath(path)) !== undefined,
    "isfile(path)": (path) => kindOf(asPath(path)) === "file",
    "isdir(s)": (path) => kindOf(asPath(path)) === "folder",
    "islink(path)": () => false,
    "samefile(f1, f2)": (first, second) => existingPath(asPath(first)) === existingPath(asPath(second)),
    "getsize(filename)": (path) => sizeOf(asPath(path)),
    ...refusedFunctions("os.path", "getmtime getctime getatime", NO_TIMES),
  }),
});
