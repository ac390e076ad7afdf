// Every public method of a device is wrapped in one of these. It names the step after the method,
// looks for misspelt keywords, and returns the step's reading even though the method returns nothing.
import { editDistance, nearestName } from "../../common/nearest-name.ts";
import {
  builtinType,
  call,
  Descriptor,
  defineMethods,
  defineProperties,
  getAttribute,
  isError,
  type Kwargs,
  None,
  PyFunction,
  PyMethod,
  type PyType,
  str,
  typeOf,
  type Value,
  variadicMethod,
  withHint,
} from "../../python/core/index.ts";
import type { Reading } from "../readings/reading.ts";
import { run } from "../run.ts";
import { checkLimits, namedParameters } from "./constraints.ts";

/** Keywords that every step takes. */
const STEP_KEYWORDS = ["duration", "label", "relations"];
/** Keywords with a meaning of their own, which are never slips for another. */
const KNOWN_KEYWORDS = new Set([...STEP_KEYWORDS, "fct", "unit", "labware", "labwares"]);

/** Methods of labware, which look as if they could be keywords or attributes. */
export const WAITS = ["min_wait", "max_wait", "wait_cost"];

/** What people write for a parameter that a method calls otherwise. */
const OTHER_WORDS: ReadonlyMap<string, readonly string[]> = new Map([
  ["rpm", ["frequency", "shaking_frequency"]],
  ["speed", ["frequency", "shaking_frequency"]],
  ["frequency", ["shaking_frequency"]],
  ["times", ["repetitions", "cycles"]],
  ["reps", ["repetitions"]],
  ["repeats", ["repetitions", "cycles", "reads"]],
  ["lid", ["lidded"]],
]);

/** The method call in progress. `defaulted` are the parameters that got a value from one of our own signatures. */
export let activeCall:
  | { readonly name: string; readonly defaulted: readonly string[]; reading: Reading | undefined }
  | undefined;

/** Further keywords go to the driver, so only one that is very near a known one can be called a slip. */
export function checkSpelling(method: string, named: readonly string[], kwargs: Kwargs | undefined): void {
  for (const keyword of kwargs?.keys() ?? []) {
    if (named.includes(keyword) || KNOWN_KEYWORDS.has(keyword)) continue;
    if (WAITS.includes(keyword)) {
      const advice = `Call labware.${keyword}(...) before the step`;
      run.ledger.report("error", "keyword", `${method}() has no keyword '${keyword}'. ${advice}`);
      continue;
    }
    const free = named.filter((name) => !kwargs?.has(name));
    const synonym = OTHER_WORDS.get(keyword)?.find((name) => free.includes(name));
    const nearest = synonym ?? nearestName(keyword, free);
    const distance = nearest === undefined ? Infinity : editDistance(keyword, nearest);
    if (distance <= 1 && keyword.length > 3) {
      run.ledger.report("error", "keyword", `${method}() has no keyword '${keyword}'. Did you mean '${nearest}'?`);
    } else if (synonym || (distance === 2 && keyword.length > 5) || nearest?.startsWith(keyword)) {
      run.ledger.report(
        "warning",
        "keyword",
        `${method}() has no keyword '${keyword}', so it goes to the driver as it is. Did you mean '${nearest}'?`,
      );
    }
  }
}

export class ServiceMethod extends Descriptor {
  private readonly named: readonly string[];
  private readonly withDefault: readonly string[];

  constructor(
    private readonly name: string,
    readonly fn: PyFunction,
  ) {
    super();
    this.named = namedParameters(fn).slice(1);
    const firstOptional = (fn.code.parameters?.positional.length ?? 0) - fn.defaults.length - 1;
    this.withDefault = fn.code.unit.isLibrary
      ? this.named.filter((_, index) => (fn.defaults[index - firstOptional] ?? None) !== None)
      : [];
  }

  get(instance: Value | undefined): Value {
    return instance === undefined ? this : new PyMethod(this, instance);
  }

  call(args: Value[], kwargs: Kwargs | undefined): Value {
    const outer = activeCall;
    const missing = this.fn.code.parameters?.keywordRest && kwargs ? this.requiredButMissing(args.length, kwargs) : [];
    if (this.fn.code.parameters?.keywordRest && missing.length === 0)
      checkSpelling(this.name, [...this.named.slice(args.length - 1), ...STEP_KEYWORDS], kwargs);
    checkLimits(this.fn, args, kwargs);
    const defaulted = this.withDefault.filter(
      (name) => this.named.indexOf(name) >= args.length - 1 && !kwargs?.has(name),
    );
    const own: NonNullable<typeof activeCall> = { name: this.name, defaulted, reading: undefined };
    activeCall = own;
    try {
      const result = call(this.fn, args, kwargs);
      if (outer && own.reading) outer.reading = own.reading;
      return result === None ? (own.reading ?? None) : result;
    } catch (error) {
      if (isError(error, "TypeError") && typeOf(args[0] ?? None).lookup("kind") !== "device")
        throw withHint(
          error,
          () => ". The method was called on a class; make a device first, with () after the class's name",
        );
      const slip = [...(kwargs?.keys() ?? [])].find(
        (keyword) => !this.named.includes(keyword) && nearestName(keyword, missing),
      );
      throw slip && isError(error, "TypeError")
        ? withHint(error, () => `. Did you mean '${nearestName(slip, missing)}' for '${slip}'?`)
        : error;
    } finally {
      activeCall = outer;
    }
  }

  private requiredButMissing(positionalCount: number, kwargs: Kwargs): string[] {
    const { parameters, parameterNames } = this.fn.code;
    const requiredCount = (parameters?.positional.length ?? 0) - this.fn.defaults.length;
    return parameterNames.slice(positionalCount, Math.max(0, requiredCount)).filter((name) => !kwargs.has(name));
  }
}

const serviceMethodType = builtinType("service_method", ServiceMethod);
defineMethods<ServiceMethod>(serviceMethodType, {
  "__call__(*args, **kwargs)": variadicMethod((self, args, kwargs) => self.call(args, kwargs)),
  "__getattr__(name)": (self, name) => getAttribute(self.fn, str(name)),
});
defineProperties<ServiceMethod>(serviceMethodType, { __doc__: (self) => getAttribute(self.fn, "__doc__") });

/** Also wraps what the class inherits from a plain mix-in, which is no device itself. */
export function wrapMethods(type: PyType): void {
  for (const name of new Set(type.mro.flatMap(({ members }) => [...members.keys()]))) {
    const member = type.lookup(name);
    if (member instanceof PyFunction && !name.startsWith("_")) type.members.set(name, new ServiceMethod(name, member));
  }
  type.changed();
}
