import {
  asException,
  asSize,
  asStr,
  chained,
  exceptions,
  None,
  nativeFunctions,
  PyFloat,
  PyList,
  PyModule,
  PyTuple,
  thread,
  type Value,
  valueError,
} from "../../core/index.ts";
import { baseName } from "../../files/paths.ts";
import { refusedFunctions } from "../../files/refused.ts";
import { importer } from "../../imports/importer.ts";
import { tracebackOf } from "../../types/traceback.ts";
import { inputStream, outputStream } from "./console.ts";
import { frameAt } from "./frames.ts";
import { namedFields } from "./named-fields.ts";

const VERSION = { major: 3, minor: 11, micro: 0, releaselevel: "final", serial: 0 };

const FLOAT_INFO = {
  max: new PyFloat(Number.MAX_VALUE),
  max_exp: 1024,
  max_10_exp: 308,
  min: new PyFloat(2 ** -1022),
  min_exp: -1021,
  min_10_exp: -307,
  dig: 15,
  mant_dig: 53,
  epsilon: new PyFloat(Number.EPSILON),
  radix: 2,
  rounds: 1,
};

/** Only remembered: the depth that calls can reach is the sandbox's to decide. */
let recursionLimit = 1000;

const functions = nativeFunctions({
  "exit(status?, /)": (status = None) => {
    const args = status === None ? [] : status instanceof PyTuple ? [...status.items] : [status];
    throw chained(asException(exceptions.SystemExit, "exceptions", args));
  },
  "exc_info()": () => {
    const error = thread.handling;
    return new PyTuple(error ? [error.cls, error, tracebackOf(error)] : [None, None, None]);
  },
  "exception()": () => thread.handling ?? None,
  "getrecursionlimit()": () => recursionLimit,
  "setrecursionlimit(limit, /)": (limit) => {
    const wanted = asSize(limit);
    if (wanted < 1) throw valueError("recursion limit must be greater or equal than 1");
    recursionLimit = wanted;
    return None;
  },
  "intern(string, /)": (text) => asStr(text, "intern() argument"),
  "getdefaultencoding()": () => "utf-8",
  "getfilesystemencoding()": () => "utf-8",
  "gettrace()": () => None,
  "_getframe(depth?, /)": (depth = 0) => frameAt(asSize(depth)),
  ...refusedFunctions("sys", "getsizeof getrefcount settrace setprofile", "it depends on CPython's internals"),
});

function mainFileName(): string {
  const main = importer.modules.get("__main__");
  const path = main instanceof PyModule ? main.dict.get("__file__") : undefined;
  return typeof path === "string" ? baseName(path) : "";
}

export default (): Record<string, Value> => {
  const [stdin, stdout, stderr] = [inputStream(), outputStream("<stdout>"), outputStream("<stderr>")];
  return {
    ...functions,
    stdin,
    stdout,
    stderr,
    __stdin__: stdin,
    __stdout__: stdout,
    __stderr__: stderr,
    // As if it were started in its own folder, which is where relative paths start.
    argv: new PyList([mainFileName()]),
    path: new PyList([...importer.roots]),
    modules: importer.modules,
    version: "3.11.0 (lpdl)",
    version_info: namedFields("sys.version_info", VERSION),
    hexversion: 0x030b00f0,
    implementation: namedFields("sys.implementation", { name: "lpdl" }),
    platform: "linux",
    byteorder: "little",
    executable: "",
    maxsize: 2n ** 63n - 1n,
    maxunicode: 0x10ffff,
    float_info: namedFields("sys.float_info", FLOAT_INFO),
    float_repr_style: "short",
    dont_write_bytecode: true,
    warnoptions: new PyList([]),
  };
};
