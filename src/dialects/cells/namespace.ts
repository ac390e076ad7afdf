// The names that cells start with.
import {
  builtinsModule,
  type FunctionTable,
  None,
  nativeFunctions,
  PyModule,
  unsupported,
  variadic,
  writeOutput,
} from "../../python/core/index.ts";
import { importer } from "../../python/imports/importer.ts";
import { describe } from "./inspection.ts";
import { runByHand } from "./processes.ts";
import { plainText } from "./values.ts";

const OVERVIEW = `Type a protocol, a statement at a time. Each cell shows the steps that it made.
  help(x) or x?         the signature and the documentation of x
  display(x)            show a value, or labware with its contents
  run_process(P, ...)   run a process class or a LINQ workflow, with these parameters
`;

const FUNCTIONS: FunctionTable = {
  "run_process(process, /, **parameters)": variadic(runByHand),
  "help(subject?)": (subject) => {
    writeOutput(subject === undefined ? OVERVIEW : `${describe(subject, false)}\n`);
    return None;
  },
  "display(*values)": variadic((values) => {
    for (const value of values) writeOutput(`${plainText(value)}\n`);
    return None;
  }),
  "input(prompt?, /)": () => {
    throw unsupported("input() in the dry run of a whole notebook. Assign a constant, which --param can set");
  },
};

/** `interactive` replaces the functions that can do more where somebody is watching. */
export function newMainModule(interactive: FunctionTable = {}): PyModule {
  builtinsModule.define(nativeFunctions({ ...FUNCTIONS, ...interactive }));
  importer.nativeModules.set("IPython", () => ({}));
  importer.nativeModules.set("IPython.display", () => ({ display: builtinsModule.dict.get("display") ?? None }));
  const module = new PyModule("__main__", { __builtins__: builtinsModule });
  importer.modules.set("__main__", module);
  return module;
}
