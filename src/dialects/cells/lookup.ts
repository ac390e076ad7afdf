// Finding what a name means without running any of the protocol's code, which could make a step.
import {
  bindDescriptor,
  builtinsModule,
  ownAttribute,
  Property,
  type PyDict,
  PyInstance,
  PyType,
  typeOf,
  unlessRaised,
  type Value,
} from "../../python/core/index.ts";
import { importer } from "../../python/imports/importer.ts";

function peekAttribute(object: Value, name: string): Value | undefined {
  const own = object instanceof PyType ? undefined : ownAttribute(object, name);
  if (own !== undefined) return own;
  const [instance, type] = object instanceof PyType ? [undefined, object] : [object, typeOf(object)];
  const member = type.lookup(name);
  if (member === undefined || member instanceof Property || member instanceof PyInstance) return member;
  return unlessRaised("AttributeError", () => bindDescriptor(member, instance, type));
}

/** A property stands for itself, and has no attributes. */
export function peek(globals: PyDict, dottedName: string): Value | undefined {
  const [first, ...attributes] = dottedName.normalize("NFKC").split(".");
  let value = globals.get(first) ?? builtinsModule.dict.get(first) ?? importer.predefined(first);
  for (const name of attributes) {
    if (value === undefined || value instanceof Property) return undefined;
    value = peekAttribute(value, name);
  }
  return value;
}
