import {
  defineConstructor,
  iteratorType,
  type Kwargs,
  NativeIterator,
  type PyType,
  type Value,
  variadic,
} from "../../core/index.ts";

/** Gives the next item, or undefined at the end. */
export type Advance = () => Value | undefined;

const typeFor = (declaration: string): PyType => iteratorType(`itertools.${declaration.split("(")[0]}`, true);

/** Declares an iterator type. `start` checks the arguments at once; the work is left to what it returns. */
export function tool(declaration: string, start: (...args: Value[]) => Advance): PyType {
  const type = typeFor(declaration);
  defineConstructor(type, declaration, (...args) => new NativeIterator(type, start(...args)));
  return type;
}

export function variadicTool(
  declaration: string,
  start: (args: Value[], kwargs: Kwargs | undefined) => Advance,
): PyType {
  const type = typeFor(declaration);
  defineConstructor(
    type,
    declaration,
    variadic((args, kwargs) => new NativeIterator(type, start(args, kwargs))),
  );
  return type;
}
