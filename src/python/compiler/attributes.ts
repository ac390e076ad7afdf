// Inline caches. Each `.name` in the source remembers the shape that it saw last and what it found there.
import type { Attribute } from "../../syntax/ast.ts";
import {
  type Cell,
  DICT_SHAPE,
  type Frame,
  getAttribute,
  inheritsFromObject,
  isDataDescriptor,
  PyBuiltin,
  PyFunction,
  PyInstance,
  PyModule,
  type PyType,
  type Shape,
  setAttribute,
  typeOf,
  type Value,
} from "../core/index.ts";
import type { Compiler, Evaluate } from "./compiler.ts";

/** Whether an instance's own values are all that matters for `name`, as long as its class does not change. */
function isPlain(object: Value, name: string, hook: "__getattribute__" | "__setattr__"): object is PyInstance {
  if (!(object instanceof PyInstance) || object.shape === DICT_SHAPE || !inheritsFromObject(object.cls, hook))
    return false;
  const member = object.cls.lookup(name);
  return member === undefined || !isDataDescriptor(member);
}

export class AttributeSite {
  private readonly name: string;
  private shape: Shape | undefined = undefined;
  private version = 0;
  private index = 0;
  /** After a store that added the attribute. */
  private nextShape: Shape | undefined = undefined;
  private module: PyModule | undefined = undefined;
  private cell: Cell | undefined = undefined;
  private type: PyType | undefined = undefined;
  private method: PyFunction | PyBuiltin | undefined = undefined;

  /** A site serves one purpose: `load`, `store`, or `findMethod`. */
  constructor(
    compiler: Compiler,
    private readonly node: Attribute,
  ) {
    this.name = compiler.scope.mangle(node.name.id);
  }

  load(frame: Frame, object: Value): Value {
    if (object instanceof PyInstance && object.shape === this.shape && object.cls.version === this.version)
      return object.values[this.index];
    return (object === this.module ? this.cell?.value : undefined) ?? this.loadSlowly(frame, object);
  }

  store(frame: Frame, object: Value, value: Value): void {
    if (object instanceof PyInstance && object.shape === this.shape && object.cls.version === this.version) {
      object.values[this.index] = value;
      if (this.nextShape) object.shape = this.nextShape;
    } else this.storeSlowly(frame, object, value);
  }

  /** The function to call with `object` as its first argument, where that is what `object.name(...)` means. */
  findMethod(object: Value): PyFunction | PyBuiltin | undefined {
    const isCached =
      object instanceof PyInstance
        ? object.shape === this.shape && object.cls.version === this.version
        : typeOf(object) === this.type;
    return isCached ? this.method : this.findMethodSlowly(object);
  }

  private loadSlowly(frame: Frame, object: Value): Value {
    const { name } = this;
    if (isPlain(object, name, "__getattribute__")) {
      const index = object.shape.indexes.get(name);
      if (index !== undefined) {
        this.remember(object.shape, object.cls, index);
        return object.values[index];
      }
    } else if (object instanceof PyModule && object.cls.lookup(name) === undefined) {
      this.module = object;
      this.cell = object.dict.cellFor(name);
    }
    frame.at = this.node.name;
    return getAttribute(object, name);
  }

  private storeSlowly(frame: Frame, object: Value, value: Value): void {
    const before = isPlain(object, this.name, "__setattr__") ? object.shape : undefined;
    frame.at = this.node.name;
    setAttribute(object, this.name, value);
    if (!before || !(object instanceof PyInstance)) return;
    const index = object.shape.indexes.get(this.name);
    if (index === undefined) return;
    this.remember(before, object.cls, index);
    this.nextShape = object.shape === before ? undefined : object.shape;
  }

  private findMethodSlowly(object: Value): PyFunction | PyBuiltin | undefined {
    const type = typeOf(object);
    const member = type.lookup(this.name);
    this.shape = this.type = this.method = undefined;
    if (object instanceof PyInstance) {
      if (!isPlain(object, this.name, "__getattribute__")) return undefined;
      this.remember(object.shape, type, 0);
      if (member instanceof PyFunction && !object.shape.indexes.has(this.name)) this.method = member;
    } else if (type.isBuiltin) {
      this.type = type;
      const isSimple = !type.hasDict && inheritsFromObject(type, "__getattribute__");
      if (isSimple && member instanceof PyBuiltin && member.selfType === type) this.method = member;
    }
    return this.method;
  }

  private remember(shape: Shape, type: PyType, index: number): void {
    this.shape = shape;
    this.version = type.version;
    this.index = index;
  }
}

export function compileAttribute(compiler: Compiler, node: Attribute): Evaluate {
  const object = compiler.expression(node.object);
  const site = new AttributeSite(compiler, node);
  return (frame) => site.load(frame, object(frame));
}
