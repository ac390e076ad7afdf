// Takes an object apart into what is needed to make another, as `object.__reduce_ex__` does in CPython.
import {
  call,
  callMethod,
  callSpecial,
  findAttribute,
  forEachEntry,
  getAttribute,
  itemsOf,
  type Kwargs,
  None,
  objectType,
  PyDict,
  PyException,
  PyInstance,
  PyList,
  PySet,
  PySlice,
  PyTuple,
  SlotMember,
  str,
  typeError,
  typeName,
  typeOf,
  unwrap,
  type Value,
} from "../../core/index.ts";

export interface Parts {
  readonly make: Value;
  readonly args: readonly Value[];
  readonly keywords?: Kwargs;
  readonly state: Value;
  /** To be appended. */
  readonly items?: readonly Value[];
  /** Pairs, to be assigned. */
  readonly entries?: readonly Value[];
}

/** Undefined where the answer names a global, which stands for itself. */
export function partsFromReduction(reduction: Value): Parts | undefined {
  if (typeof reduction === "string") return undefined;
  const fields = itemsOf(reduction);
  if (fields.length < 2 || fields.length > 5)
    throw typeError("__reduce__ must return a string or a tuple of 2 to 5 items");
  const [make, args, state = None, ...fillings] = fields;
  const [items, entries] = fillings.map((filling) => (filling === None ? undefined : itemsOf(filling)));
  return { make, args: itemsOf(args), state, items, entries };
}

function stateOf(object: PyInstance): Value {
  const custom = findAttribute(object, "__getstate__");
  if (custom !== undefined) return call(custom);
  // Asking for an instance's dict would slow its attributes down for good.
  const attributes =
    object.dict ?? PyDict.from([...object.shape.indexes].map(([name, at]) => [name, object.values[at]]));
  const own = attributes.size > 0 ? attributes : None;
  if (!object.slotValues?.size) return own;
  const slots = [...object.slotValues].flatMap(([slot, value]) =>
    slot instanceof SlotMember ? [[slot.name, value] as const] : [],
  );
  return new PyTuple([own, PyDict.from(slots)]);
}

function argumentsForNew(object: PyInstance): Pick<Parts, "args" | "keywords"> | undefined {
  const both = callSpecial(object, "__getnewargs_ex__");
  if (both === undefined) {
    const args = callSpecial(object, "__getnewargs__");
    if (args === undefined)
      return object.payload instanceof PyTuple ? { args: [new PyTuple(object.payload.items)] } : undefined;
    if (!(unwrap(args) instanceof PyTuple))
      throw typeError(`__getnewargs__ should return a tuple, not '${typeName(args)}'`);
    return { args: itemsOf(args) };
  }
  const [args = None, named = None] = itemsOf(both);
  const keywords: Kwargs = new Map();
  forEachEntry(named, (name, value) => keywords.set(str(name), value));
  return { args: itemsOf(args), keywords: keywords.size > 0 ? keywords : undefined };
}

export function defaultParts(object: Value): Parts {
  const [type, payload] = [typeOf(object), unwrap(object)];
  const state = object instanceof PyInstance ? stateOf(object) : None;
  if (object instanceof PyException) return { make: type, args: object.args, state };
  if (object instanceof PySlice) return { make: type, args: [object.start, object.stop, object.step], state };
  if (payload instanceof PySet) return { make: type, args: [new PyList(itemsOf(object))], state };
  const given = object instanceof PyInstance ? argumentsForNew(object) : undefined;
  const isKnown = given || type.nativeBase === objectType || payload instanceof PyList || payload instanceof PyDict;
  if (!(object instanceof PyInstance && isKnown)) throw typeError(`cannot pickle '${type.name}' object`);
  return {
    make: getAttribute(type, "__new__"),
    args: [type, ...(given?.args ?? [])],
    keywords: given?.keywords,
    state,
    items: payload instanceof PyList ? itemsOf(object) : undefined,
    entries: payload instanceof PyDict ? itemsOf(callMethod(object, "items")) : undefined,
  };
}
