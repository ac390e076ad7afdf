// How Python values are held.
//
//   bool   boolean        str    string        float  PyFloat
//   int    number while it is a safe integer (never -0), bigint beyond
//
// The JavaScript class of a built-in value says its exact Python type. An instance of a Python
// subclass, such as `class Wells(list)`, is a PyInstance that holds the built-in value as its
// `payload`. So `value instanceof PyList` is always a safe fast path, and `unwrap` sees through the rest.
//
// `undefined` is never a value: it means "absent". This file imports no code, so it always loads first.
import type { PyDict } from "./dict.ts";
import type { PyBuiltin } from "./functions.ts";
import type { Traits } from "./traits.ts";

export type Int = number | bigint;
export type Value = boolean | Int | string | PyObject;
export type Kwargs = Map<string, Value>;

export class PyObject {
  /** Built-in classes keep this on their prototype (see `builtinType`), which keeps their objects small. */
  declare cls: PyType;
  /** Attributes, for types that allow them; made on first use. */
  declare dict?: PyDict;
  /** The subclass instance whose payload this is. */
  declare owner?: PyInstance;
  declare identity?: number;
}

/** Which attributes an instance has, and where in its `values`. Instances that were built alike share one. */
export class Shape {
  private successors: Map<string, Shape> | undefined;

  constructor(readonly indexes: ReadonlyMap<string, number>) {}

  extendedBy(name: string): Shape {
    this.successors ??= new Map();
    let shape = this.successors.get(name);
    if (!shape) {
      shape = new Shape(new Map(this.indexes).set(name, this.indexes.size));
      this.successors.set(name, shape);
    }
    return shape;
  }
}

const NO_INDEXES: ReadonlyMap<string, number> = new Map();
/** Marks an instance whose attributes have moved to its `dict`. */
export const DICT_SHAPE = new Shape(NO_INDEXES);

export class PyType extends PyObject {
  /** The class's own attributes. Call `changed` after altering them. */
  readonly members = new Map<string, Value>();
  mro: PyType[];
  readonly subclasses: PyType[] = [];
  qualifiedName: string;
  /** The built-in type that decides how instances are held. */
  nativeBase: PyType = this;
  isBuiltin = true;
  isFinal = false;
  /** Whether instances accept attributes of their own. */
  hasDict = false;
  /** Makes a value of exactly this built-in type. */
  factory: PyBuiltin | undefined = undefined;
  /** Rises whenever a lookup on this class may have a new answer. Inline caches compare it. */
  version = 0;
  traits: Traits | undefined = undefined;
  readonly emptyShape = new Shape(NO_INDEXES);
  private readonly lookups = new Map<string, Value | null>();

  constructor(
    public name: string,
    public bases: PyType[],
  ) {
    super();
    this.qualifiedName = name;
    this.mro = [this, ...(bases[0]?.mro ?? [])];
    for (const base of bases) base.subclasses.push(this);
  }

  lookup(name: string): Value | undefined {
    let found = this.lookups.get(name);
    if (found === undefined) {
      found = this.mro.find(({ members }) => members.has(name))?.members.get(name) ?? null;
      this.lookups.set(name, found);
    }
    return found ?? undefined;
  }

  changed(): void {
    this.version++;
    if (this.lookups.size > 0) this.lookups.clear();
    for (const subclass of this.subclasses) subclass.changed();
  }

  isSubclassOf(other: PyType): boolean {
    return this === other || this.mro.includes(other);
  }
}

export const objectType = new PyType("object", []);

interface TypeOptions {
  base?: PyType;
  /** Python code may derive from it. */
  subclassable?: boolean;
  hasDict?: boolean;
}

/** Declares a built-in type, named `name` or `module.name`, whose values are objects of `holder`. */
export function builtinType(dottedName: string, holder?: { prototype: PyObject }, options: TypeOptions = {}): PyType {
  const dot = dottedName.lastIndexOf(".");
  const type = new PyType(dottedName.slice(dot + 1), [options.base ?? objectType]);
  if (dot > 0) type.members.set("__module__", dottedName.slice(0, dot));
  type.isFinal = !options.subclassable;
  type.hasDict = options.hasDict ?? false;
  if (holder) holder.prototype.cls = type;
  return type;
}

/** An object of a class that was written in Python. */
export class PyInstance extends PyObject {
  shape: Shape;
  values: Value[] = [];
  declare payload?: Value;
  /** The values of `__slots__`, by their descriptors. */
  declare slotValues?: Map<PyObject, Value>;

  constructor(cls: PyType) {
    super();
    this.cls = cls;
    this.shape = cls.emptyShape;
  }
}

export class PyFloat extends PyObject {
  constructor(readonly value: number) {
    super();
  }
}

export class PyTuple extends PyObject {
  constructor(readonly items: readonly Value[]) {
    super();
  }
}

export class PyList extends PyObject {
  constructor(public items: Value[]) {
    super();
  }

  append(item: Value): void {
    this.items.push(item);
  }
}

export class PyBytes extends PyObject {
  /** One character a byte, so that bytes can share the algorithms of str. */
  constructor(readonly latin1: string) {
    super();
  }
}

export class PySlice extends PyObject {
  constructor(
    readonly start: Value,
    readonly stop: Value,
    readonly step: Value,
  ) {
    super();
  }
}

/** A variable that closures share, or a global that compiled code points at. */
export class Cell extends PyObject {
  constructor(public value: Value | undefined) {
    super();
  }
}

export abstract class PyIterator extends PyObject {
  /** The next item, or undefined at the end. */
  abstract next(): Value | undefined;
}

/** Stands for a value that is not known yet, and that may turn out to be None, True or False. */
export abstract class StandIn extends PyObject {
  abstract relateTo(operator: "is" | "is not", singleton: Value): Value;
}

/** A built-in descriptor. One that has `set` takes priority over an instance's own attribute. */
export abstract class Descriptor extends PyObject {
  abstract get(instance: Value | undefined, type: PyType): Value;
  /** An undefined value deletes. */
  set?(instance: Value, value: Value | undefined): void;
}

class Singleton extends PyObject {
  constructor(typeName: string) {
    super();
    this.cls = builtinType(typeName);
  }
}

export const typeType = builtinType("type", PyType, { subclassable: true });
export const intType = builtinType("int", undefined, { subclassable: true });
export const boolType = builtinType("bool", undefined, { base: intType });
export const strType = builtinType("str", undefined, { subclassable: true });
export const floatType = builtinType("float", PyFloat, { subclassable: true });
export const tupleType = builtinType("tuple", PyTuple, { subclassable: true });
export const listType = builtinType("list", PyList, { subclassable: true });
export const bytesType = builtinType("bytes", PyBytes, { subclassable: true });
export const sliceType = builtinType("slice", PySlice);
export const cellType = builtinType("cell", Cell);

export const None: Value = new Singleton("NoneType");
export const NotImplemented: Value = new Singleton("NotImplementedType");
export const Ellipsis: Value = new Singleton("ellipsis");
export const EMPTY_TUPLE = new PyTuple([]);

export function typeOf(value: Value): PyType {
  if (typeof value === "object") return value.cls;
  if (typeof value === "string") return strType;
  return typeof value === "boolean" ? boolType : intType;
}

export const typeName = (value: Value): string => typeOf(value).name;

/** By inheritance alone; the builtin `isinstance` also asks metaclasses. */
export const isInstance = (value: Value, type: PyType): boolean => typeOf(value).isSubclassOf(type);

/** The built-in value inside an instance of a subclass of a built-in type; any other value as it is. */
export const unwrap = (value: Value): Value => (value instanceof PyInstance ? (value.payload ?? value) : value);

/** The reverse of `unwrap`: `payload` as a value of `type`, which is its own type or a subclass. */
export function wrap(type: PyType, payload: Value): Value {
  if (type.isBuiltin) return payload;
  const instance = new PyInstance(type);
  instance.payload = payload;
  if (typeof payload === "object") payload.owner = instance;
  return instance;
}

let lastIdentity = 0;

/** Numbered in order of first use, never by address, so that two runs agree. */
export function identityOf(object: PyObject): number {
  object.identity ??= ++lastIdentity;
  return object.identity;
}

/**
 * For fast paths: a small int's or a float's value, else NaN. A real NaN then takes the general path too, which is as
 * right. Subtracting 0 tells V8 that every outcome is a number; without that it would box each float that is read here.
 */
export const plainNumber = (value: Value): number =>
  typeof value === "number" ? value - 0 : value instanceof PyFloat ? value.value : Number.NaN;
