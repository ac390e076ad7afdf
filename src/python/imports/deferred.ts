// Lets a module in TypeScript keep its rarely used names in Python, which is parsed only if one is asked for.
import { getAttribute, nativeFunction, PyList, pyError, str, type Value } from "../core/index.ts";
import { importer } from "./importer.ts";

/** `members`, and the `__getattr__` and `__all__` that add the names listed under each Python module. */
export function withDeferred(
  moduleName: string,
  members: Record<string, Value>,
  namesByModule: Record<string, string>,
): Record<string, Value> {
  const homes = new Map(
    Object.entries(namesByModule).flatMap(([home, names]) => names.split(" ").map((name) => [name, home])),
  );
  return {
    ...members,
    __all__: new PyList([...Object.keys(members), ...homes.keys()].filter((name) => !name.startsWith("_"))),
    __getattr__: nativeFunction("__getattr__(name, /)", (name) => {
      const home = homes.get(str(name));
      if (!home) throw pyError("AttributeError", `module '${moduleName}' has no attribute '${str(name)}'`);
      return getAttribute(importer.load(home), str(name));
    }),
  };
}
