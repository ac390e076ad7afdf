import { KEYWORDS } from "../../../syntax/names.ts";
import { Source } from "../../../syntax/source.ts";
import { parseOrRaise, runUnit } from "../../compiler/program.ts";
import {
  builtinType,
  ClassMethod,
  callMethod,
  createClass,
  Descriptor,
  defineMethods,
  defineProperties,
  EMPTY_TUPLE,
  isTrue,
  itemsOf,
  type Kwargs,
  None,
  nativeFunction,
  nested,
  PyBuiltin,
  PyDict,
  PyList,
  PyTuple,
  pyError,
  repr,
  setAttribute,
  str,
  takeKeywords,
  tupleType,
  typeError,
  typeName,
  typeToCreate,
  typeType,
  unsupported,
  unwrap,
  type Value,
  valueError,
  wrap,
} from "../../core/index.ts";
import { joinTexts } from "../../types/sequence.ts";

function itemsIn(instance: Value): readonly Value[] {
  const tuple = unwrap(instance);
  if (!(tuple instanceof PyTuple)) throw typeError(`expected a named tuple, not ${typeName(instance)}`);
  return tuple.items;
}

class Field extends Descriptor {
  doc: Value;

  constructor(private readonly position: number) {
    super();
    this.doc = `Alias for field number ${position}`;
  }

  get(instance: Value | undefined): Value {
    const item = instance === undefined ? this : itemsIn(instance).at(this.position);
    if (item === undefined) throw pyError("IndexError", "tuple index out of range");
    return item;
  }

  override set(_instance: Value, value: Value | undefined): void {
    throw pyError("AttributeError", `can't ${value === undefined ? "delete" : "set"} attribute`);
  }
}

const fieldType = builtinType("_collections._tuplegetter", Field);
defineMethods<Field>(fieldType, {
  "__get__(instance, owner?, /)": (self, instance) => self.get(instance === None ? undefined : instance),
});
defineProperties<Field>(fieldType, {
  __doc__: [
    (self) => self.doc,
    (self, doc = None) => {
      self.doc = doc;
    },
  ],
});

function faultInName(name: string): string | undefined {
  if (!/^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(name)) return "Type names and field names must be valid identifiers";
  return KEYWORDS.has(name) ? "Type names and field names cannot be a keyword" : undefined;
}

function checkedFields(listed: Value, renames: boolean): string[] {
  const text = unwrap(listed);
  const names = typeof text === "string" ? text.split(/[\s,]+/).filter(Boolean) : itemsOf(listed).map(str);
  const seen = new Set<string>();
  return names.map((name, position) => {
    let fault = faultInName(name);
    if (name.startsWith("_")) fault ??= "Field names cannot start with an underscore";
    if (seen.has(name)) fault ??= "Encountered duplicate field name";
    seen.add(name);
    if (fault && !renames) throw valueError(`${fault}: ${repr(name)}`);
    return fault ? `_${position}` : name;
  });
}

const instanceOf = (type: Value, items: readonly Value[]): Value =>
  wrap(typeToCreate(tupleType, type), new PyTuple(items));
const build = nativeFunction("build(cls, items, /)", (type, items) => instanceOf(type, itemsIn(items)));

/** A Python function, so that its errors are the usual ones and a protocol can set `__new__.__defaults__`. */
function constructorFor(name: string, fields: readonly string[], defaults: readonly Value[]): Value {
  const parameters = fields.map((field) => `${field}, `).join("");
  const source = new Source("<namedtuple>", `def __new__(_cls, ${parameters}): return _build(_cls, (${parameters}))\n`);
  const globals = PyDict.from([["_build", build]]);
  runUnit({ program: parseOrRaise(source, true), globals, isLibrary: true });
  const create = globals.get("__new__") ?? None;
  setAttribute(create, "__qualname__", `${name}.__new__`);
  if (defaults.length > 0) setAttribute(create, "__defaults__", new PyTuple(defaults));
  return create;
}

/** A method of a class that is not built in. It gets the instance itself. */
function method(name: string, run: (self: Value, kwargs: Kwargs | undefined) => Value): [string, Value] {
  const general = (args: Value[], kwargs: Kwargs | undefined): Value => {
    if (args.length !== 1) throw typeError(`${name}() takes 1 positional argument but ${args.length} were given`);
    if (name !== "_replace") takeKeywords(name, kwargs);
    return run(args[0], kwargs);
  };
  return [name, new PyBuiltin(name, tupleType, (...args) => general(args, undefined), general)];
}

function methodsFor(fields: readonly string[]): [string, Value][] {
  const entriesOf = (self: Value): [string, Value][] =>
    itemsIn(self)
      .slice(0, fields.length)
      .map((item, position) => [fields[position], item]);
  const make = nativeFunction("_make(cls, iterable)", (type, iterable) => {
    const items = itemsOf(iterable);
    if (items.length !== fields.length) throw typeError(`Expected ${fields.length} arguments, got ${items.length}`);
    return instanceOf(type, items);
  });
  return [
    ["_make", new ClassMethod(make)],
    method("_replace", (self, changes) => {
      const unknown = [...(changes?.keys() ?? [])].filter((name) => !fields.includes(name));
      if (unknown.length > 0) throw valueError(`Got unexpected field names: ${repr(new PyList(unknown))}`);
      return callMethod(self, "_make", [
        new PyTuple(entriesOf(self).map(([field, item]) => changes?.get(field) ?? item)),
      ]);
    }),
    method("_asdict", (self) => PyDict.from(entriesOf(self))),
    method("__getnewargs__", (self) => new PyTuple(itemsIn(self))),
    method("__repr__", (self) =>
      nested(() => `${typeName(self)}(${joinTexts(entriesOf(self), ([field, item]) => `${field}=${repr(item)}`)})`),
    ),
  ];
}

export const namedtuple = nativeFunction(
  "namedtuple(typename, field_names, *, rename?, defaults?, module?, verbose?)",
  (title, listed, rename = false, given = None, module = None, verbose = false) => {
    if (isTrue(verbose)) throw unsupported("namedtuple(verbose=True)");
    const name = str(title);
    const fault = faultInName(name);
    if (fault) throw valueError(`${fault}: ${repr(name)}`);
    const fields = checkedFields(listed, isTrue(rename));
    const defaults = given === None ? [] : itemsOf(given);
    const firstDefault = fields.length - defaults.length;
    if (firstDefault < 0) throw typeError("Got more default values than field names");
    const namespace = PyDict.from([
      ["__doc__", `${name}(${fields.join(", ")}${fields.length === 1 ? "," : ""})`],
      ["__slots__", EMPTY_TUPLE],
      ["_fields", new PyTuple(fields)],
      ["__match_args__", new PyTuple(fields)],
      ["_field_defaults", PyDict.from(defaults.map((value, index) => [fields[firstDefault + index], value]))],
      ["__new__", constructorFor(name, fields, defaults)],
      ...methodsFor(fields),
      ...fields.map((field, position): [string, Value] => [field, new Field(position)]),
    ]);
    if (module !== None) namespace.set("__module__", module);
    return createClass(typeType, name, [tupleType], namespace);
  },
);
