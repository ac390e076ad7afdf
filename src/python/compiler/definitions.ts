// `def`, `lambda` and `class`.
import type { ClassDef, Expression, FunctionDef, Lambda, Statement } from "../../syntax/ast.ts";
import { docstringOf } from "../../syntax/imports.ts";
import type { Scope, ScopeNode } from "../../syntax/scope.ts";
import { allParameters } from "../../syntax/walk.ts";
import {
  Cell,
  Code,
  call,
  Frame,
  fillSlots,
  findAttribute,
  getItem,
  itemsOf,
  type Kwargs,
  mostDerivedMetaclass,
  None,
  newSlots,
  PyDict,
  PyFunction,
  PyGenerator,
  PyTuple,
  PyType,
  runInFrame,
  setItem,
  thread,
  typeOf,
  typeType,
  unlessRaised,
  unsupported,
  type Value,
} from "../core/index.ts";
import { compileKeywords } from "./calls.ts";
import { Compiler, type Evaluate, type Execute } from "./compiler.ts";
import { compileItems } from "./displays.ts";
import { compileCell, compileStoreName } from "./variables.ts";

/** Compiles a scope's body into what its `Code` runs. */
export function compileBody(compiler: Compiler, statements: readonly Statement[]): Evaluate {
  const { scope } = compiler;
  if (scope.isAsync && scope.node.kind === "FunctionDef") {
    return (frame) => {
      thread.frame = frame.caller;
      throw unsupported("running coroutines ('async def')");
    };
  }
  if (scope.isGenerator) compiler.generatorSlot = compiler.spareSlot();
  const body = compiler.block(statements);
  const { generatorSlot } = compiler;
  const cellSlots = [...scope.variables.values()].filter(({ isCaptured }) => isCaptured).map(({ slot }) => slot);
  // A body that ends in `return` always gives a value.
  if (cellSlots.length === 0 && generatorSlot < 0)
    return statements.at(-1)?.kind === "Return" ? (body as Evaluate) : (frame) => body(frame) ?? None;
  return (frame) => {
    for (const slot of cellSlots) frame.slots[slot] = new Cell(frame.slots[slot]);
    if (generatorSlot < 0) return body(frame) ?? None;
    const generator = new PyGenerator(frame, body);
    frame.slots[generatorSlot] = generator;
    return generator;
  };
}

function describeParameters(code: Code, scope: Scope): void {
  if (scope.node.kind !== "FunctionDef" && scope.node.kind !== "Lambda") return;
  const { parameters } = scope.node;
  code.parameters = parameters;
  code.parameterNames = allParameters(parameters).map(({ name }) => scope.mangle(name.id));
  if (code.parameterNames.length === parameters.positional.length) code.directArity = parameters.positional.length;
}

/** Makes function objects for a scope, with the variables that it captures from the current frame. */
export function compileClosure(
  compiler: Compiler,
  node: ScopeNode,
  name: string,
  body: () => Statement[],
): (frame: Frame) => PyFunction {
  const scope = compiler.scopeOf(node);
  const isClass = node.kind === "ClassDef";
  const qualifiedName = compiler.scope.declared.get(name) === "Global" ? name : compiler.namePrefix + name;
  const code: Code = new Code(compiler.unit, scope, name, qualifiedName, (frame) => {
    code.run = compileBody(
      new Compiler(compiler.unit, scope, `${qualifiedName}.${isClass ? "" : "<locals>."}`, isClass),
      body(),
    );
    fillSlots(frame.slots, scope);
    return code.run(frame);
  });
  describeParameters(code, scope);
  const cells = scope.captures.map((variable) => compileCell(compiler, variable));
  return (frame) =>
    new PyFunction(
      code,
      cells.map((cell) => cell(frame)),
    );
}

export function compileAnnotation(compiler: Compiler, node: Expression): Evaluate {
  const { module, source } = compiler.unit.program;
  if (!module.postponesAnnotations) return compiler.expression(node);
  const text = source.text.slice(node.from, node.to);
  return () => text;
}

export function prepareAnnotations(names: Value): void {
  if (unlessRaised("KeyError", () => getItem(names, "__annotations__")) === undefined)
    setItem(names, "__annotations__", new PyDict());
}

function compileDictOf(entries: readonly (readonly [string, Evaluate])[]): (frame: Frame) => PyDict | undefined {
  return (frame) =>
    entries.length > 0 ? PyDict.from(entries.map(([name, evaluate]) => [name, evaluate(frame)])) : undefined;
}

export function compileFunction(compiler: Compiler, node: FunctionDef | Lambda): Evaluate {
  const { parameters } = node;
  const makeFunction =
    node.kind === "Lambda"
      ? compileClosure(compiler, node, "<lambda>", () => [
          { kind: "Return", from: node.from, to: node.to, value: node.body },
        ])
      : compileClosure(compiler, node, node.name.id, () => node.body);
  const mangled = (id: string): string => compiler.scope.mangle(id);
  const defaults = compileItems(
    compiler,
    parameters.positional.flatMap((parameter) => parameter.default ?? []),
  );
  const keywordDefaults = compileDictOf(
    parameters.keywordOnly.flatMap((parameter) =>
      parameter.default ? [[mangled(parameter.name.id), compiler.expression(parameter.default)] as const] : [],
    ),
  );
  const { positional, rest, keywordOnly, keywordRest } = parameters;
  const annotated = [...positional, rest, ...keywordOnly, keywordRest].flatMap((parameter) =>
    parameter?.annotation
      ? [[mangled(parameter.name.id), compileAnnotation(compiler, parameter.annotation)] as const]
      : [],
  );
  if (node.kind === "FunctionDef" && node.returns)
    annotated.push(["return", compileAnnotation(compiler, node.returns)]);
  const annotations = compileDictOf(annotated);
  return (frame) => {
    const fn = makeFunction(frame);
    fn.defaults = defaults(frame);
    fn.keywordDefaults = keywordDefaults(frame);
    const hints = annotations(frame);
    if (hints) fn.overrides = new Map([["__annotations__", hints]]);
    return fn;
  };
}

/** Lets a base such as `Generic[T]`, which is no class, name the classes that stand for it. */
function resolveBases(written: PyTuple): Value[] {
  return written.items.flatMap((base) => {
    const entries = base instanceof PyType ? undefined : findAttribute(base, "__mro_entries__");
    return entries === undefined ? [base] : itemsOf(call(entries, [written]));
  });
}

function buildClass(node: ClassDef, body: PyFunction, written: PyTuple, kwargs: Kwargs | undefined): Value {
  const [name, bases] = [node.name.id, new PyTuple(resolveBases(written))];
  let metaclass = kwargs?.get("metaclass") ?? (bases.items.length > 0 ? typeOf(bases.items[0]) : typeType);
  kwargs?.delete("metaclass");
  const keywords = (): Kwargs | undefined => (kwargs?.size ? new Map(kwargs) : undefined);
  if (metaclass instanceof PyType) metaclass = mostDerivedMetaclass(metaclass, bases.items);
  const prepare = findAttribute(metaclass, "__prepare__");
  const names = prepare === undefined ? new PyDict() : call(prepare, [name, bases], keywords());

  const { code } = body;
  const docstring = docstringOf(node.body);
  setItem(names, "__module__", code.unit.globals.get("__name__") ?? "builtins");
  setItem(names, "__qualname__", code.qualifiedName);
  if (code.scope.hasAnnotations) prepareAnnotations(names);
  if (docstring !== undefined) setItem(names, "__doc__", docstring);
  const frame = new Frame(body, newSlots(code), thread.frame);
  frame.names = names;
  runInFrame(frame, code.run);
  const [classCell] = frame.slots;
  if (classCell instanceof Cell) setItem(names, "__classcell__", classCell);
  if (written.items.some((base, index) => base !== bases.items[index])) setItem(names, "__orig_bases__", written);
  return call(metaclass, [name, bases, names], keywords());
}

function compileClass(compiler: Compiler, node: ClassDef): Evaluate {
  const makeBody = compileClosure(compiler, node, node.name.id, () => node.body);
  const [bases, keywords] = [compileItems(compiler, node.args), compileKeywords(compiler, node)];
  return (frame) => {
    const [written, kwargs] = [new PyTuple(bases(frame)), keywords(frame)];
    frame.at = node.name;
    return buildClass(node, makeBody(frame), written, kwargs);
  };
}

export function compileDefinition(compiler: Compiler, node: FunctionDef | ClassDef): Execute {
  const decorators = compileItems(compiler, node.decorators);
  const define = node.kind === "ClassDef" ? compileClass(compiler, node) : compileFunction(compiler, node);
  const store = compileStoreName(compiler, node.name);
  return (frame) => {
    const wrappers = decorators(frame);
    let value = define(frame);
    for (let index = wrappers.length - 1; index >= 0; index--) {
      frame.at = node.decorators[index];
      value = call(wrappers[index], [value]);
    }
    store(frame, value);
  };
}
