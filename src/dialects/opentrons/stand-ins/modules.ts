// The modules of a robot's Python that its protocols import for one small thing each.
import {
  getAttribute,
  nativeFunction,
  nativeFunctions,
  PyFunction,
  pyError,
  setAttribute,
  str,
  unsupported,
  type Value,
} from "../../../python/core/index.ts";
import { importer } from "../../../python/imports/importer.ts";
import { threadingMembers, WHAT_THREADS_MAY_DO } from "./threading.ts";

type Members = Record<string, Value>;

function numpyMembers(): Members {
  const home = importer.load("_arange");
  const refuse = nativeFunction("unsupported(feature)", (feature) => {
    throw unsupported(str(feature));
  });
  setAttribute(home, "unsupported", refuse);
  return Object.fromEntries(["arange", "float64", "int64", "ndarray"].map((name) => [name, getAttribute(home, name)]));
}

const inspectMembers = (): Members =>
  nativeFunctions({
    "getfile(object)": (object) => {
      // A robot keeps no folder with a protocol.
      if (object instanceof PyFunction) return object.code.unit.program.source.file.replace(/^.*[/\\]/, "");
      throw unsupported("inspect.getfile() of anything but a function");
    },
  });

const NO_NETWORK = "A protocol has no network";

/** Those with no members are imported for a sound, an e-mail or a port, which protocols leave out when they are simulated. */
const STAND_INS: [name: string, advice: string, members?: () => Members][] = [
  ["numpy", "Of numpy it has only arange; use lists and the math and statistics modules", numpyMembers],
  ["threading", WHAT_THREADS_MAY_DO, threadingMembers],
  ["inspect", "Of inspect it has only getfile", inspectMembers],
  ["subprocess", "A protocol cannot start programs"],
  ["smtplib", NO_NETWORK],
  ["serial", "A protocol reaches instruments through their resources"],
  ["ssl", NO_NETWORK],
];

/** Only Opentrons protocols get them, since others may try the import to learn whether the real thing is there. */
export function offerStandIns(): void {
  for (const [module, advice, members] of STAND_INS) {
    const lacking = (given: Value): Value => {
      const name = str(given);
      if (name === "__all__") throw unsupported(`'from ${module} import *'. ${advice}`);
      if (name.startsWith("__")) throw pyError("AttributeError", `module '${module}' has no attribute '${name}'`);
      throw unsupported(`${module}.${name}. ${advice}`);
    };
    importer.nativeModules.set(module, () => ({
      ...members?.(),
      __getattr__: nativeFunction("__getattr__(name, /)", lacking),
    }));
  }
}
