import { bindDescriptor } from "./attributes.ts";
import { call, callWithSelf } from "./call.ts";
import { pyError, typeError } from "./errors.ts";
import { PyMethod } from "./functions.ts";
import { builtinType, Descriptor, isInstance, None, PyInstance, type PyType, typeName, type Value } from "./values.ts";

const NO_ARGUMENTS: readonly Value[] = [];

export class Property extends Descriptor {
  getter: Value = None;
  setter: Value = None;
  deleter: Value = None;
  doc: Value = None;
  name = "";

  get(instance: Value | undefined): Value {
    if (instance === undefined) return this.owner ?? this;
    return callWithSelf(this.accessor(this.getter, "getter", instance), instance, NO_ARGUMENTS, undefined);
  }

  override set(instance: Value, value: Value | undefined): void {
    if (value === undefined) call(this.accessor(this.deleter, "deleter", instance), [instance]);
    else call(this.accessor(this.setter, "setter", instance), [instance, value]);
  }

  private accessor(accessor: Value, role: string, instance: Value): Value {
    if (accessor !== None) return accessor;
    throw pyError(
      "AttributeError",
      `property${this.name && ` '${this.name}'`} of '${typeName(instance)}' object has no ${role}`,
    );
  }
}

export class StaticMethod extends Descriptor {
  constructor(public fn: Value) {
    super();
  }

  get(): Value {
    return this.fn;
  }
}

export class ClassMethod extends Descriptor {
  constructor(public fn: Value) {
    super();
  }

  get(_instance: Value | undefined, type: PyType): Value {
    return this.fn instanceof Property ? bindDescriptor(this.fn, type, type) : new PyMethod(this.fn, type);
  }
}

/** An attribute of a built-in type that TypeScript code computes. */
export class NativeProperty extends Descriptor {
  constructor(
    readonly name: string,
    private readonly read: (instance: Value) => Value,
    private readonly write: ((instance: Value, value: Value | undefined) => void) | undefined,
  ) {
    super();
  }

  get(instance: Value | undefined): Value {
    return instance === undefined ? this : this.read(instance);
  }

  override set(instance: Value, value: Value | undefined): void {
    if (!this.write)
      throw pyError("AttributeError", `attribute '${this.name}' of '${typeName(instance)}' objects is not writable`);
    this.write(instance, value);
  }
}

/** One name of `__slots__`. */
export class SlotMember extends Descriptor {
  constructor(
    readonly name: string,
    private readonly holder: PyType,
  ) {
    super();
  }

  get(instance: Value | undefined): Value {
    if (instance === undefined) return this;
    const value = this.valuesOf(instance).get(this);
    if (value === undefined)
      throw pyError("AttributeError", `'${typeName(instance)}' object has no attribute '${this.name}'`);
    return value;
  }

  override set(instance: Value, value: Value | undefined): void {
    if (value !== undefined) this.valuesOf(instance).set(this, value);
    else if (!this.valuesOf(instance).delete(this)) throw pyError("AttributeError", this.name);
  }

  private valuesOf(instance: Value): NonNullable<PyInstance["slotValues"]> {
    if (!(instance instanceof PyInstance && isInstance(instance, this.holder))) {
      throw typeError(
        `descriptor '${this.name}' for '${this.holder.name}' objects doesn't apply to a '${typeName(instance)}' object`,
      );
    }
    instance.slotValues ??= new Map();
    return instance.slotValues;
  }
}

export const propertyType = builtinType("property", Property, { subclassable: true });
export const staticMethodType = builtinType("staticmethod", StaticMethod, { subclassable: true, hasDict: true });
export const classMethodType = builtinType("classmethod", ClassMethod, { subclassable: true, hasDict: true });
export const nativePropertyType = builtinType("getset_descriptor", NativeProperty);
export const slotMemberType = builtinType("member_descriptor", SlotMember);
