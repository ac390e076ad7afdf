import {
  asSize,
  defineMethods,
  defineProperties,
  defineStaticMethods,
  type ExceptionName,
  escapeCharacter,
  exceptions,
  getAttribute,
  getItem,
  instanceDict,
  isInstance,
  itemsOf,
  None,
  ownAttribute,
  PyException,
  PyTuple,
  type PyType,
  pyError,
  repr,
  setOwnAttribute,
  str,
  takeKeywords,
  typeError,
  typeName,
  typeToCreate,
  unlessRaised,
  type Value,
  variadic,
  variadicMethod,
} from "../core/index.ts";
import { setTraceback, tracebackOf } from "./traceback.ts";

const { BaseException } = exceptions;

/** The OSError subclass for each error number of Linux. */
const OS_ERRORS: Record<number, ExceptionName> = {
  1: "PermissionError",
  2: "FileNotFoundError",
  13: "PermissionError",
  17: "FileExistsError",
  20: "NotADirectoryError",
  21: "IsADirectoryError",
  110: "TimeoutError",
};

const UNICODE_FIELDS = ["encoding", "object", "start", "end", "reason"];

/** The attributes that an exception of each kind has, and how they follow from its arguments. */
const FIELDS: [ExceptionName, string[], (args: readonly Value[]) => readonly Value[]][] = [
  ["StopIteration", ["value"], (args) => args],
  ["SystemExit", ["code"], (args) => (args.length > 1 ? [new PyTuple(args)] : args)],
  ["ImportError", ["msg", "name", "path"], (args) => (args.length === 1 ? args : [])],
  [
    "OSError",
    ["errno", "strerror", "filename", "winerror", "filename2"],
    (args) => (args.length >= 2 && args.length <= 5 ? args : []),
  ],
  [
    "SyntaxError",
    ["msg", "filename", "lineno", "offset", "text"],
    (args) => (args.length === 2 ? [args[0], ...itemsOf(args[1])] : args.slice(0, 1)),
  ],
  ["UnicodeEncodeError", UNICODE_FIELDS, (args) => args],
  ["UnicodeDecodeError", UNICODE_FIELDS, (args) => args],
];

/** Sets the attributes that `__init__` derives from the arguments. */
export function initializeException(error: PyException): PyException {
  for (const [name, fields, valuesFrom] of FIELDS) {
    if (!isInstance(error, exceptions[name])) continue;
    for (const [index, value] of valuesFrom(error.args).slice(0, fields.length).entries())
      setOwnAttribute(error, fields[index], value);
  }
  if (isInstance(error, exceptions.OSError) && ownAttribute(error, "filename") !== undefined)
    error.args = error.args.slice(0, 2);
  return error;
}

/** `FileNotFoundError: [Errno 2] No such file or directory: 'x'` and its kin. */
export const osError = (errno: number, message: string, path: string): PyException =>
  initializeException(pyError(OS_ERRORS[errno] ?? "OSError", errno, message, path));

for (const [name, fields] of FIELDS) for (const field of fields) exceptions[name].members.set(field, None);

defineStaticMethods(BaseException, {
  "__new__(cls, *args, **kwargs)": variadic(([wanted, ...args]) => {
    const type = typeToCreate(BaseException, wanted);
    const specific =
      type === exceptions.OSError && args.length >= 2 && typeof args[0] === "number" ? OS_ERRORS[args[0]] : undefined;
    return new PyException(specific ? exceptions[specific] : type, args);
  }),
});

const plainText = ({ args }: PyException): string =>
  args.length === 0 ? "" : str(args.length === 1 ? args[0] : new PyTuple(args));

defineMethods<PyException>(BaseException, {
  "__init__(*args)": variadicMethod((self, args, kwargs) => {
    const accepted = isInstance(self, exceptions.ImportError) ? ["name", "path"] : [];
    takeKeywords(typeName(self), kwargs, ...accepted);
    self.args = args;
    initializeException(self);
    for (const [name, value] of kwargs ?? []) setOwnAttribute(self, name, value);
    return None;
  }),
  "__str__()": plainText,
  "__repr__()": (self) => `${typeName(self)}(${self.args.map(repr).join(", ")})`,
  "with_traceback(traceback, /)": (self, traceback) => {
    setTraceback(self, traceback);
    return self;
  },
});

function linked(value: Value | undefined, role: string): PyException | undefined {
  if (value !== None && !(value instanceof PyException))
    throw typeError(`exception ${role} must be None or derive from BaseException`);
  return value instanceof PyException ? value : undefined;
}

BaseException.members.set("__dict__", instanceDict);
defineProperties<PyException>(BaseException, {
  args: [
    (self) => new PyTuple(self.args),
    (self, args = None) => {
      self.args = itemsOf(args);
    },
  ],
  __traceback__: [tracebackOf, setTraceback],
  __cause__: [
    (self) => self.cause ?? None,
    (self, cause) => {
      [self.cause, self.suppressesContext] = [linked(cause, "cause"), true];
    },
  ],
  __context__: [
    (self) => self.context ?? None,
    (self, context) => {
      self.context = linked(context, "context");
    },
  ],
  __suppress_context__: [
    (self) => self.suppressesContext,
    (self, value) => {
      self.suppressesContext = value === true;
    },
  ],
});

function defineText(
  type: PyType,
  text: (error: PyException, field: (name: string) => Value) => string | undefined,
): void {
  defineMethods<PyException>(type, {
    "__str__()": (self) => text(self, (name) => getAttribute(self, name)) ?? plainText(self),
  });
}

defineText(exceptions.KeyError, ({ args }) => (args.length === 1 ? repr(args[0]) : undefined));
defineText(exceptions.OSError, (_, field) => {
  const paths = [field("filename"), field("filename2")].filter((path) => path !== None).map(repr);
  return field("errno") === None
    ? undefined
    : `[Errno ${str(field("errno"))}] ${str(field("strerror"))}${paths.length > 0 ? `: ${paths.join(" -> ")}` : ""}`;
});
defineText(exceptions.SyntaxError, (_, field) =>
  field("lineno") === None
    ? undefined
    : `${str(field("msg"))} (${str(field("filename")).replace(/.*\//, "")}, line ${str(field("lineno"))})`,
);
for (const [name, verb, unit] of [
  ["UnicodeEncodeError", "encode", "character"],
  ["UnicodeDecodeError", "decode", "byte"],
] as const) {
  defineText(exceptions[name], (_, field) => {
    if (field("reason") === None) return undefined;
    const [start, end] = [asSize(field("start")), asSize(field("end"))];
    const item = end === start + 1 ? unlessRaised("IndexError", () => getItem(field("object"), start)) : undefined;
    const shown =
      typeof item === "string" ? `'${escapeCharacter(item)}'` : `0x${Number(item).toString(16).padStart(2, "0")}`;
    const culprit =
      item === undefined ? `${unit}s in position ${start}-${end - 1}` : `${unit} ${shown} in position ${start}`;
    return `'${str(field("encoding"))}' codec can't ${verb} ${culprit}: ${str(field("reason"))}`;
  });
}
