// Reading, binding and deleting names.
import { didYouMean } from "../../common/nearest-name.ts";
import type { Expression, Name } from "../../syntax/ast.ts";
import type { Variable } from "../../syntax/scope.ts";
import {
  builtinsModule,
  type Cell,
  deleteItem,
  type Frame,
  getItem,
  None,
  PyDict,
  type PyException,
  pyError,
  setItem,
  thread,
  unlessRaised,
  type Value,
  withHint,
} from "../core/index.ts";
import { importer } from "../imports/importer.ts";
import type { Compiler, Evaluate, Store } from "./compiler.ts";

type Peek = (frame: Frame) => Value | undefined;

export function compileCell(compiler: Compiler, variable: Variable): (frame: Frame) => Cell {
  const { frame: owner } = compiler.scope;
  const index = variable.owner === owner ? variable.slot : owner.captures.indexOf(variable);
  // The slot of a captured variable holds its cell from the start of the call.
  return variable.owner === owner ? (frame) => frame.slots[index] as Cell : (frame) => frame.fn.closure[index];
}

/** The slot of a plain local variable, for fast paths that read it without a call; otherwise -1. */
export function localSlot(compiler: Compiler, node: Expression): number {
  if (node.kind !== "Name" || !compiler.scope.hasLocals || compiler.replay) return -1;
  const variable = compiler.scope.resolve(compiler.scope.mangle(node.id));
  return variable && !variable.isCaptured ? variable.slot : -1;
}

function unboundError(compiler: Compiler, frame: Frame, node: Name, variable: Variable | undefined): PyException {
  frame.at = node;
  if (variable?.owner === compiler.scope.frame) {
    return pyError("UnboundLocalError", `local variable '${node.id}' referenced before assignment`);
  }
  if (variable)
    return pyError("NameError", `free variable '${node.id}' referenced before assignment in enclosing scope`);
  return withHint(pyError("NameError", `name '${node.id}' is not defined`), () => {
    const defined = [...compiler.unit.globals.map.keys(), ...builtinsModule.dict.map.keys()].map(String);
    const own = didYouMean(
      node.id,
      [...compiler.scope.variables.keys(), ...compiler.unit.globals.map.keys()].map(String),
    );
    return (
      (own ? undefined : thread.adviceOnName(node.id)) ??
      didYouMean(node.id, [...compiler.scope.variables.keys(), ...defined, ...importer.predefinedNames()])
    );
  });
}

/** A class body looks in its own names first, and so does a comprehension at the top of `exec`. */
const usesOwnNames = ({ hasOwnNames, scope }: Compiler, name: string): boolean =>
  hasOwnNames && scope.declared.get(name) !== "Global";

function peekOwnName(frame: Frame, name: string): Value | undefined {
  const names = frame.names ?? None;
  return names instanceof PyDict ? names.get(name) : unlessRaised("KeyError", () => getItem(names, name));
}

export function compileLoad(compiler: Compiler, node: Name): Evaluate {
  const name = compiler.scope.mangle(node.id);
  const variable = compiler.scope.resolve(name);
  const missing = (frame: Frame): Value => {
    frame.at = node;
    const predefined = variable ? undefined : importer.predefined(name);
    if (predefined !== undefined) return predefined;
    throw unboundError(compiler, frame, node, variable);
  };
  let load: Evaluate;
  if (!variable) {
    const [global, builtin] = [compiler.unit.globals.cellFor(name), builtinsModule.dict.cellFor(name)];
    load = (frame) => global.value ?? builtin.value ?? missing(frame);
  } else if (variable.isCaptured) {
    const cell = compileCell(compiler, variable);
    load = (frame) => cell(frame).value ?? missing(frame);
  } else {
    const { slot } = variable;
    load = (frame) => frame.slots[slot] ?? missing(frame);
  }
  if (!usesOwnNames(compiler, name) || (variable && compiler.scope.hasLocals)) return load;
  return (frame) => {
    frame.at = node;
    return peekOwnName(frame, name) ?? load(frame);
  };
}

/** Where a name that is bound here lives: in a variable, or else undefined. */
function boundVariable({ scope }: Compiler, name: string): Variable | undefined {
  return scope.hasLocals || scope.declared.get(name) === "Nonlocal" ? scope.resolve(name) : undefined;
}

export function compileStoreName(compiler: Compiler, node: Name): Store {
  const name = compiler.scope.mangle(node.id);
  const variable = boundVariable(compiler, name);
  if (variable?.isCaptured) {
    const cell = compileCell(compiler, variable);
    return (frame, value) => {
      cell(frame).value = value;
    };
  }
  if (variable) {
    const { slot } = variable;
    return (frame, value) => {
      frame.slots[slot] = value;
    };
  }
  if (usesOwnNames(compiler, name)) {
    return ({ names = None }, value) =>
      names instanceof PyDict ? names.set(name, value) : setItem(names, name, value);
  }
  const { globals } = compiler.unit;
  return (_frame, value) => globals.set(name, value);
}

export function compileDeleteName(compiler: Compiler, node: Name): (frame: Frame) => void {
  const name = compiler.scope.mangle(node.id);
  const variable = boundVariable(compiler, name);
  let take: Peek = () => compiler.unit.globals.delete(name);
  if (variable) {
    const cellOf = variable.isCaptured ? compileCell(compiler, variable) : undefined;
    take = (frame) => {
      const cell = cellOf?.(frame);
      const value = cell ? cell.value : frame.slots[variable.slot];
      if (cell) cell.value = undefined;
      else frame.slots[variable.slot] = undefined;
      return value;
    };
  } else if (usesOwnNames(compiler, name)) {
    take = ({ names = None }) =>
      unlessRaised("KeyError", () => {
        deleteItem(names, name);
        return None;
      });
  }
  return (frame) => {
    if (take(frame) === undefined) throw unboundError(compiler, frame, node, variable);
  };
}
