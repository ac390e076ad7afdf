// Making classes: the metaclass, the method resolution order, and the hooks that Python calls on the way.
import { bindDescriptor, dictOf, findAttribute } from "./attributes.ts";
import { call, callMember, callSpecial } from "./call.ts";
import { asStr, isTrue } from "./convert.ts";
import { ClassMethod, NativeProperty, SlotMember, StaticMethod } from "./descriptors.ts";
import { PyDict } from "./dict.ts";
import { typeError, valueError } from "./errors.ts";
import { PyFunction } from "./functions.ts";
import { itemsOf } from "./iteration.ts";
import { nested } from "./nesting.ts";
import { thread } from "./thread.ts";
import {
  Cell,
  DICT_SHAPE,
  type Kwargs,
  None,
  objectType,
  PyInstance,
  type PyObject,
  PyTuple,
  PyType,
  typeName,
  typeOf,
  typeType,
  unwrap,
  type Value,
} from "./values.ts";

/** C3 linearisation. */
export function resolutionOrder(type: PyType): PyType[] {
  const repeated = type.bases.find((base, index) => type.bases.indexOf(base) !== index);
  if (repeated) throw typeError(`duplicate base class ${repeated.name}`);
  const order = [type];
  let lines = [...type.bases.map(({ mro }) => mro), type.bases].filter((line) => line.length > 0);
  while (lines.length > 0) {
    const heads = lines.map(([head]) => head);
    const next = heads.find((head) => lines.every((line) => line.indexOf(head) <= 0));
    if (!next) {
      throw typeError(
        `Cannot create a consistent method resolution order (MRO) for bases ${[...new Set(heads)].map(({ name }) => name).join(", ")}`,
      );
    }
    order.push(next);
    lines = lines.map((line) => (line[0] === next ? line.slice(1) : line)).filter((line) => line.length > 0);
  }
  return order;
}

export function mostDerivedMetaclass(metaclass: PyType, bases: readonly Value[]): PyType {
  let winner = metaclass;
  for (const candidate of bases.map(typeOf)) {
    if (candidate.isSubclassOf(winner)) winner = candidate;
    else if (!winner.isSubclassOf(candidate)) {
      throw typeError(
        "metaclass conflict: the metaclass of a derived class must be a (non-strict) subclass of the metaclasses of all its bases",
      );
    }
  }
  return winner;
}

function commonNativeBase(bases: readonly PyType[]): PyType {
  let winner = objectType;
  for (const base of bases) {
    if (base.isFinal) throw typeError(`type '${base.name}' is not an acceptable base type`);
    if (base.nativeBase.isSubclassOf(winner)) winner = base.nativeBase;
    else if (!winner.isSubclassOf(base.nativeBase)) throw typeError("multiple bases have instance lay-out conflict");
  }
  return winner;
}

export const instanceDict = new NativeProperty(
  "__dict__",
  (instance) => dictOf(checkHasDict(instance)),
  (instance, value = new PyDict()) => {
    const [object, dict] = [checkHasDict(instance), unwrap(value)];
    if (!(dict instanceof PyDict)) throw typeError(`__dict__ must be set to a dictionary, not a '${typeName(value)}'`);
    object.dict = dict;
    if (object instanceof PyInstance) object.shape = DICT_SHAPE;
  },
);

function checkHasDict(instance: Value): PyObject {
  if (typeof instance !== "object" || !instance.cls.hasDict)
    throw typeError(`'${typeName(instance)}' object has no __dict__`);
  return instance;
}

function addStorage(type: PyType): void {
  const declared = type.members.get("__slots__");
  const listed =
    declared === undefined ? ["__dict__"] : typeof unwrap(declared) === "string" ? [declared] : itemsOf(declared);
  type.hasDict = type.bases.some(({ hasDict }) => hasDict);
  for (const slot of listed.map((name) => asStr(name, "__slots__ items"))) {
    if (!/^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(slot)) throw typeError("__slots__ must be identifiers");
    if (slot === "__dict__") {
      if (type.hasDict || type.nativeBase === typeType) continue;
      type.hasDict = true;
      if (!type.members.has(slot)) type.members.set(slot, instanceDict);
    } else if (slot !== "__weakref__") {
      const name = slot.startsWith("__") && !slot.endsWith("__") ? `_${type.name.replace(/^_+/, "")}${slot}` : slot;
      if (type.members.has(name)) throw valueError(`'${slot}' in __slots__ conflicts with class variable`);
      type.members.set(name, new SlotMember(name, type));
    }
  }
}

const IMPLICIT_WRAPPERS = { __new__: StaticMethod, __init_subclass__: ClassMethod, __class_getitem__: ClassMethod };

function takeMembers(type: PyType, namespace: PyDict): void {
  const { members } = type;
  for (const [key, value] of namespace.map) {
    const name = unwrap(key);
    if (name === "__qualname__") type.qualifiedName = asStr(value, "type __qualname__");
    else if (name === "__classcell__" && value instanceof Cell) value.value = type;
    else if (typeof name === "string") members.set(name, value);
  }
  for (const [name, Wrapper] of Object.entries(IMPLICIT_WRAPPERS)) {
    const member = members.get(name);
    if (member instanceof PyFunction) members.set(name, new Wrapper(member));
  }
  if (!members.has("__module__"))
    members.set("__module__", thread.frame?.fn.code.unit.globals.get("__name__") ?? "builtins");
  addStorage(type);
  if (!members.has("__doc__")) members.set("__doc__", None);
  if (members.has("__eq__") && !members.has("__hash__")) members.set("__hash__", None);
}

/** `name` as the classes after `start` in the order of `type` define it: what `super()` finds. */
export function inheritedMember(type: PyType, start: PyType, name: string): Value | undefined {
  for (let index = type.mro.indexOf(start) + 1; index < type.mro.length; index++) {
    const member = type.mro[index].members.get(name);
    if (member !== undefined) return member;
  }
  return undefined;
}

/** `type.__new__`. */
export function createClass(
  metaclass: PyType,
  name: string,
  listed: readonly Value[],
  namespace: PyDict,
  kwargs?: Kwargs,
): PyType {
  if (!listed.every((base) => base instanceof PyType)) throw typeError("bases must be types");
  const bases = listed.length > 0 ? [...listed] : [objectType];
  const [winner, nativeBase] = [mostDerivedMetaclass(metaclass, bases), commonNativeBase(bases)];
  const type = Object.assign(new PyType(name, []), { bases, cls: winner, nativeBase, isBuiltin: false });
  type.mro = resolutionOrder(type);
  takeMembers(type, namespace);
  if (winner.lookup("mro") !== typeType.lookup("mro")) {
    const order = itemsOf(callSpecial(type, "mro") ?? None);
    if (!order.every((base) => base instanceof PyType)) throw typeError("mro() returned a non-class");
    if (!order.every((base) => nativeBase.isSubclassOf(base.nativeBase)))
      throw typeError("mro() returned base with unsuitable layout");
    type.mro = order;
    type.changed();
  }
  for (const base of bases) base.subclasses.push(type);
  for (const [key, member] of [...type.members]) callSpecial(member, "__set_name__", type, key);
  call(bindDescriptor(inheritedMember(type, type, "__init_subclass__") ?? None, undefined, type), [], kwargs);
  return type;
}

function askClass(hook: string, subject: Value, classes: Value, plainAnswer: (type: PyType) => boolean): boolean {
  if (classes instanceof PyType && classes.cls === typeType) return plainAnswer(classes);
  const inner = unwrap(classes);
  if (inner instanceof PyTuple)
    return nested(() => inner.items.some((item) => askClass(hook, subject, item, plainAnswer)));
  const check = typeOf(classes).lookup(hook);
  if (check !== undefined) return isTrue(callMember(check, classes, [subject]));
  throw typeError(
    `${hook === "__instancecheck__" ? "isinstance" : "issubclass"}() arg 2 must be a type, a tuple of types, or a union`,
  );
}

/** `type.__instancecheck__`: an object may also claim a class through `__class__`. */
export function claimsClass(value: Value, type: PyType): boolean {
  if (typeOf(value).isSubclassOf(type)) return true;
  const claimed = value instanceof PyInstance ? findAttribute(value, "__class__") : undefined;
  return claimed instanceof PyType && claimed.isSubclassOf(type);
}

/** `type.__subclasscheck__`. */
export function derivesFrom(subclass: Value, type: PyType): boolean {
  if (!(subclass instanceof PyType)) throw typeError("issubclass() arg 1 must be a class");
  return subclass.isSubclassOf(type);
}

/** The builtin `isinstance`. */
export const checkInstance = (value: Value, classes: Value): boolean =>
  typeOf(value) === classes ||
  (classes instanceof PyType && classes.cls === typeType && typeOf(value).isSubclassOf(classes)) ||
  askClass("__instancecheck__", value, classes, (type) => claimsClass(value, type));

/** The builtin `issubclass`. */
export const checkSubclass = (subclass: Value, classes: Value): boolean =>
  askClass("__subclasscheck__", subclass, classes, (type) => derivesFrom(subclass, type));
