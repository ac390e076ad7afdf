// Attributes and calls. Python functions are followed, ours as well as the protocol's.
import {
  allocate,
  bindArguments,
  call,
  getAttribute,
  inheritsFromObject,
  isDataDescriptor,
  type Kwargs,
  None,
  Property,
  PyFunction,
  PyInstance,
  PyList,
  PyMethod,
  PyModule,
  PyType,
  plainGetAttribute,
  setOwnAttribute,
  traitsOf,
  typeOf,
  typeType,
  type Value,
} from "../../../python/core/index.ts";
import { superType } from "../../../python/types/descriptors.ts";
import { ServiceMethod } from "../../pythonlab/service-method.ts";
import { Activation, type Course } from "./course.ts";
import { evaluate } from "./expressions.ts";
import { hasPlainLid } from "./lids.ts";
import { callNative } from "./natives.ts";
import { calculate } from "./operations.ts";
import { logFunctionOf } from "./output.ts";
import { executeBlock } from "./statements.ts";
import { ANYTHING, giveUp, holdsAny, Items, isData, isUnknown, partsOf, UNKNOWN } from "./values.ts";

const DEEPEST_CALL = 24;

/** The function inside a device's public method. */
export const serviceFunctionOf = (member: Value | undefined): PyFunction | undefined =>
  member instanceof ServiceMethod ? member.fn : undefined;

/** Undefined if there is no such attribute. */
export function attributeOf(course: Course, object: Value, name: string): Value | undefined {
  if (isUnknown(object)) return UNKNOWN;
  if (name.startsWith("__") && !/^__(name|class|init)__$/.test(name)) giveUp();
  const log = logFunctionOf(object, name);
  if (log) return log;
  if (object instanceof PyModule) return object.dict.get(name) ?? giveUp();
  if (!(object instanceof PyInstance)) {
    const isKnown =
      object instanceof PyList ||
      isData(object) ||
      partsOf(object) ||
      object instanceof PyType ||
      typeOf(object) === superType;
    return isKnown && !(object instanceof Items) ? getAttribute(object, name) : giveUp();
  }
  const { hasPlainGet, getattr } = traitsOf(object.cls);
  if (!hasPlainGet) giveUp();
  // Steps set it, and those are only rehearsed here.
  if (name === "lidded") return hasPlainLid(object) ? UNKNOWN : giveUp();
  const member = object.cls.lookup(name);
  if (member instanceof Property) return follow(course, member.getter, [object]);
  return (
    plainGetAttribute(object, name) ?? (getattr === undefined ? undefined : follow(course, getattr, [object, name]))
  );
}

export function setAttributeOf(course: Course, object: Value, name: string, value: Value): void {
  course.willChange(object);
  if (!(object instanceof PyInstance && object.cls.hasDict && traitsOf(object.cls).hasPlainSet)) giveUp();
  if (isDataDescriptor(object.cls.lookup(name) ?? None)) giveUp();
  setOwnAttribute(object, name, value);
}

function follow(course: Course, fn: Value, args: Value[], kwargs?: Kwargs): Value {
  if (!(fn instanceof PyFunction) || course.calls.length > DEEPEST_CALL) giveUp();
  const { scope, name, parameters, parameterNames } = fn.code;
  if (scope.isGenerator || scope.isAsync) giveUp();
  if ([...args, ...(kwargs?.values() ?? [])].some((value) => value instanceof Items)) giveUp();
  const slots = bindArguments(fn, args, kwargs);
  if (parameters?.keywordRest) course.made(slots[parameterNames.length - 1] ?? None);
  const [place, { node }, { reached }] = [new Activation(course, fn, slots, false), scope, course];
  course.calls.push(name);
  const jump =
    node.kind === "Lambda"
      ? { returned: evaluate(place, node.body) }
      : node.kind === "FunctionDef"
        ? executeBlock(place, node.body)
        : giveUp();
  course.calls.pop();
  course.reached = reached;
  return typeof jump === "object" ? jump.returned : None;
}

/** Makes sure that turning the value into text is harmless. */
export function show({ course, resumption }: Activation, value: Value): Value {
  holdsAny([value], (part) => {
    // What the run has evaluated already is shown on every course alike.
    if (isData(part) || (part === ANYTHING && resumption)) return false;
    if (!(part instanceof PyInstance && inheritsFromObject(part.cls, "__format__"))) giveUp();
    if (!inheritsFromObject(part.cls, "__str__")) follow(course, part.cls.lookup("__str__") ?? None, [part]);
    if (inheritsFromObject(part.cls, "__str__") || !inheritsFromObject(part.cls, "__repr__") || part !== value)
      follow(course, part.cls.lookup("__repr__") ?? None, [part]);
    return false;
  });
  return UNKNOWN;
}

function superOf(place: Activation): Value {
  const [self, type] = [place.peek(place.fn.code.parameterNames[0] ?? ""), place.peek("__class__")];
  return self instanceof PyInstance && type ? call(superType, [type, self]) : giveUp();
}

function instantiate(course: Course, type: PyType, args: Value[], kwargs: Kwargs): Value {
  const { hasPlainNew, init = None } = traitsOf(type);
  if (type.cls !== typeType || !hasPlainNew) giveUp();
  const instance = course.made(allocate(type));
  return follow(course, init, [instance, ...args], kwargs) === None ? instance : giveUp();
}

/** `isStale`: the run may have found another callee than we did, so only one that does nothing will do. */
export function invoke(place: Activation, callee: Value, args: Value[], kwargs: Kwargs, isStale = false): Value {
  const { course } = place;
  if (isStale && callee instanceof PyMethod && callee.self instanceof PyList) giveUp();
  if (callee instanceof PyMethod) return invoke(place, callee.fn, [callee.self, ...args], kwargs, isStale);
  // Whatever it is a method of, that holds only data and has been made since the decision.
  if (isUnknown(callee)) return calculate([callee, ...args, ...kwargs.values()], () => UNKNOWN);
  if (callee === superType && args.length === 0) return superOf(place);
  const service = serviceFunctionOf(callee);
  const isClass = callee instanceof PyType && !callee.isBuiltin;
  if (!(service || isClass || callee instanceof PyFunction || callee instanceof PyInstance))
    return callNative(place, callee, args, kwargs);
  if (isStale) giveUp();
  if (isClass) return instantiate(course, callee, args, kwargs);
  if (callee instanceof PyInstance)
    return follow(course, callee.cls.lookup("__call__") ?? None, [callee, ...args], kwargs);
  const { stepCount } = course;
  const result = follow(course, service ?? callee, args, kwargs);
  // A device's method that returns nothing gives the reading of its step, if it made one.
  if (!service || result !== None) return result;
  return course.stepCount > stepCount ? UNKNOWN : ANYTHING;
}
