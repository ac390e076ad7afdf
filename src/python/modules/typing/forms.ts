// Each name of typing that takes brackets, and what it accepts between them.
import {
  Ellipsis,
  getAttribute,
  isSameOrEqual,
  None,
  PyList,
  repr,
  typeError,
  typeOf,
  type Value,
} from "../../core/index.ts";
import { importer } from "../../imports/importer.ts";
import { withoutRepeats } from "../../types/generic-alias.ts";
import { Alias, asType, Form, unionForm, unite } from "./aliases.ts";

type Subscript = Form["subscript"];

/** By module: `Name:number of parameters`, and `:class` where the class has another name. */
const CLASS_FORMS = {
  builtins: "List:1:list Dict:2:dict Set:1:set FrozenSet:1:frozenset Type:1:type",
  collections: "Deque:1:deque DefaultDict:2:defaultdict OrderedDict:2 Counter:1 ChainMap:2",
  "collections.abc":
    "Hashable:0 Sized:0 ByteString:0 Container:1 Iterable:1 Iterator:1 Reversible:1 Collection:1 Sequence:1 " +
    "MutableSequence:1 AbstractSet:1:Set MutableSet:1 Mapping:2 MutableMapping:2 MappingView:1 KeysView:1 " +
    "ValuesView:1 ItemsView:2 Generator:3 Awaitable:1 Coroutine:3 AsyncIterable:1 AsyncIterator:1 AsyncGenerator:2",
  contextlib: "ContextManager:1:AbstractContextManager AsyncContextManager:1:AbstractAsyncContextManager",
  re: "Pattern:1 Match:1",
};

const classIn = (module: string, name: string) => (): Value => getAttribute(importer.load(module), name);

const anyNumber: Subscript = (args, form) => new Alias(form, args.map(asType));

const exactly =
  (count: number): Subscript =>
  (args, form) => {
    if (count === 0) throw typeError(`${repr(form)} is not a generic class`);
    if (args.length === count) return anyNumber(args, form);
    const counts = `actual ${args.length}, expected ${count}`;
    throw typeError(`Too ${args.length > count ? "many" : "few"} arguments for ${repr(form)}; ${counts}`);
  };

const single: Subscript = (args, form) => {
  if (args.length !== 1) throw typeError(`${repr(form)} accepts only single type.`);
  return anyNumber(args, form);
};

const bare: Subscript = (_, form) => {
  throw typeError(`${repr(form)} is not subscriptable`);
};

const optional: Subscript = (args) => {
  if (args.length !== 1) throw typeError("typing.Optional requires a single type.");
  return unite(args[0], None);
};

const literal: Subscript = (args, form) => {
  const values = args.flatMap((arg) => (arg instanceof Alias && arg.head === form ? arg.args : [arg]));
  return new Alias(
    form,
    withoutRepeats(values, (a, b) => typeOf(a) === typeOf(b) && isSameOrEqual(a, b)),
  );
};

const annotated: Subscript = ([type, ...metadata], form) => {
  if (metadata.length === 0)
    throw typeError("Annotated[...] should be used with at least two arguments (a type and an annotation).");
  return type instanceof Alias && type.metadata
    ? new Alias(form, type.args, [...type.metadata, ...metadata])
    : new Alias(form, [asType(type)], metadata);
};

const callable: Subscript = (args, form) => {
  if (args.length !== 2) throw typeError("Callable must be used as Callable[[arg, ...], result].");
  return anyNumber(args[0] instanceof PyList ? [...args[0].items, args[1]] : args, form);
};

const concatenate: Subscript = (args, form) => {
  const last = args.at(-1) ?? None;
  if (last !== Ellipsis && typeOf(last).name !== "ParamSpec")
    throw typeError("The last parameter to Concatenate should be a ParamSpec variable or ellipsis.");
  return anyNumber(args, form);
};

export const unpackForm = new Form("Unpack", single);

export const FORMS: Form[] = [
  unionForm,
  unpackForm,
  new Form("Optional", optional),
  new Form("Literal", literal),
  new Form("Annotated", annotated),
  new Form("Concatenate", concatenate),
  new Form("Tuple", anyNumber, classIn("builtins", "tuple")),
  new Form("Callable", callable, classIn("collections.abc", "Callable")),
  ...["ClassVar", "Final", "TypeGuard", "Required", "NotRequired"].map((name) => new Form(name, single)),
  ...["NoReturn", "Never", "Self", "LiteralString", "TypeAlias"].map((name) => new Form(name, bare)),
  ...Object.entries(CLASS_FORMS).flatMap(([module, entries]) =>
    entries.split(" ").map((entry) => {
      const [name, count, className = name] = entry.split(":");
      return new Form(name, exactly(Number(count)), classIn(module, className));
    }),
  ),
];
