// What the hot paths ask about a class, answered once for each version of it.
import { objectType, type PyType, type Value } from "./values.ts";

/** Whether `type` leaves a special method as `object` has it. */
export const inheritsFromObject = (type: PyType, name: string): boolean =>
  type.lookup(name) === objectType.members.get(name);

export class Traits {
  readonly version: number;
  readonly hasPlainGet: boolean;
  readonly hasPlainSet: boolean;

  readonly hasPlainNew: boolean;
  readonly isComparedByIdentity: boolean;
  readonly getattr: Value | undefined;
  readonly abstractMethods: Value | undefined;
  readonly init: Value | undefined;

  constructor(type: PyType) {
    this.version = type.version;
    this.hasPlainGet = inheritsFromObject(type, "__getattribute__");
    this.hasPlainSet = inheritsFromObject(type, "__setattr__");
    this.hasPlainNew = type.nativeBase === objectType && inheritsFromObject(type, "__new__");
    this.isComparedByIdentity = inheritsFromObject(type, "__eq__") && inheritsFromObject(type, "__hash__");
    this.getattr = type.lookup("__getattr__");
    this.abstractMethods = type.members.get("__abstractmethods__");
    this.init = type.lookup("__init__");
  }
}

export function traitsOf(type: PyType): Traits {
  if (type.traits === undefined || type.traits.version !== type.version) type.traits = new Traits(type);
  return type.traits;
}
