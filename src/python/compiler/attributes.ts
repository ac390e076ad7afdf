// Inline caches. Each `.name` in the source remembers the shape that it saw last and what it found there.
import type { Attribute } from "../../syntax/ast.ts";
import {
  type Cell,
  Descriptor,
  DICT_SHAPE,
  type Frame,
  getAttribute,
  inheritedMember,
  isDataDescriptor,
  PyBuiltin,
  PyFunction,
  PyInstance,
  PyModule,
  PyType,
  type Shape,
  setAttribute,
  traitsOf,
  typeOf,
  type Value,
} from "../core/index.ts";
import { superType } from "../types/descriptors.ts";
import type { Compiler, Evaluate } from "./compiler.ts";
import { compileOperand } from "./operand.ts";
import { compileCell } from "./variables.ts";

/** Whether an instance's own values are all that matters for `name`, as long as its class does not change. */
function isPlain(object: Value, name: string, trait: "hasPlainGet" | "hasPlainSet"): object is PyInstance {
  if (!(object instanceof PyInstance) || object.shape === DICT_SHAPE || !traitsOf(object.cls)[trait]) return false;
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
  /** A property or a slot. */
  private property: Descriptor | undefined = undefined;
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
    return this.loadIndirectly(frame, object);
  }

  private loadIndirectly(frame: Frame, object: Value): Value {
    const { property } = this;
    if (
      property !== undefined &&
      object instanceof PyInstance &&
      object.cls === this.type &&
      object.cls.version === this.version
    ) {
      frame.at = this.node.name;
      return property.get(object, object.cls);
    }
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
    this.property = undefined;
    if (isPlain(object, name, "hasPlainGet")) {
      const index = object.shape.indexes.get(name);
      if (index !== undefined) {
        this.remember(object.shape, object.cls, index);
        return object.values[index];
      }
    } else if (object instanceof PyInstance) {
      const [member, { hasPlainGet, getattr }] = [object.cls.lookup(name), traitsOf(object.cls)];
      if (member instanceof Descriptor && member.set && hasPlainGet && getattr === undefined) {
        [this.shape, this.type, this.version, this.property] = [undefined, object.cls, object.cls.version, member];
      }
    } else if (object instanceof PyModule && object.cls.lookup(name) === undefined) {
      this.module = object;
      this.cell = object.dict.cellFor(name);
    }
    frame.at = this.node.name;
    return getAttribute(object, name);
  }

  private storeSlowly(frame: Frame, object: Value, value: Value): void {
    const before = isPlain(object, this.name, "hasPlainSet") ? object.shape : undefined;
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
      if (!isPlain(object, this.name, "hasPlainGet")) return undefined;
      this.remember(object.shape, type, 0);
      if (member instanceof PyFunction && !object.shape.indexes.has(this.name)) this.method = member;
    } else if (type.isBuiltin) {
      this.type = type;
      const isSimple = !type.hasDict && traitsOf(type).hasPlainGet;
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

/** `super().name(...)` in a method, which can skip making the `super` object. */
export class SuperSite {
  private type: PyType | undefined = undefined;
  private version = 0;
  private start: Value | undefined = undefined;
  private method: PyFunction | undefined = undefined;

  private constructor(
    private readonly name: string,
    private readonly superClass: Evaluate,
    private readonly classCell: (frame: Frame) => Cell,
  ) {}

  static at(compiler: Compiler, { object, name }: Attribute): SuperSite | undefined {
    const { scope } = compiler;
    if (
      object.kind !== "Call" ||
      object.args.length + object.keywords.length > 0 ||
      object.callee.kind !== "Name" ||
      object.callee.id !== "super"
    )
      return undefined;
    const [self] = scope.node.kind === "FunctionDef" ? scope.node.parameters.positional : [];
    const ownClass = scope.resolve("__class__");
    if (!self || !ownClass?.isCaptured) return undefined;
    return new SuperSite(scope.mangle(name.id), compiler.expression(object.callee), compileCell(compiler, ownClass));
  }

  /** The function to call with the frame's first argument, where that is what the call means. */
  findMethod(frame: Frame): PyFunction | undefined {
    const self = frame.slots[0];
    if (!(self instanceof PyInstance) || this.superClass(frame) !== superType) return undefined;
    const [type, start] = [self.cls, this.classCell(frame).value];
    if (type !== this.type || type.version !== this.version || start !== this.start) {
      const member =
        start instanceof PyType && type.isSubclassOf(start) ? inheritedMember(type, start, this.name) : undefined;
      [this.type, this.version, this.start, this.method] = [
        type,
        type.version,
        start,
        member instanceof PyFunction ? member : undefined,
      ];
    }
    return this.method;
  }
}

export function compileAttribute(compiler: Compiler, node: Attribute): Evaluate {
  const object = compileOperand(compiler, node.object);
  const site = new AttributeSite(compiler, node);
  return (frame) => site.load(frame, object.read(frame));
}
