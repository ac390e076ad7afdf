// Matches a call's arguments to the parameters of a Python function.
import { didYouMean } from "../../common/nearest-name.ts";
import { PyDict } from "./dict.ts";
import { type PyException, typeError, withHint } from "./errors.ts";
import { newSlots, type PyFunction, type Slots } from "./functions.ts";
import { type Kwargs, PyTuple, type Value } from "./values.ts";

const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function missingError(fn: PyFunction, kind: string, names: readonly string[]): PyException {
  const quoted = names.map((name) => `'${name}'`);
  const listed = quoted.length > 2 ? `${quoted.slice(0, -1).join(", ")}, and ${quoted.at(-1)}` : quoted.join(" and ");
  return typeError(
    `${fn.code.qualifiedName}() missing ${plural(names.length, `required ${kind} argument`)}: ${listed}`,
  );
}

function tooManyError(fn: PyFunction, most: number, given: number): PyException {
  const fewest = most - fn.defaults.length;
  const takes = fewest < most ? `from ${fewest} to ${most} positional arguments` : plural(most, "positional argument");
  return typeError(`${fn.code.qualifiedName}() takes ${takes} but ${given} ${given === 1 ? "was" : "were"} given`);
}

function keywordError(fn: PyFunction, name: string, named: readonly string[]): PyException {
  const callee = `${fn.code.qualifiedName}()`;
  if (named.includes(name))
    return typeError(`${callee} got some positional-only arguments passed as keyword arguments: '${name}'`);
  return withHint(typeError(`${callee} got an unexpected keyword argument '${name}'`), () => didYouMean(name, named));
}

export function bindArguments(fn: PyFunction, args: readonly Value[], kwargs: Kwargs | undefined): Slots {
  const { parameters, parameterNames: names } = fn.code;
  const slots = newSlots(fn.code);
  if (!parameters) return slots;
  const positionalCount = parameters.positional.length;
  const namedCount = positionalCount + parameters.keywordOnly.length;
  for (let index = 0; index < args.length && index < positionalCount; index++) slots[index] = args[index];
  if (parameters.rest) slots[namedCount] = new PyTuple(args.slice(positionalCount));
  const otherKeywords = parameters.keywordRest && new PyDict();
  if (otherKeywords) slots[names.length - 1] = otherKeywords;

  kwargs?.forEach((value, name) => {
    const index = names.indexOf(name, parameters.positionalOnlyCount);
    if (index < 0 || index >= namedCount) {
      if (!otherKeywords) throw keywordError(fn, name, names.slice(0, namedCount));
      otherKeywords.set(name, value);
    } else if (slots[index] === undefined) slots[index] = value;
    else throw typeError(`${fn.code.qualifiedName}() got multiple values for argument '${name}'`);
  });
  if (args.length > positionalCount && !parameters.rest) throw tooManyError(fn, positionalCount, args.length);

  const firstDefault = positionalCount - fn.defaults.length;
  let isComplete = true;
  for (let index = Math.min(args.length, positionalCount); index < namedCount; index++) {
    if (index >= positionalCount) slots[index] ??= fn.keywordDefaults?.get(names[index]);
    else if (index >= firstDefault) slots[index] ??= fn.defaults[index - firstDefault];
    if (slots[index] === undefined) isComplete = false;
  }
  if (isComplete) return slots;
  const missingBefore = (end: number): string[] =>
    names.filter((_, index) => index < end && slots[index] === undefined);
  const positional = missingBefore(positionalCount);
  throw positional.length > 0
    ? missingError(fn, "positional", positional)
    : missingError(fn, "keyword-only", missingBefore(namedCount));
}
