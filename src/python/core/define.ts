// How functions and types written in TypeScript are given to Python.
//
// Each is declared by its Python signature, without `self`: "split(sep?, maxsplit?)". A `?` marks an
// optional parameter, which arrives as undefined. `/` and `*` mean what they do in Python. A function
// with any number of arguments is declared as `variadic`, and gets them as an array and a map.
import { didYouMean } from "../../common/nearest-name.ts";
import { ClassMethod, NativeProperty, StaticMethod } from "./descriptors.ts";
import { typeError, withHint } from "./errors.ts";
import { type NativeFunction, PyBuiltin, type VariadicFunction } from "./functions.ts";
import { intType, type Kwargs, objectType, PyType, typeName, typeOf, unwrap, type Value, wrap } from "./values.ts";

class Variadic<Run> {
  constructor(readonly run: Run) {}
}

type VariadicMethod<Self> = (self: Self, args: Value[], kwargs: Kwargs | undefined) => Value;
export type FunctionTable = Record<string, NativeFunction | Variadic<VariadicFunction>>;
export type MethodTable<Self> = Record<
  string,
  ((self: Self, ...args: Value[]) => Value) | Variadic<VariadicMethod<Self>>
>;

export const variadic = (run: VariadicFunction): Variadic<VariadicFunction> => new Variadic(run);
export const variadicMethod = <Self>(run: VariadicMethod<Self>): Variadic<VariadicMethod<Self>> => new Variadic(run);

interface Signature {
  readonly names: string[];
  required: number;
  positionalOnly: number;
  positional: number;
}

const signatures = new Map<string, Signature>();

function readSignature(parameterList: string): Signature {
  let signature = signatures.get(parameterList);
  if (signature) return signature;
  signature = { names: [], required: 0, positionalOnly: 0, positional: -1 };
  for (const word of parameterList ? parameterList.split(", ") : []) {
    if (word === "/") signature.positionalOnly = signature.names.length;
    else if (word === "*") signature.positional = signature.names.length;
    else if (word.endsWith("?")) signature.names.push(word.slice(0, -1));
    else signature.required = signature.names.push(word);
  }
  if (signature.positional < 0) signature.positional = signature.names.length;
  signatures.set(parameterList, signature);
  return signature;
}

/** `args` in the signature's order, after `skipped` leading ones. Optional ones that were not given are holes. */
function arrange(
  name: string,
  signature: Signature,
  skipped: number,
  args: Value[],
  kwargs: Kwargs | undefined,
): Value[] {
  const { names, required, positionalOnly, positional } = signature;
  const given = args.length - skipped;
  if (given > positional) {
    const takes =
      positional === 0 ? "no positional arguments" : `at most ${positional} argument${positional === 1 ? "" : "s"}`;
    throw typeError(`${name}() takes ${takes} (${given} given)`);
  }
  if (!kwargs && given >= required) return args;
  const arranged = [...args];
  for (const [keyword, value] of kwargs ?? []) {
    const index = names.indexOf(keyword, positionalOnly);
    if (index < 0) {
      const error = typeError(`${name}() got an unexpected keyword argument '${keyword}'`);
      throw withHint(error, () => didYouMean(keyword, names.slice(positionalOnly)));
    }
    if (index < given) throw typeError(`${name}() got multiple values for argument '${keyword}'`);
    arranged[skipped + index] = value;
  }
  for (let index = given; index < required; index++) {
    if (arranged[skipped + index] === undefined)
      throw typeError(`${name}() missing required argument '${names[index]}'`);
  }
  return arranged;
}

/** For variadic functions: the values of the keywords that they accept, in order. Any other keyword is an error. */
export function takeKeywords(name: string, kwargs: Kwargs | undefined, ...accepted: string[]): (Value | undefined)[] {
  return kwargs ? arrange(name, { names: accepted, required: 0, positionalOnly: 0, positional: 0 }, 0, [], kwargs) : [];
}

/** A method's receiver as its TypeScript code expects it: the built-in value itself. */
function receiver(name: string, selfType: PyType, self: Value | undefined): Value {
  if (self === undefined) throw typeError(`unbound method ${selfType.name}.${name}() needs an argument`);
  if (!typeOf(self).isSubclassOf(selfType)) {
    throw typeError(
      `descriptor '${name}' for '${selfType.name}' objects doesn't apply to a '${typeName(self)}' object`,
    );
  }
  if (selfType === objectType) return self;
  return selfType === intType && typeof self === "boolean" ? Number(self) : unwrap(self);
}

type Implementation = NativeFunction | Variadic<VariadicFunction>;

function makeBuiltin(
  declaration: string,
  implementation: Implementation,
  skipped: number,
  selfType?: PyType,
): PyBuiltin {
  const open = declaration.indexOf("(");
  const name = declaration.slice(0, open);
  let direct: NativeFunction;
  let run: VariadicFunction;
  let signature: Signature | undefined;
  if (implementation instanceof Variadic) {
    run = implementation.run;
    direct = (...args) => run(args, undefined);
  } else {
    const declared = readSignature(declaration.slice(open + 1, -1));
    [direct, signature] = [implementation, declared];
    run = (given, kwargs) => {
      const args = arrange(name, declared, skipped, given, kwargs);
      return args.length === 1 ? implementation(args[0]) : implementation(...args);
    };
  }
  const general: VariadicFunction = !selfType
    ? run
    : (args, kwargs) => {
        const self = args[0];
        const payload = receiver(name, selfType, self);
        if (payload === self) return run(args, kwargs);
        const result = run([payload, ...args.slice(1)], kwargs);
        // `__iadd__`, `__iter__` and the like return their receiver, which for a subclass is not the payload.
        return result === payload && /^__(i(?!n[tdv])\w+|enter)__$/.test(name) ? self : result;
      };
  const builtin = new PyBuiltin(name, selfType, direct, general);
  builtin.declaration = declaration;
  if (signature) [builtin.fewest, builtin.most] = [signature.required + skipped, signature.positional + skipped];
  return builtin;
}

export const nativeFunction = (declaration: string, implementation: Implementation): PyBuiltin =>
  makeBuiltin(declaration, implementation, 0);

/** Functions by name, for a module or for the builtins. */
export function nativeFunctions(table: FunctionTable): Record<string, Value> {
  const functions: Record<string, Value> = {};
  for (const declaration in table) {
    const builtin = nativeFunction(declaration, table[declaration]);
    functions[builtin.name] = builtin;
  }
  return functions;
}

function addMethods<Self>(
  type: PyType,
  table: MethodTable<Self>,
  selfType: PyType | undefined,
  finish: (method: PyBuiltin) => Value,
): void {
  for (const declaration in table) {
    // The receiver's type is checked before any call, which is what makes these casts sound.
    const method = table[declaration];
    const implementation =
      method instanceof Variadic
        ? variadic((args, kwargs) => method.run(args[0] as Self, args.slice(1), kwargs))
        : (method as NativeFunction);
    const builtin = makeBuiltin(declaration, implementation, 1, selfType);
    type.members.set(builtin.name, finish(builtin));
  }
  type.changed();
}

/** A method's `self` is always the built-in value; for a subclass's instance, `self.owner` is that instance. */
export function defineMethods<Self extends Value>(type: PyType, table: MethodTable<Self>): void {
  addMethods(type, table, type, (method) => method);
}

export function defineClassMethods(type: PyType, table: MethodTable<PyType>): void {
  addMethods(type, table, type.cls, ({ name, general }) => {
    // Through `__func__`, a protocol could pass any class at all.
    const checked: VariadicFunction = (args, kwargs) => {
      if (args[0] instanceof PyType && args[0].isSubclassOf(type)) return general(args, kwargs);
      throw typeError(`descriptor '${name}' requires a subtype of '${type.name}'`);
    };
    return new ClassMethod(new PyBuiltin(name, type.cls, (...args) => checked(args, undefined), checked));
  });
}

export function defineStaticMethods(type: PyType, table: FunctionTable): void {
  for (const [name, builtin] of Object.entries(nativeFunctions(table)))
    type.members.set(name, new StaticMethod(builtin));
}

type Getter<Self> = (self: Self) => Value;
/** An undefined value deletes. */
type Setter<Self> = (self: Self, value: Value | undefined) => void;

export function defineProperties<Self extends Value>(
  type: PyType,
  table: Record<string, Getter<Self> | [Getter<Self>, Setter<Self>]>,
): void {
  for (const name in table) {
    const accessors = table[name];
    const [get, set] = Array.isArray(accessors) ? accessors : [accessors];
    const self = (instance: Value): Self => receiver(name, type, instance) as Self;
    type.members.set(
      name,
      new NativeProperty(
        name,
        (instance) => get(self(instance)),
        set && ((instance, value) => set(self(instance), value)),
      ),
    );
  }
}

/** Checks the first argument of a built-in `__new__`. */
export function typeToCreate(base: PyType, type: Value | undefined): PyType {
  if (!(type instanceof PyType && type.isSubclassOf(base)))
    throw typeError(`${base.name}.__new__(X): X is not a subtype of ${base.name}`);
  if (type.nativeBase !== base.nativeBase)
    throw typeError(`${base.name}.__new__(${type.name}) is not safe, use ${type.nativeBase.name}.__new__()`);
  return type;
}

/**
 * Says what calling `type` gives; subclasses get that as their payload.
 * A mutable type returns an empty value here, and fills it in its `__init__`.
 */
export function defineConstructor(type: PyType, declaration: string, implementation: Implementation): void {
  const factory = nativeFunction(declaration, implementation);
  type.factory = factory;
  const create = variadic(([wanted, ...args], kwargs) => {
    const subclass = typeToCreate(type, wanted);
    const value = factory.general(args, kwargs);
    return subclass === type ? value : wrap(subclass, unshared(unwrap(value)));
  });
  defineStaticMethods(type, { "__new__(cls)": create });
}

/** `tuple(t)` may be `t` itself, but a payload has only one owner. */
function unshared(value: Value): Value {
  if (typeof value !== "object" || !/^(tuple|float|bytes|frozenset)$/.test(value.cls.name)) return value;
  return Object.assign(Object.create(Object.getPrototypeOf(value)), value);
}
