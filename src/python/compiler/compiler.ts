// The AST is compiled once into a tree of closures, which then runs with no dispatch on node kinds.
// A function's body is compiled on its first call.
import type { Expression, Node, Statement } from "../../syntax/ast.ts";
import type { Scope, ScopeNode } from "../../syntax/scope.ts";
import type { Frame, Unit, Value } from "../core/index.ts";
import { compileExpression, compileTest } from "./expressions.ts";
import { compileFlatBlock } from "./flat-block.ts";
import { compileBlock, compileStatement } from "./statements.ts";
import { containsYield, type Replay } from "./yields.ts";

export type Evaluate = (frame: Frame) => Value;
export type Test = (frame: Frame) => boolean;
export type Store = (frame: Frame, value: Value) => void;
/** Undefined to go on; a `Signal`; or the value of a `return`. */
export type Execute = (frame: Frame) => Value | undefined;

/** Compiles the nodes of one scope. */
export class Compiler {
  /** Set while compiling an expression that a generator may leave and enter again. */
  replay: Replay | undefined = undefined;
  /** The slot in which a generator's frame holds the generator; -1 elsewhere. */
  generatorSlot = -1;

  constructor(
    readonly unit: Unit,
    readonly scope: Scope,
    /** What the qualified names of functions defined here start with. */
    readonly namePrefix: string,
    /** Whether the names bound here live in the frame's `names` mapping, not in the globals. */
    readonly hasOwnNames: boolean,
  ) {}

  expression(node: Expression): Evaluate {
    const evaluate = compileExpression(this, node);
    return this.replay ? this.replay.remember(evaluate) : evaluate;
  }

  test(node: Expression): Test {
    return compileTest(this, node);
  }

  statement(node: Statement): Execute {
    return compileStatement(this, node);
  }

  block(body: readonly Statement[]): Execute {
    return body.some((node) => this.yieldsIn(node)) ? compileFlatBlock(this, body) : compileBlock(this, body);
  }

  yieldsIn(node: Node | undefined): boolean {
    return this.generatorSlot >= 0 && containsYield(node);
  }

  /** A slot of the frame that no variable uses. */
  spareSlot(): number {
    return this.scope.frame.slotCount++;
  }

  scopeOf(node: ScopeNode): Scope {
    const scope = this.unit.program.scopes.get(node);
    if (!scope) throw new Error(`the resolver gave a ${node.kind} no scope`);
    return scope;
  }
}
