import { PyDict } from "./dict.ts";
import { builtinType, None, PyObject, type Value } from "./values.ts";

export class PyModule extends PyObject {
  override readonly dict = new PyDict();

  constructor(
    public name: string,
    members: Record<string, Value> = {},
  ) {
    super();
    this.define({ __name__: name, __doc__: None, __package__: None, ...members });
  }

  define(members: Record<string, Value>): void {
    for (const name in members) this.dict.set(name, members[name]);
  }
}

export const moduleType = builtinType("module", PyModule, { subclassable: true, hasDict: true });

export const builtinsModule = new PyModule("builtins");
