import type { Arguments, Call } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/source.ts";
import {
  call,
  enter,
  type Frame,
  forEachEntry,
  isMapping,
  type Kwargs,
  PyBuiltin,
  PyFunction,
  type Slots,
  typeError,
  typeName,
  unwrap,
  type Value,
} from "../core/index.ts";
import { AttributeSite } from "./attributes.ts";
import type { Compiler, Evaluate } from "./compiler.ts";
import { compileItems } from "./displays.ts";

/** Evaluates the arguments and makes the call. `self`, if defined, goes in front of them. */
type Invoke = (frame: Frame, callee: Value, self: Value | undefined) => Value;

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

function compileGeneralInvoke(compiler: Compiler, node: Call): Invoke {
  const [positional, keywords] = [compileItems(compiler, node.args), compileKeywords(compiler, node)];
  return (frame, callee, self) => {
    const args = positional(frame);
    const kwargs = keywords(frame);
    if (self !== undefined) args.unshift(self);
    frame.at = node;
    return call(callee, args, kwargs);
  };
}

/** With plain positional arguments, most calls need no array of them and no binding. */
function compilePlainInvoke(compiler: Compiler, node: Call): Invoke {
  const args = node.args.map((argument) => compiler.expression(argument));
  const { length } = args;
  const [first, second] = args;
  return (frame, callee, self) => {
    const offset = self === undefined ? 0 : 1;
    const count = length + offset;
    if (callee instanceof PyFunction) {
      if (callee.code.directArity === count) {
        const slots: Slots = new Array(callee.code.scope.slotCount);
        if (self !== undefined) slots[0] = self;
        for (let index = 0; index < length; index++) slots[index + offset] = args[index](frame);
        frame.at = node;
        return enter(callee, slots);
      }
    } else if (
      callee instanceof PyBuiltin &&
      length <= 2 &&
      count >= callee.fewest &&
      count <= callee.most &&
      (self !== undefined || !callee.selfType)
    ) {
      // Arguments that were not given are undefined, which is how built-ins get optional ones.
      const a = (length > 0 ? first(frame) : undefined) as Value;
      const b = (length > 1 ? second(frame) : undefined) as Value;
      frame.at = node;
      return self === undefined ? callee.direct(a, b) : callee.direct(self, a, b);
    }
    const values = self === undefined ? [] : [self];
    for (let index = 0; index < length; index++) values.push(args[index](frame));
    frame.at = node;
    return call(callee, values);
  };
}

export function compileCall(compiler: Compiler, node: Call): Evaluate {
  const { callee } = node;
  const isPlain = node.keywords.length === 0 && node.args.every(({ kind }) => kind !== "Starred");
  const invoke = isPlain ? compilePlainInvoke(compiler, node) : compileGeneralInvoke(compiler, node);
  if (callee.kind !== "Attribute" || compiler.replay) {
    const evaluate = compiler.expression(callee);
    return (frame) => invoke(frame, evaluate(frame), undefined);
  }
  const object = compiler.expression(callee.object);
  const [methodSite, attributeSite] = [new AttributeSite(compiler, callee), new AttributeSite(compiler, callee)];
  return (frame) => {
    const self = object(frame);
    const method = methodSite.findMethod(self);
    return method ? invoke(frame, method, self) : invoke(frame, attributeSite.load(frame, self), undefined);
  };
}
