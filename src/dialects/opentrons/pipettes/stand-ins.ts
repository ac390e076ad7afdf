// The two modules of a robot's Python that its protocols import for one small thing each.
import {
  getAttribute,
  nativeFunction,
  setAttribute,
  str,
  unsupported,
  type Value,
} from "../../../python/core/index.ts";
import { importer } from "../../../python/imports/importer.ts";
import { threadingModule } from "./threading.ts";

function numpyModule(): Record<string, Value> {
  const home = importer.load("_arange");
  const refuse = nativeFunction("unsupported(feature)", (feature) => {
    throw unsupported(str(feature));
  });
  setAttribute(home, "unsupported", refuse);
  const names = ["arange", "float64", "int64", "ndarray", "__getattr__"];
  return Object.fromEntries(names.map((name) => [name, getAttribute(home, name)]));
}

/** Only Opentrons protocols get them, since others may try the import to learn whether the real thing is there. */
export function offerStandIns(): void {
  importer.nativeModules.set("numpy", numpyModule);
  importer.nativeModules.set("threading", threadingModule);
}
