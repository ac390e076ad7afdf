// How a file's fields are separated and quoted, and the dialects that have names.
import {
  builtinType,
  defineProperties,
  exceptions,
  exceptionType,
  findAttribute,
  isTrue,
  type Kwargs,
  lengthOf,
  None,
  PyDict,
  type PyException,
  PyObject,
  pyError,
  takeKeywords,
  typeError,
  typeName,
  unwrap,
  type Value,
} from "../../core/index.ts";

export const QUOTING = { QUOTE_MINIMAL: 0, QUOTE_ALL: 1, QUOTE_NONNUMERIC: 2, QUOTE_NONE: 3 } as const;

export const errorType = exceptionType("_csv.Error", exceptions.Exception);
export const csvError = (message: string): PyException => pyError(errorType, message);

const SETTINGS = [
  "delimiter",
  "doublequote",
  "escapechar",
  "lineterminator",
  "quotechar",
  "quoting",
  "skipinitialspace",
  "strict",
] as const;

type Settings = Partial<Record<(typeof SETTINGS)[number], Value>>;

function character(name: string, value: Value, expected = "string"): string {
  const text = unwrap(value);
  if (typeof text !== "string") throw typeError(`"${name}" must be ${expected}, not ${typeName(value)}`);
  if (lengthOf(text) !== 1) throw typeError(`"${name}" must be a 1-character string`);
  return text;
}

const optionalCharacter = (name: string, value: Value): string | undefined =>
  value === None ? undefined : character(name, value, "string or None");

export class Dialect extends PyObject {
  readonly delimiter: string;
  readonly doublequote: boolean;
  readonly escapechar: string | undefined;
  readonly lineterminator: string;
  readonly quotechar: string | undefined;
  readonly quoting: number;
  readonly skipinitialspace: boolean;
  readonly strict: boolean;

  constructor(settings: Settings) {
    super();
    this.delimiter = character("delimiter", settings.delimiter ?? ",");
    this.doublequote = isTrue(settings.doublequote ?? true);
    this.escapechar = optionalCharacter("escapechar", settings.escapechar ?? None);
    const terminator = unwrap(settings.lineterminator ?? "\r\n");
    if (typeof terminator !== "string") throw typeError('"lineterminator" must be a string');
    this.lineterminator = terminator;
    this.quotechar = optionalCharacter("quotechar", settings.quotechar ?? '"');
    const quoting = settings.quoting ?? (this.quotechar ? QUOTING.QUOTE_MINIMAL : QUOTING.QUOTE_NONE);
    if (typeof quoting !== "number") throw typeError('"quoting" must be an integer');
    if (quoting < QUOTING.QUOTE_MINIMAL || quoting > QUOTING.QUOTE_NONE) throw typeError('bad "quoting" value');
    if (!this.quotechar && quoting !== QUOTING.QUOTE_NONE) throw typeError("quotechar must be set if quoting enabled");
    this.quoting = quoting;
    this.skipinitialspace = isTrue(settings.skipinitialspace ?? false);
    this.strict = isTrue(settings.strict ?? false);
  }
}

defineProperties<Dialect>(
  builtinType("_csv.Dialect", Dialect),
  Object.fromEntries(SETTINGS.map((name) => [name, (self: Dialect) => self[name] ?? None])),
);

export const namedDialects = new PyDict();

export function dialectNamed(name: Value): Value {
  const dialect = namedDialects.get(name);
  if (dialect === undefined) throw csvError("unknown dialect");
  return dialect;
}

/** From a name or any object with a dialect's attributes, and keywords that override those. */
export function dialectFrom(caller: string, given: Value | undefined, kwargs: Kwargs | undefined): Dialect {
  const [byKeyword, ...overrides] = takeKeywords(caller, kwargs, "dialect", ...SETTINGS);
  if (given !== undefined && byKeyword !== undefined)
    throw typeError(`${caller}() got multiple values for argument 'dialect'`);
  const chosen = given ?? byKeyword ?? None;
  const base = typeof unwrap(chosen) === "string" ? dialectNamed(chosen) : chosen;
  return new Dialect(
    Object.fromEntries(SETTINGS.map((name, index) => [name, overrides[index] ?? findAttribute(base, name)])),
  );
}
