// `Path`: a pure path that also reaches the virtual files.
import {
  asStr,
  callMethod,
  defineClassMethods,
  defineMethods,
  defineStaticMethods,
  isTrue,
  iteratorType,
  None,
  type PyType,
  pyError,
  SequenceIterator,
  typeOf,
  typeToCreate,
  type Value,
  variadic,
} from "../../core/index.ts";
import {
  absolutePath,
  existingPath,
  kindOf,
  listFolder,
  makeFolder,
  removeFile,
  removeFolder,
  rename,
  writableFile,
} from "../../files/file-system.ts";
import { asPath, expandUser, HOME_FOLDER, joinPaths } from "../../files/paths.ts";
import { importer } from "../../imports/importer.ts";
import { glob } from "./glob.ts";
import {
  type PurePath,
  pathFrom,
  pathType,
  purePathType,
  purePosixPathType,
  pureWindowsPathType,
} from "./pure-path.ts";

const concreteType = pathType("Path", purePathType);
const posixPathType = pathType("PosixPath", concreteType, purePosixPathType);
const windowsPathType = pathType("WindowsPath", concreteType, pureWindowsPathType);
const pathIteratorType = iteratorType("generator");

function create(type: PyType, segments: Value[]): Value {
  if (type.isSubclassOf(windowsPathType))
    throw pyError("NotImplementedError", `cannot instantiate '${type.name}' on your system`);
  return pathFrom(type === concreteType ? posixPathType : type, segments);
}

const like = (self: PurePath, path: Value): Value => pathFrom(typeOf(self.owner ?? self), [path]);

const iteratorOver = (self: PurePath, paths: string[]): Value =>
  new SequenceIterator(pathIteratorType, { items: paths.map((path) => like(self, path)) });

const open = (self: PurePath, ...args: Value[]): Value => callMethod(importer.load("io"), "open", [self.text, ...args]);

function moveTo(self: PurePath, target: Value): Value {
  rename(self.text, asPath(target));
  return like(self, target);
}

defineStaticMethods(concreteType, {
  "__new__(cls, *segments)": variadic(([wanted, ...segments]) => create(typeToCreate(concreteType, wanted), segments)),
});

defineClassMethods(concreteType, {
  "cwd()": (type) => create(type, [importer.workingFolder]),
  "home()": (type) => create(type, [HOME_FOLDER]),
});

defineMethods<PurePath>(concreteType, {
  "absolute()": (self) => like(self, joinPaths(importer.workingFolder, self.text)),
  "resolve(strict?)": (self, strict = false) => like(self, (isTrue(strict) ? existingPath : absolutePath)(self.text)),
  "expanduser()": (self) => like(self, expandUser(self.text)),
  "exists()": (self) => kindOf(self.text) !== undefined,
  "is_file()": (self) => kindOf(self.text) === "file",
  "is_dir()": (self) => kindOf(self.text) === "folder",
  "is_symlink()": () => false,
  "samefile(other_path)": (self, other) => existingPath(self.text) === existingPath(asPath(other)),
  "stat(*, follow_symlinks?)": (self) => callMethod(importer.load("os"), "stat", [self.text]),
  "iterdir()": (self) =>
    iteratorOver(
      self,
      listFolder(self.text).map((name) => joinPaths(self.text, name)),
    ),
  "glob(pattern)": (self, pattern) => iteratorOver(self, glob(self.text, asStr(pattern, "the pattern"), false)),
  "rglob(pattern)": (self, pattern) => iteratorOver(self, glob(self.text, asStr(pattern, "the pattern"), true)),
  "open(mode?, buffering?, encoding?, errors?, newline?)": (
    self,
    mode = "r",
    buffering = -1,
    encoding = None,
    errors = None,
    newline = None,
  ) => open(self, mode, buffering, encoding, errors, newline),
  "read_bytes()": (self) => callMethod(open(self, "rb"), "read"),
  "read_text(encoding?, errors?)": (self, encoding = None, errors = None) =>
    callMethod(open(self, "r", -1, encoding, errors), "read"),
  "write_bytes(data)": (self, data) => callMethod(open(self, "wb"), "write", [data]),
  "write_text(data, encoding?, errors?, newline?)": (self, data, encoding = None, errors = None, newline = None) => {
    const text = asStr(data, "data");
    return callMethod(open(self, "w", -1, encoding, errors, newline), "write", [text]);
  },
  "touch(mode?, exist_ok?)": (self, _mode, mayExist = true) => {
    if (!isTrue(mayExist) || !kindOf(self.text)) writableFile(self.text, "x");
    return None;
  },
  "mkdir(mode?, parents?, exist_ok?)": (self, _mode, parents = false, mayExist = false) => {
    makeFolder(self.text, { parents: isTrue(parents), mayExist: isTrue(mayExist) });
    return None;
  },
  "rmdir()": (self) => {
    removeFolder(self.text);
    return None;
  },
  "unlink(missing_ok?)": (self, mayBeMissing = false) => {
    if (!isTrue(mayBeMissing) || kindOf(self.text)) removeFile(self.text);
    return None;
  },
  "rename(target)": moveTo,
  "replace(target)": moveTo,
});

export default (): Record<string, Value> =>
  Object.fromEntries(
    [purePathType, purePosixPathType, pureWindowsPathType, concreteType, posixPathType, windowsPathType].map((type) => [
      type.name,
      type,
    ]),
  );
