// The ways to a variable that do not show in the statements around it.
import type { Unit } from "../../../python/core/index.ts";
import { importer } from "../../../python/imports/importer.ts";
import type { Expression } from "../../../syntax/ast.ts";
import { run } from "../../run.ts";
import { nodesIn } from "./liveness.ts";

const REFLECTIVE_NAMES = ["globals", "locals", "vars", "dir", "eval", "exec"];
const REACHES_OTHER_FILES =
  /_getframe|tb_frame|__globals__|__import__|sys\.modules|from\s+sys\s+import[^\n]*\bmodules|(?:import|from)\b[^\n"']*\b__main__/;

interface Survey {
  isReflective: boolean;
  readonly usedByFunctions: Set<string>;
  /** The variables that a function declares `global` or `nonlocal`. */
  readonly declared: Set<string>;
  /** The attributes that are assigned to, other than in `__init__`. Found when first needed. */
  attributesSet?: Set<string>;
}

const surveys = new WeakMap<Unit, Survey>();

function survey(unit: Unit): Survey {
  let found = surveys.get(unit);
  if (found) return found;
  const { text } = unit.program.source;
  const isReflective = text.includes("__dict__") || REACHES_OTHER_FILES.test(text);
  found = { isReflective, usedByFunctions: new Set(), declared: new Set() };
  for (const scope of unit.program.scopes.values()) {
    for (const name of scope.declared.keys()) found.declared.add(name);
    for (const name of [...scope.used, ...scope.declared.keys()]) {
      if (scope.resolve(name)) continue;
      if (scope.frame.node.kind !== "Module") found.usedByFunctions.add(name);
      if (REFLECTIVE_NAMES.includes(name) && unit.globals.get(name) === undefined) found.isReflective = true;
    }
  }
  surveys.set(unit, found);
  return found;
}

/** The readings of the decisions that were confined while no file could read another's variables. */
export const unobserved = new Set<number>();
let hasObserver = false;

function noteFile({ program }: Unit): void {
  if (hasObserver || !REACHES_OTHER_FILES.test(program.source.text)) return;
  hasObserver = true;
  run.lab.holds.holdEverything(unobserved);
}

for (const unit of importer.protocolUnits) noteFile(unit);
importer.onProtocolUnit = noteFile;

/** The file's variables can be read without being named, by itself or by another of the protocol's files. */
export const isReflective = (unit: Unit): boolean => hasObserver || survey(unit).isReflective;

export function isSharedGlobal(unit: Unit, name: string): boolean {
  const main = importer.modules.get("__main__");
  return (
    typeof main !== "object" ||
    main.dict !== unit.globals ||
    isReflective(unit) ||
    survey(unit).usedByFunctions.has(name)
  );
}

const attributesSetIn = ({ program }: Unit): string[] =>
  [...program.scopes.keys()]
    .filter((node) => node.kind === "FunctionDef" && node.name.id !== "__init__")
    .flatMap((node) => nodesIn(node))
    .flatMap((node) => (node.kind === "Assign" ? node.targets : []))
    .flatMap((target) => (target.kind === "Attribute" ? target.name.id : []));

/** Whether a call may have made the expression mean something else than it did before. */
export function isRebound(unit: Unit, node: Expression): boolean {
  const found = survey(unit);
  if (node.kind === "Name") return found.declared.has(node.id);
  if (node.kind !== "Attribute") return true;
  found.attributesSet ??= new Set(attributesSetIn(unit));
  return found.attributesSet.has(node.name.id);
}
