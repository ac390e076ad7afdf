import { bindDescriptor } from "./attributes.ts";
import { bindArguments } from "./binding.ts";
import { PyException, typeError } from "./errors.ts";
import { Frame, newSlots, PyBuiltin, PyFunction, PyMethod, type Slots } from "./functions.ts";
import { limitPassed, refuel, thread } from "./thread.ts";
import { traitsOf } from "./traits.ts";
import {
  isInstance,
  type Kwargs,
  None,
  objectType,
  PyInstance,
  PyType,
  typeName,
  typeOf,
  typeType,
  type Value,
} from "./values.ts";

/** Makes `frame` the innermost call while `run` runs. */
export function runInFrame<Result>(frame: Frame, run: (frame: Frame) => Result): Result {
  if (--thread.fuel < 0) refuel();
  if (++thread.depth > thread.limits.depth) throw limitPassed("depth");
  thread.frame = frame;
  let result: Result;
  try {
    result = run(frame);
  } catch (error) {
    if (error instanceof PyException) {
      error.noteFrame(frame);
      thread.frame = frame.caller;
      thread.depth--;
    }
    throw error;
  }
  thread.frame = frame.caller;
  thread.depth--;
  return result;
}

/** Runs `fn` on slots that already hold its arguments. */
export const enter = (fn: PyFunction, slots: Slots): Value =>
  runInFrame(new Frame(fn, slots, thread.frame), fn.code.run);

function callFunction(
  fn: PyFunction,
  self: Value | undefined,
  args: readonly Value[],
  kwargs: Kwargs | undefined,
): Value {
  const offset = self === undefined ? 0 : 1;
  if (kwargs || args.length + offset !== fn.code.directArity) {
    return enter(fn, bindArguments(fn, self === undefined ? args : [self, ...args], kwargs));
  }
  const slots = newSlots(fn.code);
  if (self !== undefined) slots[0] = self;
  for (let index = 0; index < args.length; index++) slots[index + offset] = args[index];
  return enter(fn, slots);
}

/** The callee may keep `args` and change `kwargs`, so pass fresh ones. */
export function call(callee: Value, args: Value[] = [], kwargs?: Kwargs): Value {
  if (callee instanceof PyFunction) return callFunction(callee, undefined, args, kwargs);
  if (callee instanceof PyBuiltin) return callee.general(args, kwargs);
  if (callee instanceof PyMethod) return callWithSelf(callee.fn, callee.self, args, kwargs);
  if (callee instanceof PyType && callee.cls === typeType) return instantiate(callee, args, kwargs);
  const method = typeOf(callee).lookup("__call__");
  if (method === undefined) throw typeError(`'${typeName(callee)}' object is not callable`);
  return callMember(method, callee, args, kwargs);
}

export function callWithSelf(fn: Value, self: Value, args: readonly Value[], kwargs: Kwargs | undefined): Value {
  return fn instanceof PyFunction ? callFunction(fn, self, args, kwargs) : call(fn, [self, ...args], kwargs);
}

/** Calls `member`, which was looked up on the type of `self`, as a method of `self`. */
export function callMember(member: Value, self: Value, args: Value[] = [], kwargs?: Kwargs): Value {
  if (member instanceof PyFunction) return callFunction(member, self, args, kwargs);
  if (member instanceof PyBuiltin && member.selfType) {
    const count = args.length + 1;
    if (kwargs || member.selfType !== typeOf(self) || count < member.fewest || count > member.most) {
      return member.general([self, ...args], kwargs);
    }
    return count === 2 ? member.direct(self, args[0]) : member.direct(self, ...args);
  }
  return call(bindDescriptor(member, self, typeOf(self)), args, kwargs);
}

/** Calls a special method, which Python looks up on the type alone. Undefined if there is none. */
export function callSpecial(self: Value, name: string, ...args: Value[]): Value | undefined {
  const member = typeOf(self).lookup(name);
  return member === undefined ? undefined : callMember(member, self, args);
}

export const isCallable = (value: Value): boolean => typeOf(value).lookup("__call__") !== undefined;

export function allocate(type: PyType): PyInstance {
  const abstract = traitsOf(type).abstractMethods;
  if (abstract !== undefined && callSpecial(abstract, "__len__") !== 0) throw abstractClassError(type, abstract);
  return new PyInstance(type);
}

function abstractClassError(type: PyType, methods: Value): PyException {
  const names = String(callSpecial(", ", "join", methods))
    .split(", ")
    .sort();
  return typeError(
    `Can't instantiate abstract class ${type.name} with abstract method${names.length > 1 ? "s" : ""} ${names.join(", ")}`,
  );
}

const objectInit = (): Value | undefined => traitsOf(objectType).init;

export function checkInitResult(result: Value): void {
  if (result !== None) throw typeError(`__init__() should return None, not '${typeName(result)}'`);
}

export function instantiate(type: PyType, args: Value[], kwargs: Kwargs | undefined): Value {
  let instance: Value;
  if (type.factory) {
    instance = type.factory.general(args, kwargs);
    if (traitsOf(type).init === objectInit()) return instance;
  } else if (type === typeType && args.length === 1 && !kwargs) {
    return typeOf(args[0]);
  } else if (traitsOf(type).hasPlainNew) {
    instance = allocate(type);
    if ((args.length > 0 || kwargs) && traitsOf(type).init === objectInit())
      throw typeError(`${type.name}() takes no arguments`);
  } else {
    instance = call(
      bindDescriptor(type.lookup("__new__") ?? None, undefined, type),
      [type, ...args],
      kwargs && new Map(kwargs),
    );
    if (!isInstance(instance, type)) return instance;
  }
  checkInitResult(callMember(traitsOf(typeOf(instance)).init ?? None, instance, args, kwargs));
  return instance;
}
