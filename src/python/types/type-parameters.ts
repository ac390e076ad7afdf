// The type variables in an alias such as `dict[K, list[V]]`, and what subscripting it puts in their place.
import {
  EMPTY_TUPLE,
  findAttribute,
  getItem,
  itemsOf,
  None,
  nested,
  PyList,
  PyObject,
  PyTuple,
  PyType,
  repr,
  typeError,
  typeOf,
  type Value,
} from "../core/index.ts";

export class TypeVariable extends PyObject {
  constructor(
    readonly kind: "TypeVar" | "ParamSpec" | "TypeVarTuple",
    readonly name: string,
  ) {
    super();
  }
}

/** What stands between the brackets of a subscript. */
export const subscriptItems = (item: Value): readonly Value[] => (item instanceof PyTuple ? item.items : [item]);

export const noneAsType = (value: Value): Value => (value === None ? typeOf(None) : value);

const isSpread = (parameter: Value): boolean => parameter instanceof TypeVariable && parameter.kind === "TypeVarTuple";

function parametersIn(arg: Value): readonly Value[] {
  if (arg instanceof TypeVariable) return [arg];
  if (arg instanceof PyType) return [];
  return nested(() => itemsOf(findAttribute(arg, "__parameters__") ?? EMPTY_TUPLE));
}

export const parametersOf = (args: readonly Value[]): Value[] => [...new Set(args.flatMap(parametersIn))];

/** The arguments that each parameter takes: one, or any number for a TypeVarTuple. */
export function bindParameters(subject: Value, parameters: readonly Value[], given: readonly Value[]): Value[][] {
  if (parameters.length === 0) throw typeError(`${repr(subject)} is not a generic class`);
  const takesList =
    parameters.length === 1 && parameters[0] instanceof TypeVariable && parameters[0].kind === "ParamSpec";
  const listed = takesList && given.length !== 1 ? [new PyTuple(given)] : given;
  const args = listed.map((arg) => (arg instanceof PyList ? new PyTuple([...arg.items]) : noneAsType(arg)));
  const surplus = args.length - parameters.length;
  if (parameters.some(isSpread) ? surplus < -1 : surplus !== 0) {
    const counts = `actual ${args.length}, expected ${parameters.length}`;
    throw typeError(`Too ${surplus > 0 ? "many" : "few"} arguments for ${repr(subject)}; ${counts}`);
  }
  return parameters.map((parameter) => args.splice(0, isSpread(parameter) ? surplus + 1 : 1));
}

/** `args`, with their type variables replaced by the items of a subscript. */
export function substitute(subject: Value, args: readonly Value[], given: readonly Value[]): Value[] {
  const parameters = parametersOf(args);
  const bound = bindParameters(subject, parameters, given);
  return args.flatMap((arg) => {
    const inner = parametersIn(arg);
    if (inner.length === 0) return [arg];
    const values = inner.flatMap((parameter) => bound[parameters.indexOf(parameter)]);
    const isUnpacked = isSpread(subscriptItems(findAttribute(arg, "__args__") ?? None)[0]);
    return arg instanceof TypeVariable || isUnpacked ? values : [nested(() => getItem(arg, new PyTuple(values)))];
  });
}
