// What `from module import ...` gives.
import { didYouMean } from "../../common/nearest-name.ts";
import {
  asStr,
  attributeNames,
  findAttribute,
  itemsOf,
  type PyDict,
  PyModule,
  pyError,
  unsupported,
  type Value,
  withHint,
} from "../core/index.ts";
import { importError, importer } from "./importer.ts";
import { OpaqueName } from "./opaque.ts";

export function absoluteName(name: string, level: number, globals: PyDict): string {
  if (level === 0) return name;
  const enclosing = globals.get("__package__");
  if (typeof enclosing !== "string" || enclosing === "") {
    const error = pyError("ImportError", "attempted relative import with no known parent package");
    throw withHint(error, () => ". Put an empty __init__.py in this file's folder, or drop the leading dot");
  }
  const parts = enclosing.split(".");
  if (level > parts.length) throw pyError("ImportError", "attempted relative import beyond top-level package");
  return [...parts.slice(0, parts.length - level + 1), ...(name ? [name] : [])].join(".");
}

export function importedMember(module: Value, moduleName: string, name: string): Value {
  const member = findAttribute(module, name) ?? importer.tryLoad(`${moduleName}.${name}`);
  if (member !== undefined) return member;
  const error = importError("ImportError", moduleName, `cannot import name '${name}' from '${moduleName}'`);
  const offered = (): string[] => [
    ...attributeNames(module),
    ...(moduleName.startsWith("pythonlab") ? importer.predefinedNames() : []),
  ];
  throw withHint(error, () => didYouMean(name, offered()));
}

/** For `import *`. */
export function publicMembers(module: Value, moduleName: string): [string, Value][] {
  if (module instanceof OpaqueName)
    throw unsupported(`'import *' from the opaque package ${moduleName}; import each name`);
  const listed = findAttribute(module, "__all__");
  const defined = module instanceof PyModule ? [...module.dict.map.keys()].map(String) : attributeNames(module);
  const names =
    listed === undefined
      ? defined.filter((name) => !name.startsWith("_"))
      : itemsOf(listed).map((name) => asStr(name, "an item of __all__"));
  return names.map((name) => [name, importedMember(module, moduleName, name)]);
}
