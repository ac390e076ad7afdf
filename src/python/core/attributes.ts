// Attribute lookup. Names are only ever keys of a Map, so none can reach a JavaScript property.
import { didYouMean } from "../../common/nearest-name.ts";
import { call, callMember, callSpecial } from "./call.ts";
import { PyDict } from "./dict.ts";
import { isError, type PyException, pyError, typeError, unlessRaised, withHint } from "./errors.ts";
import { PyBuiltin, PyFunction, PyMethod } from "./functions.ts";
import { PyModule } from "./module.ts";
import { traitsOf } from "./traits.ts";
import {
  Descriptor,
  DICT_SHAPE,
  type Kwargs,
  None,
  PyInstance,
  type PyObject,
  PyType,
  typeName,
  typeOf,
  typeType,
  type Value,
} from "./values.ts";

const MOST_ATTRIBUTES_IN_A_SHAPE = 64;

/** What a class's `member` gives when it is read through `instance`, or through the class alone. */
export function bindDescriptor(member: Value, instance: Value | undefined, type: PyType): Value {
  if (typeof member !== "object") return member;
  if (member instanceof PyFunction) return instance === undefined ? member : new PyMethod(member, instance);
  if (member instanceof PyBuiltin)
    return instance === undefined || !member.selfType ? member : new PyMethod(member, instance);
  if (member instanceof Descriptor) return member.get(instance, type);
  return callSpecial(member, "__get__", instance ?? None, type) ?? member;
}

export function isDataDescriptor(member: Value): boolean {
  if (member instanceof Descriptor) return member.set !== undefined;
  return (
    member instanceof PyInstance && (member.cls.lookup("__set__") ?? member.cls.lookup("__delete__")) !== undefined
  );
}

const overridesInstance = (member: Value | undefined): member is Value =>
  member !== undefined && isDataDescriptor(member) && typeOf(member).lookup("__get__") !== undefined;

/** The object's `__dict__`. Asking for it moves an instance's attributes there for good. */
export function dictOf(object: PyObject): PyDict {
  object.dict ??= new PyDict();
  if (object instanceof PyInstance && object.shape !== DICT_SHAPE) {
    for (const [name, index] of object.shape.indexes) object.dict.set(name, object.values[index]);
    object.shape = DICT_SHAPE;
    object.values = [];
  }
  return object.dict;
}

export function ownAttribute(object: Value, name: string): Value | undefined {
  if (typeof object !== "object") return undefined;
  if (!(object instanceof PyInstance) || object.shape === DICT_SHAPE) return object.dict?.get(name);
  const index = object.shape.indexes.get(name);
  return index === undefined ? undefined : object.values[index];
}

export function setOwnAttribute(object: PyObject, name: string, value: Value): void {
  if (
    !(object instanceof PyInstance) ||
    object.shape === DICT_SHAPE ||
    object.values.length >= MOST_ATTRIBUTES_IN_A_SHAPE
  ) {
    dictOf(object).set(name, value);
    return;
  }
  const index = object.shape.indexes.get(name);
  if (index === undefined) object.shape = object.shape.extendedBy(name);
  object.values[index ?? object.values.length] = value;
}

/** `object.__getattribute__`, except that a missing attribute is undefined. */
export function plainGetAttribute(object: Value, name: string): Value | undefined {
  const type = typeOf(object);
  const member = type.lookup(name);
  if (overridesInstance(member)) return bindDescriptor(member, object, type);
  return ownAttribute(object, name) ?? (member === undefined ? undefined : bindDescriptor(member, object, type));
}

/** `type.__getattribute__`, likewise. */
export function classGetAttribute(type: PyType, name: string): Value | undefined {
  const ofMetaclass = type.cls.lookup(name);
  if (overridesInstance(ofMetaclass)) return bindDescriptor(ofMetaclass, type, type.cls);
  const member = type.lookup(name);
  if (member !== undefined) return bindDescriptor(member, undefined, type);
  return ofMetaclass === undefined ? undefined : bindDescriptor(ofMetaclass, type, type.cls);
}

export function attributeNames(object: Value): string[] {
  const own = object instanceof PyInstance ? [...object.shape.indexes.keys()] : [];
  const inDict = typeof object === "object" ? [...(object.dict?.map.keys() ?? [])] : [];
  const inherited = (object instanceof PyType ? object : typeOf(object)).mro.flatMap(({ members }) => [
    ...members.keys(),
  ]);
  return [...new Set([...own, ...inDict.filter((key) => typeof key === "string"), ...inherited])];
}

export function noAttributeError(object: Value, name: string): PyException {
  let subject = `'${typeName(object)}' object`;
  if (object instanceof PyType) subject = `type object '${object.name}'`;
  if (object instanceof PyModule) subject = `module '${object.name}'`;
  const candidates = (): string[] =>
    attributeNames(object).filter((known) => name.startsWith("_") || !known.startsWith("_"));
  return withHint(pyError("AttributeError", `${subject} has no attribute '${name}'`), () =>
    didYouMean(name, candidates()),
  );
}

function firstLookup(object: Value, type: PyType, name: string): Value | undefined {
  if (traitsOf(type).hasPlainGet) return plainGetAttribute(object, name);
  const isPlainClass =
    object instanceof PyType && type.lookup("__getattribute__") === typeType.members.get("__getattribute__");
  return isPlainClass ? classGetAttribute(object, name) : callSpecial(object, "__getattribute__", name);
}

function lookUp(object: Value, name: string): Value | undefined {
  const type = typeOf(object);
  const fallback = traitsOf(type).getattr;
  if (fallback === undefined) return firstLookup(object, type, name);
  try {
    const found = firstLookup(object, type, name);
    if (found !== undefined) return found;
  } catch (error) {
    if (!isError(error, "AttributeError")) throw error;
  }
  return callMember(fallback, object, [name]);
}

export function getAttribute(object: Value, name: string): Value {
  const found = lookUp(object, name);
  if (found === undefined) throw noAttributeError(object, name);
  return found;
}

/** Undefined where `getAttribute` would raise AttributeError. */
export const findAttribute = (object: Value, name: string): Value | undefined =>
  unlessRaised("AttributeError", () => lookUp(object, name));

export const callMethod = (object: Value, name: string, args: Value[] = [], kwargs?: Kwargs): Value =>
  call(getAttribute(object, name), args, kwargs);

/** Whether a descriptor on the object's type took the assignment. */
function setThroughDescriptor(object: Value, name: string, value: Value | undefined): boolean {
  const member = typeOf(object).lookup(name);
  if (member === undefined || !isDataDescriptor(member)) return false;
  if (member instanceof Descriptor) member.set?.(object, value);
  else {
    const done =
      value === undefined ? callSpecial(member, "__delete__", object) : callSpecial(member, "__set__", object, value);
    if (done === undefined) throw pyError("AttributeError", value === undefined ? "__delete__" : "__set__");
  }
  return true;
}

/** `object.__setattr__`; an undefined value deletes. */
export function plainSetAttribute(object: Value, name: string, value: Value | undefined): void {
  if (setThroughDescriptor(object, name, value)) return;
  const type = typeOf(object);
  if (typeof object !== "object" || !type.hasDict) {
    if (type.lookup(name) === undefined) throw noAttributeError(object, name);
    throw pyError("AttributeError", `'${type.name}' object attribute '${name}' is read-only`);
  }
  if (value !== undefined) setOwnAttribute(object, name, value);
  else if (dictOf(object).delete(name) === undefined) throw noAttributeError(object, name);
}

/** `type.__setattr__`, likewise. */
export function classSetAttribute(type: PyType, name: string, value: Value | undefined): void {
  if (type.isBuiltin) throw typeError(`cannot set '${name}' attribute of immutable type '${type.name}'`);
  if (setThroughDescriptor(type, name, value)) return;
  if (value !== undefined) type.members.set(name, value);
  else if (!type.members.delete(name)) throw noAttributeError(type, name);
  type.changed();
}

export function setAttribute(object: Value, name: string, value: Value): void {
  if (traitsOf(typeOf(object)).hasPlainSet) plainSetAttribute(object, name, value);
  else callSpecial(object, "__setattr__", name, value);
}

export function deleteAttribute(object: Value, name: string): void {
  callSpecial(object, "__delattr__", name);
}
