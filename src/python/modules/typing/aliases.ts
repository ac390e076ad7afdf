// `List`, `List[int]`, `Optional[str]`, `Box[int]`: what subscripting the names of typing gives.
import {
  asStr,
  builtinType,
  call,
  checkInstance,
  checkSubclass,
  defineConstructor,
  defineMethods,
  defineProperties,
  Ellipsis,
  equals,
  fullHash,
  getAttribute,
  isSameOrEqual,
  type MethodTable,
  None,
  NotImplemented,
  nested,
  noAttributeError,
  objectType,
  PyList,
  PyObject,
  PyTuple,
  PyType,
  repr,
  setAttribute,
  typeError,
  typeOf,
  unlessRaised,
  type Value,
  variadicMethod,
} from "../../core/index.ts";
import { typeText, Union, unordered, withoutRepeats } from "../../types/generic-alias.ts";
import { noneAsType, parametersOf, subscriptItems, substitute } from "../../types/type-parameters.ts";

/** A name of typing that can stand before brackets. */
export class Form extends PyObject {
  constructor(
    readonly name: string,
    readonly subscript: (args: readonly Value[], form: Form) => Value,
    /** The class that it stands for, if any. Found late, so that typing imports nothing. */
    readonly origin?: () => Value,
  ) {
    super();
  }
}

export class Alias extends PyObject {
  constructor(
    /** A form, or a class that derives from Generic. */
    readonly head: Value,
    readonly args: readonly Value[],
    /** What follows the type in `Annotated`. */
    readonly metadata?: readonly Value[],
  ) {
    super();
  }

  get origin(): Value {
    if (this.metadata) return this.args[0];
    return (this.head instanceof Form ? this.head.origin?.() : undefined) ?? this.head;
  }

  get formName(): string | undefined {
    return this.head instanceof Form ? this.head.name : undefined;
  }
}

class ForwardRef extends PyObject {
  constructor(readonly text: string) {
    super();
  }
}

const formType = builtinType("typing._SpecialForm", Form);
const aliasType = builtinType("typing._GenericAlias", Alias);
export const forwardRefType = builtinType("typing.ForwardRef", ForwardRef);
export const genericType = builtinType("typing.Generic", undefined, { subclassable: true });
genericType.nativeBase = objectType;

export const isProtocolItself = (type: Value): boolean =>
  type instanceof PyType && type.name === "Protocol" && type.members.get("__module__") === "typing";

const NEED_ARGUMENTS = new Set(["Union", "Optional", "Literal", "ClassVar", "Concatenate", "TypeGuard", "Unpack"]);

export function asType(value: Value): Value {
  if (typeof value === "string") return new ForwardRef(value);
  if (value === genericType || (value instanceof Form && NEED_ARGUMENTS.has(value.name)))
    throw typeError(`Plain ${repr(value)} is not valid as type argument`);
  return noneAsType(value);
}

function alternativesIn(type: Value): readonly Value[] {
  if (type instanceof Union) return type.args.items;
  return type instanceof Alias && type.head === unionForm ? type.args : [type];
}

export const unionForm: Form = new Form("Union", (args, form) => {
  if (args.length === 0) throw typeError("Cannot take a Union of no types.");
  const alternatives = withoutRepeats(args.map(asType).flatMap(alternativesIn));
  return alternatives.length === 1 ? alternatives[0] : new Alias(form, alternatives);
});

export const unite = (...types: Value[]): Value => unionForm.subscript(types, unionForm);

export const uniting: MethodTable<Value> = {
  "__or__(other, /)": (self, other) => unite(self, other),
  "__ror__(other, /)": (self, other) => unite(other, self),
};

/** The arguments as they were written: those of a Callable are kept flat. */
export function writtenArguments({ formName, args, metadata = [] }: Alias): readonly Value[] {
  if (formName !== "Callable") return [...args, ...metadata];
  const [first] = args;
  const isOpen =
    first === Ellipsis ||
    typeOf(first).name === "ParamSpec" ||
    (first instanceof Alias && first.formName === "Concatenate");
  return isOpen && args.length === 2 ? args : [new PyList(args.slice(0, -1)), ...args.slice(-1)];
}

function aliasText(alias: Alias): string {
  const { head, args, formName } = alias;
  if (head === unionForm && args.length === 2 && args.includes(typeOf(None)))
    return `typing.Optional[${typeText(args[args[0] === typeOf(None) ? 1 : 0])}]`;
  if (formName === "Unpack") return `*${typeText(args[0])}`;
  return `${typeText(head)}[${writtenArguments(alias).map(typeText).join(", ") || "()"}]`;
}

/** What decides whether two aliases are equal. A Literal tells 1 from True. */
function identity({ head, args, formName, metadata = [] }: Alias): Value {
  if (head === unionForm) return unordered(args);
  if (formName === "Literal") return new PyTuple([head, unordered(args.map((arg) => new PyTuple([arg, typeOf(arg)])))]);
  return new PyTuple([head, ...args, ...metadata]);
}

function withArguments(alias: Alias, args: readonly Value[]): Value {
  if (alias.head === unionForm) return unite(...args);
  const flat = alias.formName === "Callable" ? args.flatMap(subscriptItems) : args;
  return new Alias(alias.head, flat, alias.metadata);
}

/** The classes that stand for `written` among the bases of a class. */
function baseClasses(written: Alias | Form, origin: Value | undefined, allBases: Value): Value {
  if (origin === undefined || origin instanceof Form) throw typeError(`Cannot subclass ${repr(written)}`);
  const bases = subscriptItems(allBases);
  const later = bases.slice(bases.indexOf(written) + 1);
  const aliasFollows = later.some((base) => base instanceof Alias || base instanceof Form);
  if (origin === genericType) return new PyTuple(aliasFollows || bases.some(isProtocolItself) ? [] : [origin]);
  if (written instanceof Alias && !written.formName) return new PyTuple([origin]);
  const genericFollows = aliasFollows || later.some((base) => base instanceof PyType && base.isSubclassOf(genericType));
  return new PyTuple([...(bases.includes(origin) ? [] : [origin]), ...(genericFollows ? [] : [genericType])]);
}

function forwardedAttribute(self: Value, origin: Value | undefined, key: Value): Value {
  const name = asStr(key, "attribute name");
  if (origin === undefined || (name.startsWith("__") && name.endsWith("__"))) throw noAttributeError(self, name);
  return nested(() => getAttribute(origin, name));
}

const CONCRETE_FORMS = new Set(["List", "Dict", "Set", "FrozenSet", "Tuple", "Type"]);

function classToCall({ name, origin }: Form): Value {
  if (!origin) throw typeError(`Cannot instantiate typing.${name}`);
  if (CONCRETE_FORMS.has(name))
    throw typeError(`Type ${name} cannot be instantiated; use ${typeText(origin())}() instead`);
  return origin();
}

function classToCheck(subject: Form | Alias, check: string): Value {
  if (subject instanceof Alias) {
    if (subject.head === unionForm) return new PyTuple(subject.args);
    throw typeError("Subscripted generics cannot be used with class and instance checks");
  }
  if (!subject.origin) throw typeError(`${repr(subject)} cannot be used with ${check}()`);
  return subject.origin();
}

const classChecks: MethodTable<Form | Alias> = {
  "__instancecheck__(instance, /)": (self, instance) => checkInstance(instance, classToCheck(self, "isinstance")),
  "__subclasscheck__(subclass, /)": (self, subclass) =>
    checkSubclass((subclass instanceof Form && subclass.origin?.()) || subclass, classToCheck(self, "issubclass")),
};

defineProperties<Form>(formType, { __name__: ({ name }) => name, _name: ({ name }) => name });
defineMethods<Form>(formType, {
  ...uniting,
  ...classChecks,
  "__repr__()": ({ name }) => `typing.${name}`,
  "__getitem__(item, /)": (self, item) => self.subscript(subscriptItems(item), self),
  "__call__(*args, **kwargs)": variadicMethod((self, args, kwargs) => call(classToCall(self), args, kwargs)),
  "__mro_entries__(bases, /)": (self, bases) => baseClasses(self, self.origin?.(), bases),
  "__getattr__(name, /)": (self, name) =>
    (name === "__origin__" ? self.origin?.() : undefined) ?? forwardedAttribute(self, self.origin?.(), name),
});
// Subscripting takes any key, so the fallback from `__iter__` to `__getitem__` would never end.
for (const type of [formType, aliasType]) type.members.set("__iter__", None);

defineProperties<Alias>(aliasType, {
  __origin__: ({ origin }) => origin,
  __args__: ({ args }) => new PyTuple(args),
  __parameters__: ({ args }) => new PyTuple(parametersOf(args)),
  __name__: ({ head }) => getAttribute(head, "__name__"),
  _name: ({ formName }) => formName ?? None,
  __metadata__: (self) => {
    if (!self.metadata) throw noAttributeError(self, "__metadata__");
    return new PyTuple(self.metadata);
  },
});
defineMethods<Alias>(aliasType, {
  ...uniting,
  ...classChecks,
  "__repr__()": aliasText,
  "__eq__(other, /)": (self, other) => {
    if (other instanceof Union) return equals(identity(self), unordered(other.args.items));
    if (!(other instanceof Alias)) return NotImplemented;
    return self.head === other.head && nested(() => isSameOrEqual(identity(self), identity(other)));
  },
  "__hash__()": (self) => nested(() => fullHash(identity(self))),
  "__getitem__(item, /)": (self, item) =>
    withArguments(self, substitute(self, self.args, subscriptItems(item).map(asType))),
  "copy_with(args)": (self, args) => withArguments(self, subscriptItems(args)),
  "__call__(*args, **kwargs)": variadicMethod((self, args, kwargs) => {
    const made = call(self.head instanceof Form && !self.metadata ? classToCall(self.head) : self.origin, args, kwargs);
    unlessRaised("AttributeError", () => setAttribute(made, "__orig_class__", self));
    return made;
  }),
  "__mro_entries__(bases, /)": (self, bases) => baseClasses(self, self.origin, bases),
  "__getattr__(name, /)": (self, name) => forwardedAttribute(self, self.origin, name),
});

defineConstructor(
  forwardRefType,
  "ForwardRef(arg, is_argument?, module?, *, is_class?)",
  (text) => new ForwardRef(asStr(text, "Forward reference")),
);
defineProperties<ForwardRef>(forwardRefType, { __forward_arg__: ({ text }) => text });
defineMethods<ForwardRef>(forwardRefType, {
  ...uniting,
  "__repr__()": ({ text }) => `ForwardRef(${repr(text)})`,
  "__eq__(other, /)": ({ text }, other) => (other instanceof ForwardRef ? text === other.text : NotImplemented),
  "__hash__()": ({ text }) => fullHash(text),
});
