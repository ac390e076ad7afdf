// One course that the run may take from a decision on, and the variables of the calls on it.
import { Footprint } from "../../../lab/holds.ts";
import {
  builtinsModule,
  Cell,
  charge,
  itemsOf,
  PyDict,
  type PyFunction,
  PyList,
  PyRange,
  PyTuple,
  type Slots,
  type Unit,
  type Value,
} from "../../../python/core/index.ts";
import type { Name, Node } from "../../../syntax/ast.ts";
import type { Scope, Variable } from "../../../syntax/scope.ts";
import type { Span } from "../../../syntax/source.ts";
import { isSharedGlobal } from "./reflection.ts";
import { giveUp, Items } from "./values.ts";

/** Courses are tried one after another, each from the start, so no state is ever copied or merged. */
export class Course {
  /** What all courses so far touch. */
  readonly footprint = new Footprint();
  /** Each collects the readings on which a lid or a list depends that the courses so far change. */
  readonly doubts = new Set<Set<number>>();
  /** Why this course could not stop at the last place where it might have. */
  difference: string | undefined = undefined;
  /** The protocol's statement that was reached last. */
  reached: { unit: Unit; at: Span } | undefined = undefined;
  /** The names of the functions that have been followed and have not returned. */
  readonly calls: string[] = [];
  stepCount = 0;
  /** What this course has made itself, and so may change. */
  private own = new Set<Value>();
  private readonly everMade = new Set<Value>();
  private readonly choices: boolean[] = [];
  private turn = 0;

  /** The side to take at a branch on something unknown. */
  choose(): boolean {
    if (this.turn === this.choices.length) this.choices.push(true);
    return this.choices[this.turn++];
  }

  /** Moves on to a course that has not been tried, if there is one. */
  next(): boolean {
    while (this.choices.at(-1) === false) this.choices.pop();
    this.turn = this.calls.length = 0;
    this.own.clear();
    this.difference = undefined;
    if (this.choices.length === 0) return false;
    this.choices[this.choices.length - 1] = false;
    return true;
  }

  startAgain(): void {
    this.choices.length = 0;
    this.next();
  }

  made<Made extends Value>(object: Made): Made {
    this.own.add(object);
    this.everMade.add(object);
    return object;
  }

  hasMade(object: Value): boolean {
    return this.everMade.has(object);
  }

  willChange(object: Value): void {
    if (!this.own.has(object)) giveUp("changes an object that later steps may depend on");
  }

  /** For code that runs an unknown number of times, and so must leave all earlier objects as they are. */
  repeatedly<Result>(action: () => Result): Result {
    const { own } = this;
    this.own = new Set();
    const result = action();
    this.own = own;
    return result;
  }

  /** The container may not change from now on, since these are a copy. */
  itemsOf(value: Value): readonly Value[] {
    this.own.delete(value);
    if (value instanceof PyList || value instanceof PyTuple || value instanceof Items) return value.items;
    if (value instanceof PyRange) charge(Number(value.length));
    else if (!(value instanceof PyDict) && typeof value !== "string") giveUp();
    return itemsOf(value);
  }
}

/** How to go on with a statement that the run is in the middle of. */
export interface Resumption {
  /** What is being evaluated. */
  readonly at: Node;
  /** Its value, if it need not be evaluated again. */
  readonly result: Value | undefined;
  /** The parts of the statement that the run has evaluated already. */
  readonly finished: ReadonlySet<Node>;
  /** Those may have changed something, so evaluating them again could give other values than the run holds. */
  readonly isStale: boolean;
}

/** The variables of one call. Assignments are kept here, and never reach the run's own frame. */
export class Activation {
  /** The function's own, or that of a comprehension in it. */
  scope: Scope;
  resumption: Resumption | undefined = undefined;
  /** The function's variables that this course has assigned to. */
  readonly changed = new Set<string>();
  private readonly assigned = new Map<Variable | string, Value>();

  constructor(
    readonly course: Course,
    readonly fn: PyFunction,
    private readonly slots: Slots,
    /** The call is one of the run's, and closures may share its variables. */
    private readonly isReal: boolean,
  ) {
    this.scope = fn.code.scope;
  }

  peek(id: string): Value | undefined {
    const name = this.scope.mangle(id);
    const variable = this.scope.resolve(name);
    const assigned = this.assigned.get(variable ?? name);
    if (assigned !== undefined) return assigned;
    const { scope, unit } = this.fn.code;
    if (!variable) return unit.globals.get(name) ?? builtinsModule.dict.get(name);
    if (variable.owner !== scope) return this.fn.closure[scope.captures.indexOf(variable)]?.value;
    const held = this.slots[variable.slot];
    return this.isReal && variable.isCaptured && held instanceof Cell ? held.value : held;
  }

  store({ id }: Name, value: Value): void {
    if (value instanceof Items) giveUp();
    const name = this.scope.mangle(id);
    const variable = this.scope.resolve(name);
    const { scope, unit } = this.fn.code;
    if (this.scope === scope) {
      const isShared = variable
        ? variable.owner !== scope || (this.isReal && variable.isCaptured)
        : scope.hasLocals || isSharedGlobal(unit, name);
      if (isShared) giveUp(`sets '${id}', which another function may use`);
      this.changed.add(id);
    }
    this.assigned.set(variable ?? name, value);
  }
}
