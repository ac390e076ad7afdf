import {
  allocate,
  builtinType,
  bytesType,
  call,
  claimsClass,
  defineMethods,
  defineStaticMethods,
  EMPTY_TUPLE,
  None,
  nativeFunctions,
  objectType,
  PyTuple,
  type PyType,
  pyError,
  repr,
  setAttribute,
  strType,
  typeError,
  typeToCreate,
  typeType,
  unlessRaised,
  type Value,
  variadic,
} from "../../core/index.ts";
import { withDeferred } from "../../imports/deferred.ts";
import { GenericAlias, Union, unionType } from "../../types/generic-alias.ts";
import { fullName } from "../../types/object.ts";
import { Alias, Form, forwardRefType, genericType, writtenArguments } from "./aliases.ts";
import { FORMS } from "./forms.ts";
import { ParamSpec, ParamSpecArgs, ParamSpecKwargs, ParamSpecPart, TypeVar, TypeVarTuple } from "./generics.ts";

const anyMeta = builtinType("typing._AnyMeta", undefined, { base: typeType, subclassable: true });
anyMeta.nativeBase = typeType;
const anyType = builtinType("typing.Any", undefined, { subclassable: true });
Object.assign(anyType, { cls: anyMeta, nativeBase: objectType });

defineMethods<PyType>(anyMeta, {
  "__repr__()": (self) => (self === anyType ? "typing.Any" : `<class '${fullName(self)}'>`),
  "__instancecheck__(instance, /)": (self, instance) => {
    if (self === anyType) throw typeError("typing.Any cannot be used with isinstance()");
    return claimsClass(instance, self);
  },
});
defineStaticMethods(anyType, {
  "__new__(cls, *args, **kwargs)": variadic(([type]) => {
    if (type === anyType) throw typeError("Any cannot be instantiated");
    return allocate(typeToCreate(anyType, type));
  }),
});

function originOf(type: Value): Value {
  if (type instanceof Alias) return type.metadata ? type.head : type.origin;
  if (type instanceof GenericAlias || type instanceof ParamSpecPart) return type.origin;
  if (type instanceof Form) return type.origin?.() ?? None;
  if (type instanceof Union) return unionType;
  return type === genericType ? type : None;
}

function argumentsOf(type: Value): Value {
  if (type instanceof Alias) return new PyTuple(writtenArguments(type));
  return type instanceof GenericAlias || type instanceof Union ? type.args : EMPTY_TUPLE;
}

const marking =
  (attribute: string) =>
  (target: Value): Value => {
    unlessRaised("AttributeError", () => unlessRaised("TypeError", () => setAttribute(target, attribute, true)));
    return target;
  };

export default (): Record<string, Value> =>
  withDeferred(
    "typing",
    {
      ...Object.fromEntries(FORMS.map((form) => [form.name, form])),
      Any: anyType,
      AnyStr: call(TypeVar, ["AnyStr", bytesType, strType]),
      ForwardRef: forwardRefType,
      Generic: genericType,
      ParamSpec,
      ParamSpecArgs,
      ParamSpecKwargs,
      Text: strType,
      TYPE_CHECKING: false,
      TypeVar,
      TypeVarTuple,
      ...nativeFunctions({
        "cast(typ, val)": (_, value) => value,
        "assert_type(val, typ, /)": (value) => value,
        "assert_never(arg, /)": (value) => {
          throw pyError("AssertionError", `Expected code to be unreachable, but got: ${repr(value)}`);
        },
        "final(f)": marking("__final__"),
        "no_type_check(arg)": marking("__no_type_check__"),
        "get_origin(tp)": originOf,
        "get_args(tp)": argumentsOf,
      }),
    },
    {
      "_typing.records": "NamedTuple TypedDict is_typeddict",
      "_typing.protocols":
        "Protocol runtime_checkable SupportsAbs SupportsBytes SupportsComplex SupportsFloat SupportsIndex SupportsInt SupportsRound",
      "_typing.hints": "get_type_hints",
      "_typing.markers":
        "NewType IO TextIO BinaryIO overload get_overloads clear_overloads dataclass_transform no_type_check_decorator reveal_type",
    },
  );
