import type { Arguments, Call } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/source.ts";
import {
  type Code,
  call,
  checkInitResult,
  enter,
  type Frame,
  forEachEntry,
  isMapping,
  type Kwargs,
  newSlots,
  objectType,
  PyBuiltin,
  PyFunction,
  PyInstance,
  PyMethod,
  PyType,
  traitsOf,
  typeError,
  typeName,
  typeType,
  unwrap,
  type Value,
} from "../core/index.ts";
import { AttributeSite, SuperSite } from "./attributes.ts";
import type { Compiler, Evaluate } from "./compiler.ts";
import { compileItems } from "./displays.ts";
import { compileOperand, type Operand } from "./operand.ts";

function addKeyword(kwargs: Kwargs, key: Value, value: Value): void {
  const name = unwrap(key);
  if (typeof name !== "string") throw typeError("keywords must be strings");
  if (kwargs.has(name)) throw typeError(`got multiple values for keyword argument '${name}'`);
  kwargs.set(name, value);
}

export function compileKeywords(compiler: Compiler, node: Arguments & Span): (frame: Frame) => Kwargs | undefined {
  const keywords = node.keywords.map(({ name, value }) => ({ name, evaluate: compiler.expression(value) }));
  if (keywords.length === 0) return () => undefined;
  return (frame) => {
    const kwargs: Kwargs = new Map();
    for (const { name, evaluate } of keywords) {
      const value = evaluate(frame);
      frame.at = node;
      if (name !== undefined) addKeyword(kwargs, name, value);
      else if (isMapping(value)) forEachEntry(value, (key, item) => addKeyword(kwargs, key, item));
      else throw typeError(`argument after ** must be a mapping, not ${typeName(value)}`);
    }
    return kwargs.size > 0 ? kwargs : undefined;
  };
}

/** Evaluates a call's arguments and makes the call. `self`, where it is defined, goes in front of them. */
interface CallSite {
  invoke(frame: Frame, callee: Value, self: Value | undefined): Value;
}

function unpackingSite(compiler: Compiler, node: Call): CallSite {
  const [positional, keywords] = [compileItems(compiler, node.args), compileKeywords(compiler, node)];
  return {
    invoke(frame, callee, self) {
      const args = positional(frame);
      const kwargs = keywords(frame);
      if (self !== undefined) args.unshift(self);
      frame.at = node;
      return call(callee, args, kwargs);
    },
  };
}

/** A call without `*` or `**`. It remembers which slot each argument went to last time, and so needs no binding. */
class PlainCallSite implements CallSite {
  /** Positional arguments, then keyword arguments. */
  private readonly operands: Operand[];
  private readonly keywords: string[];
  private code: Code | undefined = undefined;
  private offset = 0;
  private targets: number[] | undefined = undefined;
  /** The slots that this call leaves to their defaults, in rising order. */
  private defaulted: number[] = [];

  constructor(
    compiler: Compiler,
    private readonly node: Call,
  ) {
    this.operands = [...node.args, ...node.keywords.map(({ value }) => value)].map((argument) =>
      compileOperand(compiler, argument),
    );
    this.keywords = node.keywords.flatMap(({ name }) => name ?? []);
  }

  invoke(frame: Frame, callee: Value, self: Value | undefined): Value {
    const { operands } = this;
    if (callee instanceof PyFunction) {
      const { code } = callee;
      const offset = self === undefined ? 0 : 1;
      if (code !== this.code || offset !== this.offset) this.plan(code, offset);
      const { targets, defaulted } = this;
      const { defaults } = callee;
      const firstDefault = code.directArity - defaults.length;
      if (targets !== undefined && (defaulted.length === 0 || defaulted[0] >= firstDefault)) {
        const slots = newSlots(code);
        if (self !== undefined) slots[0] = self;
        for (let index = 0; index < operands.length; index++) slots[targets[index]] = operands[index].read(frame);
        for (let index = 0; index < defaulted.length; index++)
          slots[defaulted[index]] = defaults[defaulted[index] - firstDefault];
        frame.at = this.node;
        return enter(callee, slots);
      }
    } else if (callee instanceof PyBuiltin && operands.length <= 2 && this.keywords.length === 0) {
      const count = operands.length + (self === undefined ? 0 : 1);
      if (count >= callee.fewest && count <= callee.most && (self !== undefined || callee.selfType === undefined)) {
        // Arguments that were not given are undefined, which is how built-ins get optional ones.
        const a = (operands.length > 0 ? operands[0].read(frame) : undefined) as Value;
        const b = (operands.length > 1 ? operands[1].read(frame) : undefined) as Value;
        frame.at = this.node;
        return self === undefined ? callee.direct(a, b) : callee.direct(self, a, b);
      }
    }
    return this.invokeGenerally(frame, callee, self);
  }

  private invokeGenerally(frame: Frame, callee: Value, self: Value | undefined): Value {
    if (self === undefined && callee instanceof PyMethod && callee.fn instanceof PyFunction)
      return this.invoke(frame, callee.fn, callee.self);
    if (self === undefined && callee instanceof PyType && callee.cls === typeType) {
      const { hasPlainNew, abstractMethods, init } = traitsOf(callee);
      if (callee.factory !== undefined && init === traitsOf(objectType).init)
        return this.invoke(frame, callee.factory, undefined);
      if (hasPlainNew && abstractMethods === undefined && init instanceof PyFunction) {
        const instance = new PyInstance(callee);
        checkInitResult(this.invoke(frame, init, instance));
        return instance;
      }
    }
    const { operands, keywords } = this;
    const positionalCount = operands.length - keywords.length;
    const args = self === undefined ? [] : [self];
    for (let index = 0; index < positionalCount; index++) args.push(operands[index].read(frame));
    const kwargs: Kwargs | undefined = keywords.length > 0 ? new Map() : undefined;
    for (let index = 0; index < keywords.length; index++)
      kwargs?.set(keywords[index], operands[positionalCount + index].read(frame));
    frame.at = this.node;
    return call(callee, args, kwargs);
  }

  private plan(code: Code, offset: number): void {
    const { directArity, parameterNames, parameters } = code;
    const given = this.node.args.length + offset;
    const targets = this.node.args.map((_, index) => index + offset);
    for (const keyword of this.keywords)
      targets.push(parameterNames.indexOf(keyword, Math.max(given, parameters?.positionalOnlyCount ?? 0)));
    const fits = given <= directArity && !targets.includes(-1);
    [this.code, this.offset, this.targets, this.defaulted] = [code, offset, fits ? targets : undefined, []];
    for (let slot = given; slot < directArity; slot++) if (!targets.includes(slot)) this.defaulted.push(slot);
  }
}

function compileWithSite(compiler: Compiler, { callee }: Call, site: CallSite): Evaluate {
  if (callee.kind !== "Attribute" || compiler.replay) {
    const target = compileOperand(compiler, callee);
    return (frame) => site.invoke(frame, target.read(frame), undefined);
  }
  const object = compileOperand(compiler, callee.object);
  const [methodSite, attributeSite] = [new AttributeSite(compiler, callee), new AttributeSite(compiler, callee)];
  const callMethod: Evaluate = (frame) => {
    const self = object.read(frame);
    const method = methodSite.findMethod(self);
    return site.invoke(frame, method ?? attributeSite.load(frame, self), method === undefined ? undefined : self);
  };
  const superSite = SuperSite.at(compiler, callee);
  if (!superSite) return callMethod;
  return (frame) => {
    const method = superSite.findMethod(frame);
    return method === undefined ? callMethod(frame) : site.invoke(frame, method, frame.slots[0]);
  };
}

export function compileCall(compiler: Compiler, node: Call): Evaluate {
  const isPlain =
    node.keywords.every(({ name }) => name !== undefined) && node.args.every(({ kind }) => kind !== "Starred");
  return compileWithSite(compiler, node, isPlain ? new PlainCallSite(compiler, node) : unpackingSite(compiler, node));
}
