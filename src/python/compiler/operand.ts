import type { Expression } from "../../syntax/ast.ts";
import type { Frame, Value } from "../core/index.ts";
import type { Compiler, Evaluate } from "./compiler.ts";
import { constantValue } from "./expressions.ts";
import { localSlot } from "./variables.ts";

/**
 * An expression as its parent reads it. Most are local variables or constants, and V8 inlines `read`,
 * so those cost no call to a closure, which is the evaluator's main expense.
 */
export class Operand {
  constructor(
    private readonly evaluate: Evaluate,
    private readonly slot = -1,
    private readonly constant: Value | undefined = undefined,
    /** See arithmetic.ts. */
    readonly scratch: Value | undefined = undefined,
  ) {}

  read(frame: Frame): Value {
    const value = this.slot >= 0 ? frame.slots[this.slot] : this.constant;
    return value === undefined ? this.evaluate(frame) : value;
  }
}

export const compileOperand = (compiler: Compiler, node: Expression): Operand =>
  new Operand(compiler.expression(node), localSlot(compiler, node), constantValue(node));
