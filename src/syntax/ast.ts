import type { Span } from "./source.ts";

type Shape<Kind extends string, Fields = unknown> = Span & { readonly kind: Kind } & Readonly<Fields>;

export type BinaryOperator = "+" | "-" | "*" | "/" | "//" | "%" | "**" | "@" | "<<" | ">>" | "&" | "|" | "^";
export type UnaryOperator = "+" | "-" | "~";
export type CompareOperator = "<" | ">" | "<=" | ">=" | "==" | "!=" | "in" | "not in" | "is" | "is not";

export type Name = Shape<"Name", { id: string }>;
/** A `number` is an integer within ±(2^53 - 1); larger ones are `bigint`. `null` is None. */
export type Constant = Shape<"Constant", { value: null | boolean | number | bigint | string }>;
export type Field = Shape<
  "Field",
  { value: Expression; conversion: "r" | "s" | "a" | undefined; spec: FString | undefined }
>;
export type FString = Shape<"FString", { parts: (Constant | Field)[] }>;
export type Sequence = Shape<"Tuple" | "List" | "Set", { items: Expression[] }>;
/** An entry without a key is `**value`. */
export type Dict = Shape<"Dict", { entries: { key: Expression | undefined; value: Expression }[] }>;
export type Attribute = Shape<"Attribute", { object: Expression; name: Name }>;
export type Subscript = Shape<"Subscript", { object: Expression; index: Expression }>;
export type Slice = Shape<
  "Slice",
  { start: Expression | undefined; stop: Expression | undefined; step: Expression | undefined }
>;
export type Call = Shape<"Call", Arguments & { callee: Expression }>;
export type Binary = Shape<"Binary", { operator: BinaryOperator; left: Expression; right: Expression }>;
export type Unary = Shape<"Unary", { operator: UnaryOperator; value: Expression }>;
export type Logic = Shape<"Logic", { operator: "and" | "or"; operands: Expression[] }>;
export type Compare = Shape<"Compare", { operators: CompareOperator[]; operands: Expression[] }>;
export type Lambda = Shape<"Lambda", { parameters: Parameters; body: Expression }>;
export type Yield = Shape<"Yield" | "YieldFrom", { value: Expression | undefined }>;
export type Comprehension = Shape<
  "Comprehension",
  { form: "list" | "set" | "dict" | "generator"; key: Expression | undefined; element: Expression; clauses: Clause[] }
>;

/** A function of the library that a match statement calls. */
export type MatchHelper = Shape<"MatchHelper", { name: "items" | "values" | "attributes" }>;

export interface Clause {
  readonly target: Expression;
  readonly iterable: Expression;
  readonly filters: Expression[];
  readonly isAsync: boolean;
}

export interface Arguments {
  readonly args: Expression[];
  /** A keyword without a name is `**value`. */
  readonly keywords: { name: string | undefined; value: Expression }[];
}

export interface Parameter {
  readonly name: Name;
  readonly annotation: Expression | undefined;
  readonly default: Expression | undefined;
}

export interface Parameters {
  positional: Parameter[];
  positionalOnlyCount: number;
  rest: Parameter | undefined;
  keywordOnly: Parameter[];
  keywordRest: Parameter | undefined;
}

export type Expression =
  | Name
  | Constant
  | Shape<"Float" | "Imaginary", { value: number }>
  /** One character a byte. */
  | Shape<"Bytes", { value: string }>
  | Shape<"Ellipsis">
  | FString
  | Field
  | Sequence
  | Dict
  | Shape<"Starred" | "Not" | "Await", { value: Expression }>
  | Attribute
  | Subscript
  | Slice
  | Call
  | Binary
  | Unary
  | Logic
  | Compare
  | Shape<"Conditional", { test: Expression; whenTrue: Expression; whenFalse: Expression }>
  | Shape<"Walrus", { target: Name; value: Expression }>
  | Lambda
  | Comprehension
  | MatchHelper
  | Yield;

export type Assign = Shape<"Assign", { targets: Expression[]; value: Expression }>;
export type AugmentedAssign = Shape<
  "AugmentedAssign",
  { target: Expression; operator: BinaryOperator; value: Expression }
>;
/** `isSimple`: the target is a bare name, so the annotation is kept in `__annotations__`. */
export type AnnotatedAssign = Shape<
  "AnnotatedAssign",
  { target: Expression; annotation: Expression; value: Expression | undefined; isSimple: boolean }
>;
export type Raise = Shape<"Raise", { error: Expression | undefined; cause: Expression | undefined }>;
export type Import = Shape<"Import", { aliases: Alias[] }>;
/** `level` counts leading dots. No aliases means `import *`. */
export type ImportFrom = Shape<"ImportFrom", { module: string; level: number; aliases: Alias[] }>;
export type If = Shape<"If", { branches: { test: Expression; body: Statement[] }[]; orElse: Statement[] }>;
export type While = Shape<"While", { test: Expression; body: Statement[]; orElse: Statement[] }>;
export type For = Shape<
  "For",
  { target: Expression; iterable: Expression; body: Statement[]; orElse: Statement[]; isAsync: boolean }
>;
export type Try = Shape<"Try", { body: Statement[]; handlers: Handler[]; orElse: Statement[]; finalBody: Statement[] }>;
export type With = Shape<"With", { items: WithItem[]; body: Statement[]; isAsync: boolean }>;
export type FunctionDef = Shape<
  "FunctionDef",
  {
    name: Name;
    decorators: Expression[];
    parameters: Parameters;
    returns: Expression | undefined;
    body: Statement[];
    isAsync: boolean;
  }
>;
export type ClassDef = Shape<"ClassDef", Arguments & { name: Name; decorators: Expression[]; body: Statement[] }>;

export interface Alias extends Span {
  readonly name: string;
  /** The variable that the import binds. */
  readonly target: Name;
  readonly isRenamed: boolean;
}

export interface Handler extends Span {
  readonly type: Expression | undefined;
  readonly name: Name | undefined;
  readonly body: Statement[];
}

export interface WithItem {
  readonly manager: Expression;
  readonly target: Expression | undefined;
}

export type Statement =
  | Shape<"Expression", { value: Expression }>
  | Assign
  | AugmentedAssign
  | AnnotatedAssign
  | Shape<"Delete", { target: Expression }>
  | Shape<"Pass" | "Break" | "Continue">
  | Shape<"Return", { value: Expression | undefined }>
  | Raise
  | Shape<"Global" | "Nonlocal", { names: Name[] }>
  | Shape<"Assert", { test: Expression; message: Expression | undefined }>
  | Import
  | ImportFrom
  | If
  | While
  | For
  | Try
  | With
  | FunctionDef
  | ClassDef;

/** `postponesAnnotations`: the file has `from __future__ import annotations`. */
export type Module = Shape<"Module", { body: Statement[]; postponesAnnotations: boolean }>;

export type Node = Expression | Statement | Module;
