import { None, PyDict, PyModule, PyRange, tick, type Unit, type Value } from "../../../python/core/index.ts";
import { importer } from "../../../python/imports/importer.ts";
import type { Assign, Expression, For, If, Name, Statement, While } from "../../../syntax/ast.ts";
import { encloses } from "../../../syntax/walk.ts";
import { run } from "../../run.ts";
import { Reading } from "../reading.ts";
import { setAttributeOf } from "./calls.ts";
import type { Activation } from "./course.ts";
import { evaluate, test } from "./expressions.ts";
import { namesAssignedIn, nodesIn } from "./liveness.ts";
import { asKey, operate } from "./operations.ts";
import { ANYTHING, giveUp, Items, isScalar, isUnknown, UNKNOWN } from "./values.ts";

/** How a statement is left, if not at its end. */
export type Jump = "break" | "continue" | { readonly returned: Value };

/** Ends a course that has come back to the start of a loop, where the other courses cover all that it could do. */
export const COVERED = Symbol("covered");

/** A longer range is treated as one of unknown length. */
const MOST_ROUNDS = 4;

export function assign(place: Activation, target: Expression, value: Value): void {
  const { course } = place;
  if (target.kind === "Name") place.store(target, value);
  else if (target.kind === "Attribute")
    setAttributeOf(course, evaluate(place, target.object), place.scope.mangle(target.name.id), value);
  else if (target.kind === "Subscript") {
    const container = evaluate(place, target.object);
    course.willChange(container);
    if (!(container instanceof PyDict)) giveUp();
    container.set(asKey(evaluate(place, target.index)), value);
  } else if (target.kind === "Tuple" || target.kind === "List") {
    const items = isUnknown(value) ? target.items.map(() => UNKNOWN) : course.itemsOf(value);
    if (items.length !== target.items.length) giveUp();
    for (const [index, item] of target.items.entries()) assign(place, item, items[index]);
  } else giveUp();
}

/** Once the expression that the run was in has its value, the rest of the statement is evaluated as any other. */
function leaving<Result>(place: Activation, result: Result): Result {
  place.resumption = undefined;
  return result;
}

function executeIf(place: Activation, { branches, orElse }: If): Jump | undefined {
  const at = place.resumption?.at;
  const first = at ? branches.findIndex((branch) => encloses(branch.test, at)) : 0;
  const taken = branches.slice(first).find((branch) => leaving(place, test(place, branch.test)));
  return executeBlock(place, taken?.body ?? orElse);
}

const afterLoop = (jump: Jump): Jump | undefined => (jump === "break" ? undefined : jump);

/** Whether any test in the loop can come out otherwise in the next round. */
const testsAnythingNew = (loop: While, assigned: readonly Name[]): boolean =>
  nodesIn(loop)
    .flatMap((node) => (node.kind === "If" ? node.branches.map(({ test }) => test) : node === loop ? loop.test : []))
    .flatMap((test) => nodesIn(test))
    .some((node) => node.kind === "Call" || (node.kind === "Name" && assigned.some(({ id }) => id === node.id)));

/** Any number of further rounds. With the loop's variables unknown, one round stands for them all. */
export function executeRounds(place: Activation, loop: For | While): Jump | undefined {
  const { course } = place;
  const [names, { stepCount }] = [namesAssignedIn(loop), course];
  const holdsScalar = ({ id }: { id: string }): boolean => isScalar(place.peek(id) ?? ANYTHING);
  const scalars = names.filter(holdsScalar);
  for (const name of names) place.store(name, scalars.includes(name) ? UNKNOWN : ANYTHING);
  if (!course.repeatedly(() => (loop.kind === "While" ? test(place, loop.test) : course.choose())))
    return executeBlock(place, loop.orElse);
  if (loop.kind === "For") assign(place, loop.target, UNKNOWN);
  const jump = course.repeatedly(() => executeBlock(place, loop.body));
  if (jump && jump !== "continue") return afterLoop(jump);
  if (!scalars.every(holdsScalar)) giveUp();
  if (loop.kind === "While" && !(course.stepCount > stepCount && testsAnythingNew(loop, names)))
    giveUp("is in a loop that may never end");
  throw COVERED;
}

function executeWhile(place: Activation, loop: While): Jump | undefined {
  if (!leaving(place, test(place, loop.test))) return executeBlock(place, loop.orElse);
  const jump = executeBlock(place, loop.body);
  return jump && jump !== "continue" ? afterLoop(jump) : executeRounds(place, loop);
}

function executeFor(place: Activation, loop: For): Jump | undefined {
  const wasUnderWay = place.resumption !== undefined;
  const source = leaving(place, evaluate(place, loop.iterable));
  // Of any other source, we cannot tell how many items the run has taken.
  if (wasUnderWay && !(source instanceof Reading)) giveUp();
  const isOpenEnded = source instanceof Reading || (source instanceof PyRange && source.length > MOST_ROUNDS);
  if (source instanceof Reading && place.course.choose()) return executeBlock(place, loop.orElse);
  for (const item of isOpenEnded ? [UNKNOWN] : place.course.itemsOf(source)) {
    assign(place, loop.target, item);
    const jump = executeBlock(place, loop.body);
    if (jump && jump !== "continue") return afterLoop(jump);
  }
  return isOpenEnded ? executeRounds(place, loop) : executeBlock(place, loop.orElse);
}

const isParameter = (node: Assign, { program }: Unit): boolean =>
  node.targets.some((target) => target.kind === "Name" && target.id in run.parameters) &&
  program.module.body.includes(node);

export function execute(place: Activation, node: Statement): Jump | undefined {
  tick();
  const { course } = place;
  const { unit } = place.fn.code;
  if (!unit.isLibrary) course.reached = { unit, at: node };
  switch (node.kind) {
    case "Expression":
      leaving(place, evaluate(place, node.value));
      return undefined;
    case "Assign":
    case "AnnotatedAssign": {
      // Outside a function, an annotation is stored, and the user may have given another value for a constant.
      if (!place.scope.hasLocals && (node.kind === "AnnotatedAssign" || isParameter(node, unit))) giveUp();
      if (!node.value) return undefined;
      const value = leaving(place, evaluate(place, node.value));
      for (const target of node.kind === "Assign" ? node.targets : [node.target]) assign(place, target, value);
      return undefined;
    }
    case "AugmentedAssign": {
      const before = evaluate(place, node.target);
      if (node.target.kind !== "Name" || !isScalar(before)) giveUp("changes an object that later steps may depend on");
      place.store(node.target, operate(place, node, before, leaving(place, evaluate(place, node.value))));
      return undefined;
    }
    case "If":
      return executeIf(place, node);
    case "While":
      return executeWhile(place, node);
    case "For":
      return executeFor(place, node);
    case "Return": {
      const returned = node.value ? leaving(place, evaluate(place, node.value)) : None;
      return returned instanceof Items ? giveUp() : { returned };
    }
    case "Break":
      return "break";
    case "Continue":
      return "continue";
    case "Assert":
      return leaving(place, test(place, node.test)) ? undefined : giveUp("may raise an exception");
    case "Raise":
      return giveUp("may raise an exception");
    case "ImportFrom": {
      const module = node.level === 0 && node.aliases.length > 0 ? importer.modules.get(node.module) : undefined;
      if (!(module instanceof PyModule)) giveUp();
      for (const { name, target } of node.aliases) place.store(target, module.dict.get(name) ?? giveUp());
      return undefined;
    }
    case "Pass":
    case "Global":
    case "Nonlocal":
      return undefined;
    default:
      return giveUp();
  }
}

export function executeBlock(place: Activation, block: readonly Statement[]): Jump | undefined {
  for (const statement of block) {
    const jump = execute(place, statement);
    if (jump) return jump;
  }
  return undefined;
}
