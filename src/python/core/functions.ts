import type { Parameters } from "../../syntax/ast.ts";
import type { Program } from "../../syntax/parse.ts";
import type { Scope } from "../../syntax/scope.ts";
import type { Span } from "../../syntax/source.ts";
import type { PyDict } from "./dict.ts";
import { builtinType, type Cell, type Kwargs, PyObject, type PyType, type Value } from "./values.ts";

/** A file, or the text given to `eval`, bound to its globals. */
export interface Unit {
  readonly program: Program;
  readonly globals: PyDict;
  /** Ours, not the protocol's: left out of the call stacks that users see. */
  readonly isLibrary: boolean;
}

/** What all functions made by one `def` share. Module and class bodies have one too. */
export class Code {
  /** Parameter names in slot order: positional, keyword-only, `*rest`, `**rest`. */
  parameterNames: readonly string[] = [];
  parameters: Parameters | undefined = undefined;
  /** The number of arguments that can go straight into slots; -1 if a call always needs binding. */
  directArity = -1;

  constructor(
    readonly unit: Unit,
    readonly scope: Scope,
    readonly name: string,
    readonly qualifiedName: string,
    public run: (frame: Frame) => Value,
  ) {}
}

export class PyFunction extends PyObject {
  defaults: readonly Value[] = [];
  keywordDefaults: PyDict | undefined = undefined;
  /** `__name__`, `__doc__`, `__annotations__` and the like, where they differ from what the code says. */
  overrides: Map<string, Value> | undefined = undefined;

  constructor(
    readonly code: Code,
    readonly closure: readonly Cell[],
  ) {
    super();
  }
}

export type Slots = (Value | undefined)[];

/** Every frame's slots are a packed array of values, whatever is stored first, so that V8 has one kind to compile for. */
export function newSlots({ scope }: Code): Slots {
  const none = undefined;
  const slots: Slots =
    scope.slotCount <= 4
      ? [none, none, none, none]
      : [none, none, none, none, none, none, none, none, none, none, none, none];
  return slots.length < scope.slotCount ? fillSlots(slots, scope) : slots;
}

/** Compiling a body may add spare slots. */
export function fillSlots(slots: Slots, scope: Scope): Slots {
  while (slots.length < scope.slotCount) slots.push(undefined);
  return slots;
}

export class Frame {
  /** What is being evaluated. Set before anything that can fail or call, and not on fast paths. */
  at: Span;
  /** Where a class body, or `exec` with its own locals, keeps its names. */
  names: Value | undefined = undefined;

  constructor(
    readonly fn: PyFunction,
    readonly slots: Slots,
    public caller: Frame | undefined,
  ) {
    this.at = fn.code.scope.node;
  }
}

export class PyMethod extends PyObject {
  constructor(
    readonly fn: Value,
    readonly self: Value,
  ) {
    super();
  }
}

export type NativeFunction = (...args: Value[]) => Value;
export type VariadicFunction = (args: Value[], kwargs: Kwargs | undefined) => Value;

/** A function or method written in TypeScript; see define.ts. */
export class PyBuiltin extends PyObject {
  /** Calls with this many positional arguments, a method's receiver included, go straight to `direct`. */
  fewest = 1;
  most = 0;
  /** As it was declared, for `help`. */
  declaration = "";

  constructor(
    readonly name: string,
    /** For a method, the type that its receiver must have. */
    readonly selfType: PyType | undefined,
    readonly direct: NativeFunction,
    readonly general: VariadicFunction,
  ) {
    super();
  }
}

export const functionType = builtinType("function", PyFunction, { hasDict: true });
export const methodType = builtinType("method", PyMethod);
export const builtinFunctionType = builtinType("builtin_function_or_method", PyBuiltin);
