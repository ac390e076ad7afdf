import {
  asSize,
  asStr,
  exceptions,
  getAttribute,
  isTrue,
  None,
  nativeFunctions,
  noAttributeError,
  PyDict,
  PyList,
  PyModule,
  str,
  type Value,
} from "../../core/index.ts";
import {
  existingPath,
  kindOf,
  listFolder,
  makeFolder,
  removeFile,
  removeFolder,
  rename,
} from "../../files/file-system.ts";
import { asPath, fspath } from "../../files/paths.ts";
import { refusedFunctions } from "../../files/refused.ts";
import { importer } from "../../imports/importer.ts";
import { pathMembers, SYMBOLS } from "./path.ts";
import { statusOf } from "./status.ts";

/** What library/_folders.py adds, when it is first asked for. */
const IN_PYTHON = ["PathLike", "DirEntry", "scandir", "walk"];

const ACCESS = { F_OK: 0, X_OK: 1, W_OK: 2, R_OK: 4 };

/** It starts empty: the variables of the computer that runs a protocol are none of its business. */
const environment = new PyDict();

const onPath = (action: (path: string) => void) => (path: Value) => {
  action(asPath(path));
  return None;
};

function move(source: Value, target: Value): Value {
  rename(asPath(source), asPath(target));
  return None;
}

const functions = nativeFunctions({
  "getenv(key, default?)": (key, fallback = None) => environment.get(asStr(key, "the key")) ?? fallback,
  "fspath(path)": fspath,
  "getcwd()": () => importer.workingFolder,
  "chdir(path)": onPath((path) => {
    importer.workingFolder = existingPath(path, "folder");
  }),
  "listdir(path?)": (path = None) => new PyList(listFolder(path === None ? "." : asPath(path))),
  "stat(path, *, follow_symlinks?)": (path) => statusOf(asPath(path)),
  "access(path, mode)": (path, mode) => {
    const kind = kindOf(asPath(path));
    return kind === "folder" || (kind === "file" && (asSize(mode) & ACCESS.X_OK) === 0);
  },
  "mkdir(path, mode?)": onPath(makeFolder),
  "makedirs(name, mode?, exist_ok?)": (path, _mode, mayExist = false) => {
    makeFolder(asPath(path), { parents: true, mayExist: isTrue(mayExist) });
    return None;
  },
  "remove(path)": onPath(removeFile),
  "unlink(path)": onPath(removeFile),
  "rmdir(path)": onPath(removeFolder),
  "rename(src, dst)": move,
  "replace(src, dst)": move,
  ...refusedFunctions(
    "os",
    "system popen startfile fork kill execl execv execvp spawnl spawnv getpid _exit abort",
    "a protocol cannot start or control programs",
  ),
  ...refusedFunctions("os", "urandom", "a protocol must run the same way twice; use the random module"),
  ...refusedFunctions("os", "getlogin getuid uname cpu_count", "a protocol cannot see the computer that runs it"),
  ...refusedFunctions("os", "open fdopen read write close pipe dup dup2 fsync", "there are no file descriptors"),
  ...refusedFunctions("os", "symlink link readlink chmod chown utime", "files have only names and contents"),
  "__getattr__(name)": (name) => {
    if (IN_PYTHON.includes(str(name))) return getAttribute(importer.load("_folders"), str(name));
    throw noAttributeError(importer.load("os"), str(name));
  },
});

export default (): Record<string, Value> => {
  const path = new PyModule("posixpath", pathMembers(environment));
  importer.modules.set("os.path", path);
  const members = {
    ...functions,
    ...SYMBOLS,
    ...ACCESS,
    path,
    environ: environment,
    error: exceptions.OSError,
    name: "posix",
    linesep: "\n",
    SEEK_SET: 0,
    SEEK_CUR: 1,
    SEEK_END: 2,
  };
  const exported = [...Object.keys(members), ...IN_PYTHON].filter((name) => !name.startsWith("_"));
  return { ...members, __all__: new PyList(exported) };
};
