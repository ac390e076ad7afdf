// The reader, the writer and the dialects of `csv`.
import {
  type FunctionTable,
  findAttribute,
  isCallable,
  iterate,
  None,
  nativeFunctions,
  PyList,
  typeError,
  unwrap,
  type Value,
  variadic,
} from "../../core/index.ts";
import { type Dialect, dialectFrom, dialectNamed, errorType, namedDialects, QUOTING } from "./dialect.ts";
import { fieldLimit, Reader } from "./reader.ts";
import { Writer } from "./writer.ts";

/** A function of one argument, then a dialect and keywords that change it. */
const withDialect = (name: string, run: (first: Value, dialect: Dialect) => Value): FunctionTable => ({
  [`${name}(*args, **kwargs)`]: variadic((args, kwargs) => {
    if (args.length < 1) throw typeError(`${name} expected at least 1 argument, got 0`);
    if (args.length > 2) throw typeError(`${name} expected at most 2 arguments, got ${args.length}`);
    return run(args[0], dialectFrom(name, args.at(1), kwargs));
  }),
});

export default (): Record<string, Value> => ({
  ...QUOTING,
  Error: errorType,
  ...nativeFunctions({
    ...withDialect("reader", (lines, dialect) => new Reader(iterate(lines), dialect)),
    ...withDialect("writer", (file, dialect) => {
      const write = findAttribute(file, "write") ?? None;
      if (!isCallable(write)) throw typeError('argument 1 must have a "write" method');
      return new Writer(write, dialect);
    }),
    ...withDialect("register_dialect", (name, dialect) => {
      if (typeof unwrap(name) !== "string") throw typeError("dialect name must be a string");
      namedDialects.set(name, dialect);
      return None;
    }),
    "get_dialect(name)": dialectNamed,
    "unregister_dialect(name)": (name) => {
      dialectNamed(name);
      namedDialects.delete(name);
      return None;
    },
    "list_dialects()": () => new PyList([...namedDialects.map.keys()]),
    "field_size_limit(new_limit?)": (limit) => {
      const before = fieldLimit.characters;
      if (limit === undefined) return before;
      if (typeof limit !== "number" && typeof limit !== "bigint") throw typeError("limit must be an integer");
      fieldLimit.characters = limit;
      return before;
    },
  }),
});
