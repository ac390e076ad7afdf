// Type variables, and the classes that take them.
import {
  asStr,
  bindDescriptor,
  builtinType,
  call,
  callSpecial,
  defineClassMethods,
  defineConstructor,
  defineMethods,
  defineProperties,
  EMPTY_TUPLE,
  getAttribute,
  inheritedMember,
  isTrue,
  itemsOf,
  type Kwargs,
  None,
  ownAttribute,
  PyObject,
  PyTuple,
  type PyType,
  repr,
  setOwnAttribute,
  takeKeywords,
  typeError,
  type Value,
  valueError,
  variadic,
  variadicMethod,
} from "../../core/index.ts";
import { bindParameters, parametersOf, subscriptItems, TypeVariable } from "../../types/type-parameters.ts";
import { Alias, asType, genericType, isProtocolItself, uniting } from "./aliases.ts";
import { unpackForm } from "./forms.ts";

function variableType(kind: TypeVariable["kind"]): PyType {
  const type = builtinType(`typing.${kind}`, undefined, { hasDict: true });
  const create = ([name = None, ...constraints]: Value[], kwargs: Kwargs | undefined): Value => {
    const [bound = None, covariant = false, contravariant = false] = takeKeywords(
      kind,
      kwargs,
      "bound",
      "covariant",
      "contravariant",
    );
    if (isTrue(covariant) && isTrue(contravariant)) throw valueError("Bivariant types are not supported.");
    if (constraints.length > 0 && bound !== None) throw typeError("Constraints cannot be combined with bound=...");
    if (constraints.length === 1) throw typeError("A single constraint is not allowed");
    const variable = new TypeVariable(kind, asStr(name, `${kind}() argument 1`));
    variable.cls = type;
    const attributes = {
      __name__: name,
      __bound__: bound === None ? None : asType(bound),
      __constraints__: new PyTuple(constraints.map(asType)),
      __covariant__: isTrue(covariant),
      __contravariant__: isTrue(contravariant),
    };
    for (const [key, value] of Object.entries(attributes)) setOwnAttribute(variable, key, value);
    return variable;
  };
  defineConstructor(type, `${kind}(name, *constraints, **kwargs)`, variadic(create));
  defineMethods<TypeVariable>(type, {
    ...uniting,
    "__repr__()": (self) => {
      if (kind === "TypeVarTuple") return self.name;
      if (ownAttribute(self, "__covariant__") === true) return `+${self.name}`;
      return `${ownAttribute(self, "__contravariant__") === true ? "-" : "~"}${self.name}`;
    },
  });
  return type;
}

export const TypeVar = variableType("TypeVar");
export const ParamSpec = variableType("ParamSpec");
export const TypeVarTuple = variableType("TypeVarTuple");

defineMethods<TypeVariable>(TypeVarTuple, {
  "__iter__()": (self) => callSpecial(new PyTuple([new Alias(unpackForm, [self])]), "__iter__") ?? None,
});

/** `P.args` or `P.kwargs`. */
export class ParamSpecPart extends PyObject {
  constructor(
    type: PyType,
    readonly origin: Value,
  ) {
    super();
    this.cls = type;
  }
}

function partType(name: string, attribute: string): PyType {
  const type = builtinType(`typing.${name}`);
  defineProperties<Value>(ParamSpec, { [attribute]: (self) => new ParamSpecPart(type, self) });
  defineProperties<ParamSpecPart>(type, { __origin__: ({ origin }) => origin });
  defineMethods<ParamSpecPart>(type, {
    "__repr__()": ({ origin }) => `${getAttribute(origin, "__name__")}.${attribute}`,
    "__eq__(other, /)": ({ origin }, other) =>
      other instanceof ParamSpecPart && other.cls === type && other.origin === origin,
  });
  return type;
}

export const ParamSpecArgs = partType("ParamSpecArgs", "args");
export const ParamSpecKwargs = partType("ParamSpecKwargs", "kwargs");

const declaresParameters = (type: Value): boolean => type === genericType || isProtocolItself(type);

function checkDeclaration({ name }: PyType, args: readonly Value[]): void {
  if (args.length === 0) throw typeError(`Parameter list to ${name}[...] cannot be empty`);
  if (!args.every((arg) => arg instanceof TypeVariable || (arg instanceof Alias && arg.head === unpackForm)))
    throw typeError(`Parameters to ${name}[...] must all be type variables or parameter specification variables.`);
  if (new Set(args).size < args.length) throw typeError(`Parameters to ${name}[...] must all be unique`);
}

function parametersOfClass(type: PyType): Value[] {
  const written = type.members.get("__orig_bases__");
  const bases = written === undefined ? type.bases : itemsOf(written);
  if (bases.includes(genericType) && !isProtocolItself(type)) throw typeError("Cannot inherit from plain Generic");
  const used = parametersOf(bases);
  const declaration = bases.find((base) => base instanceof Alias && declaresParameters(base.head));
  if (declaration === undefined) return used;
  const declared = parametersOf([declaration]);
  const missing = used.filter((parameter) => !declared.includes(parameter));
  if (missing.length === 0) return declared;
  const [unlisted, listed] = [missing, declared].map((parameters) => parameters.map(repr).join(", "));
  throw typeError(`Some type variables (${unlisted}) are not listed in Generic[${listed}]`);
}

defineClassMethods(genericType, {
  "__class_getitem__(params, /)": (type, item) => {
    const args = subscriptItems(item).map(asType);
    if (!declaresParameters(type))
      return new Alias(type, bindParameters(type, itemsOf(type.lookup("__parameters__") ?? EMPTY_TUPLE), args).flat());
    checkDeclaration(type, args);
    return new Alias(type, args);
  },
  "__init_subclass__(*args, **kwargs)": variadicMethod((type, args, kwargs) => {
    call(
      bindDescriptor(inheritedMember(type, genericType, "__init_subclass__") ?? None, undefined, type),
      args,
      kwargs,
    );
    if (type.isBuiltin) return None;
    type.members.set("__parameters__", new PyTuple(parametersOfClass(type)));
    type.changed();
    return None;
  }),
});
