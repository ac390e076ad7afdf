// The `opentrons` package: what can be imported, and from where.
import { didYouMean } from "../../common/nearest-name.ts";
import { nativeFunction, PyList, pyError, str, type Value, withHint } from "../../python/core/index.ts";
import { importer } from "../../python/imports/importer.ts";
import { importable } from "./define-api.ts";
import { errorType, isVendorError } from "./errors.ts";
import IMPORT_PATHS from "./import-paths.json";
import { getProtocolApi } from "./start.ts";

/** The release of the robots' software whose behaviour this dialect follows. */
const ROBOT_SOFTWARE = "8.2.0";

const valueNamed = (name: string): Value | undefined => (isVendorError(name) ? errorType(name) : importable.get(name));

function membersOf(path: string, listed: string): Record<string, Value> {
  const members: Record<string, Value> = {};
  for (const name of listed.split(" ")) {
    const value = valueNamed(name);
    if (value !== undefined) members[name] = value;
  }
  if (/\.(execute|simulate)$/.test(path)) members.get_protocol_api = getProtocolApi(path.endsWith("simulate"));
  // The vendor's modules import each other, so protocols reach them without an import of their own.
  const submodule = nativeFunction("__getattr__(name, /)", (name) => {
    const inner = `${path}.${str(name)}`;
    if (importer.nativeModules.has(inner)) return importer.load(inner);
    throw withHint(pyError("AttributeError", `module '${path}' has no attribute '${str(name)}'`), () =>
      didYouMean(str(name), Object.keys(members)),
    );
  });
  return { ...members, __all__: new PyList(Object.keys(members)), __path__: new PyList([]), __getattr__: submodule };
}

export function opentronsPackage(): Record<string, Value> {
  for (const [path, listed] of Object.entries(IMPORT_PATHS))
    importer.nativeModules.set(path, () => membersOf(path, listed));
  return { ...membersOf("opentrons", IMPORT_PATHS.opentrons), __version__: ROBOT_SOFTWARE };
}
