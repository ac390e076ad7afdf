// Finding the file's `PLProcess` class, and running it.
import type { Origin } from "../../common/diagnostic.ts";
import { Halt } from "../../common/limits.ts";
import { didYouMean } from "../../common/nearest-name.ts";
import {
  call,
  callMethod,
  findAttribute,
  floatValue,
  isTrue,
  type Kwargs,
  None,
  PyFunction,
  PyType,
  str,
  thread,
  typeOf,
  type Unit,
  type Value,
} from "../../python/core/index.ts";
import { importer } from "../../python/imports/importer.ts";
import type { Parameters } from "../parameters.ts";
import { run } from "../run.ts";

const processClasses = new Map<PyType, { unit: Unit | undefined; origin: Origin }>();
const instances: Value[] = [];

export function noteProcessClass(type: PyType): void {
  let { frame } = thread;
  while (frame && (frame.fn.code.unit.isLibrary || frame.fn.code.name === "__init_subclass__")) frame = frame.caller;
  const unit = frame?.fn.code.unit;
  const { at, excerpt } = run.origin();
  processClasses.set(type, { unit, origin: { at, excerpt } });
  // Orchestrators import such a file, so its `if __name__ == "__main__":` block is no part of the process.
  if (unit?.globals.get("__name__") === "__main__" && unit.globals.has("__file__")) {
    const name = str(unit.globals.get("__file__") ?? "").replace(/^.*\/|\.py$/g, "");
    unit.globals.set("__name__", name);
    if (!importer.modules.has(name)) importer.modules.set(name, importer.load("__main__"));
  }
}

export const hasProcessClass = (): boolean => processClasses.size > 0;

export const noteProcessInstance = (instance: Value): number => instances.push(instance);

export const lastProcess = (): Value | undefined => instances.at(-1);

/** A class that is only there to be derived from. */
function isAbstract(type: PyType): boolean {
  const method = type.lookup("process");
  const body =
    method instanceof PyFunction && method.code.scope.node.kind === "FunctionDef" ? method.code.scope.node.body : [];
  return (
    body.at(-1)?.kind === "Raise" ||
    isTrue(type.members.get("__abstractmethods__") ?? false) ||
    type.bases.some(({ name }) => name === "ABC")
  );
}

function chooseClass(unit: Unit, wanted: string | undefined): PyType | undefined {
  const own = [...processClasses].flatMap(([type, place]) => (place.unit === unit ? [type] : []));
  const isBase = (type: PyType): boolean => own.some((other) => other !== type && other.isSubclassOf(type));
  const runnable = own.filter((type) => !(isBase(type) && isAbstract(type)));
  const names = runnable.map(({ name }) => name);
  if (wanted !== undefined) {
    const named = unit.globals.get(wanted);
    if (named instanceof PyType && processClasses.has(named)) return named;
    const choices = names.length > 0 ? `. It has ${names.join(", ")}` : "";
    throw new Halt(
      "usage",
      `--process ${wanted}: the file has no such process class${didYouMean(wanted, names) || choices}`,
    );
  }
  if (runnable.length <= 1) return runnable[0];
  const message = `the file defines ${names.length} process classes: ${names.join(", ")}. Choose one with --process, such as --process ${names[0]}`;
  throw new Halt("process", message, processClasses.get(runnable[1])?.origin);
}

function constructorArguments(type: PyType, parameters: Parameters): Kwargs | undefined {
  const init = type.lookup("__init__");
  if (!(init instanceof PyFunction) || !init.code.parameters) return undefined;
  const { positional, keywordOnly } = init.code.parameters;
  const kwargs: Kwargs = new Map();
  const missing: string[] = [];
  for (const [index, { name, annotation }] of [...positional, ...keywordOnly].entries()) {
    if (index === 0) continue;
    const usual =
      index < positional.length
        ? init.defaults[index - positional.length + init.defaults.length]
        : init.keywordDefaults?.get(name.id);
    const value = parameters.take(name.id, usual, annotation?.kind === "Name" ? annotation.id : undefined);
    if (value !== undefined) kwargs.set(name.id, value);
    else if (usual === undefined) missing.push(name.id);
  }
  parameters.refuseUnknown();
  if (missing.length === 0) return kwargs.size > 0 ? kwargs : undefined;
  throw new Halt(
    "process",
    `${type.name} has no default for ${missing.join(", ")}. Give ${missing.map((name) => `--param ${name}=...`).join(" ")}`,
  );
}

/** Whether the file has a process. One that the file has made, or even run, for itself is not made or run again. */
export function runProcess(unit: Unit, wanted: string | undefined, parameters: Parameters): boolean {
  const ownInstance = instances.findLast((instance) => wanted === undefined || typeOf(instance).name === wanted);
  const type = ownInstance === undefined ? chooseClass(unit, wanted) : typeOf(ownInstance);
  if (!type) return false;
  run.fallback = processClasses.get(type)?.origin ?? run.fallback;
  const hasRun = ownInstance !== undefined && run.ledger.commandCount > 0;
  const process = ownInstance ?? call(type, [], constructorArguments(type, parameters));
  if (hasRun) describeProcess(process);
  else performProcess(process);
  return true;
}

function describeProcess(process: Value): void {
  const type = typeOf(process);
  if (!instances.includes(process))
    throw new Halt("process", `${type.name}.__init__ must call super().__init__(), which creates the resources`);
  const [name, priority] = ["name", "priority"].map((attribute) => findAttribute(process, attribute) ?? None);
  run.process = { name: name === None ? type.name : str(name), class: type.name, priority: floatValue(priority) ?? 0 };
}

export function performProcess(process: Value): void {
  describeProcess(process);
  callMethod(process, "init_service_resources");
  if (typeOf(callMethod(process, "process")).name === "generator")
    throw new Halt("process", `${typeOf(process).name}.process() must not use 'yield'`);
}
