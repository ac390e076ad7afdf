// `_pythonlab`, through which the classes in stdlib-resources/ reach the lab model. Its stub file there describes each function.
import {
  asStr,
  forEachEntry,
  isTrue,
  itemsOf,
  type Kwargs,
  None,
  nativeFunctions,
  PyList,
  PyType,
  str,
  typeError,
  type Value,
} from "../../python/core/index.ts";
import { importer } from "../../python/imports/importer.ts";
import { run } from "../run.ts";
import { declareLimits, PREDEFINED } from "./constraints.ts";
import { noteProcessClass, noteProcessInstance } from "./process.ts";
import { declare, labwareOf, spotOf } from "./resources.ts";
import { checkSpelling, wrapMethods } from "./service-method.ts";
import { knownSeconds, timingOf } from "./timing.ts";
import { addStepWithTransport, deriveTransport, timeNextStep } from "./transport.ts";

export function keywordsOf(mapping: Value): Kwargs {
  const kwargs: Kwargs = new Map();
  forEachEntry(mapping, (name, value) => kwargs.set(asStr(name, "a parameter's name"), value));
  return kwargs;
}

function asClass(value: Value): PyType {
  if (!(value instanceof PyType) || value.isBuiltin) throw typeError("expected a class");
  return value;
}

export const returningNone =
  (action: (...args: Value[]) => unknown) =>
  (...args: Value[]): Value => {
    action(...args);
    return None;
  };

export const pythonlabModule = (): Record<string, Value> =>
  nativeFunctions({
    "declare(resource, name, is_pool)": (resource, name, isPool) => declare(resource, name, isTrue(isPool)),
    "add_step(service, labware, is_movement, keywords)": (service, labware, isMovement, keywords) =>
      addStepWithTransport(service, labware, isTrue(isMovement), keywordsOf(keywords)),
    "derive_transport(mover, duration)": returningNone(deriveTransport),
    "set_start(labware, position)": returningNone((labware, position) =>
      run.lab.places.setStart(labwareOf(labware), spotOf(position)),
    ),
    "time_next_step(labware, kind, amount, unit)": returningNone((labware, kind, amount, unit) =>
      timeNextStep(labwareOf(labware), timingOf(str(kind), amount, unit)),
    ),
    "seconds_in(amount, unit)": knownSeconds,
    "warn(code, message)": returningNone((code, message) =>
      run.ledger.report("warning", code === "no-effect" ? code : "constraint", str(message)),
    ),
    "check_spelling(method, keywords, known)": returningNone((method, keywords, known) =>
      checkSpelling(str(method), itemsOf(known).map(str), keywordsOf(keywords)),
    ),
    "declare_limits(method, limits)": returningNone((method, limits) => declareLimits(method, keywordsOf(limits))),
    "predefined(name)": (name) => PREDEFINED.get(str(name)) ?? None,
    "wrap_methods(cls)": returningNone((type) => wrapMethods(asClass(type))),
    "note_process_class(cls)": returningNone((type) => noteProcessClass(asClass(type))),
    "note_process(process)": returningNone(noteProcessInstance),
    "plugin_class(name)": (name) => importer.predefined(str(name)) ?? None,
    "plugin_names()": () => new PyList(importer.predefinedNames()),
  });
