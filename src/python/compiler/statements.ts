import type { If, Raise, Statement } from "../../syntax/ast.ts";
import { asException, BREAK, CONTINUE, chained, type Frame, None, pyError, thread, type Value } from "../core/index.ts";
import type { Compiler, Execute } from "./compiler.ts";
import { compileDefinition } from "./definitions.ts";
import { compileTry, compileWith } from "./handlers.ts";
import { compileImport, compileImportFrom } from "./imports.ts";
import { compileFor, compileWhile } from "./loops.ts";
import { compileOperand } from "./operand.ts";
import {
  compileAnnotatedAssign,
  compileAssign,
  compileAugmentedAssign,
  compileDelete,
  compileUpdate,
} from "./targets.ts";
import { localSlot } from "./variables.ts";

const doNothing: Execute = () => undefined;

function hasEffect(node: Statement): boolean {
  if (node.kind === "Expression") return node.value.kind !== "Constant";
  return node.kind !== "Pass" && node.kind !== "Global" && node.kind !== "Nonlocal";
}

/** The closure of a statement that only evaluates, and perhaps keeps the result in a local, would be one call too many. */
class Step {
  constructor(
    private readonly execute: Execute,
    private readonly slot: number,
    private readonly mayEnd: boolean,
  ) {}

  run(frame: Frame): Value | undefined {
    const result = this.execute(frame);
    if (this.slot >= 0) frame.slots[this.slot] = result;
    return this.mayEnd ? result : undefined;
  }
}

function compileStep(compiler: Compiler, node: Statement): Step {
  if (node.kind === "Expression") return new Step(compiler.expression(node.value), -1, false);
  const target =
    node.kind === "AugmentedAssign"
      ? node.target
      : node.kind === "Assign" && node.targets.length === 1
        ? node.targets[0]
        : undefined;
  const slot = target ? localSlot(compiler, target) : -1;
  if (slot >= 0 && node.kind === "Assign") return new Step(compiler.expression(node.value), slot, false);
  if (slot >= 0 && node.kind === "AugmentedAssign")
    return new Step(compileUpdate(compiler, node, compileOperand(compiler, node.target)), slot, false);
  return new Step(compiler.statement(node), -1, true);
}

export function compileBlock(compiler: Compiler, body: readonly Statement[]): Execute {
  const nodes = body.filter(hasEffect);
  if (nodes.length <= 1) return nodes[0] ? compiler.statement(nodes[0]) : doNothing;
  const steps = nodes.map((node) => compileStep(compiler, node));
  const [first, second, third] = steps;
  if (steps.length === 2) return (frame) => first.run(frame) ?? second.run(frame);
  if (steps.length === 3) return (frame) => first.run(frame) ?? second.run(frame) ?? third.run(frame);
  return (frame) => {
    for (let index = 0; index < steps.length; index++) {
      const ending = steps[index].run(frame);
      if (ending !== undefined) return ending;
    }
    return undefined;
  };
}

function compileIf(compiler: Compiler, node: If): Execute {
  const branches = node.branches.map(({ test, body }) => ({ test: compiler.test(test), body: compiler.block(body) }));
  const orElse = compiler.block(node.orElse);
  const [{ test, body }] = branches;
  if (branches.length === 1) {
    return node.orElse.length === 0
      ? (frame) => (test(frame) ? body(frame) : undefined)
      : (frame) => (test(frame) ? body(frame) : orElse(frame));
  }
  return (frame) => {
    for (let index = 0; index < branches.length; index++)
      if (branches[index].test(frame)) return branches[index].body(frame);
    return orElse(frame);
  };
}

function compileRaise(compiler: Compiler, node: Raise): Execute {
  const [raised, causedBy] = [node.error, node.cause].map((part) => part && compiler.expression(part));
  return (frame) => {
    const [value, cause] = [raised?.(frame), causedBy?.(frame)];
    frame.at = node;
    if (value === undefined) throw thread.handling ?? pyError("RuntimeError", "No active exception to reraise");
    const error = asException(value);
    if (cause !== undefined) {
      error.cause = cause === None ? undefined : asException(cause, "exception causes");
      error.suppressesContext = true;
    }
    throw chained(error);
  };
}

export function compileStatement(compiler: Compiler, node: Statement): Execute {
  switch (node.kind) {
    case "Expression":
    case "Delete": {
      const run = node.kind === "Delete" ? compileDelete(compiler, node.target) : compiler.expression(node.value);
      return (frame) => {
        run(frame);
      };
    }
    case "Assign":
      return compileAssign(compiler, node);
    case "AugmentedAssign":
      return compileAugmentedAssign(compiler, node);
    case "AnnotatedAssign":
      return compileAnnotatedAssign(compiler, node);
    case "Return":
      return node.value ? compiler.expression(node.value) : () => None;
    case "Break":
      return () => BREAK;
    case "Continue":
      return () => CONTINUE;
    case "If":
      return compileIf(compiler, node);
    case "While":
      return compileWhile(compiler, node);
    case "For":
      return compileFor(compiler, node);
    case "Try":
      return compileTry(compiler, node);
    case "With":
      return compileWith(compiler, node);
    case "Raise":
      return compileRaise(compiler, node);
    case "Assert": {
      const [test, message] = [compiler.test(node.test), node.message && compiler.expression(node.message)];
      return (frame) => {
        if (test(frame)) return undefined;
        const args = message ? [message(frame)] : [];
        frame.at = node;
        throw pyError("AssertionError", ...args);
      };
    }
    case "FunctionDef":
    case "ClassDef":
      return compileDefinition(compiler, node);
    case "Import":
      return compileImport(compiler, node);
    case "ImportFrom":
      return compileImportFrom(compiler, node);
    case "Pass":
    case "Global":
    case "Nonlocal":
      return doNothing;
  }
}
