import type { Span } from "../../syntax/source.ts";
import type { Code, Frame } from "./functions.ts";
import { thread } from "./thread.ts";
import { builtinType, isInstance, PyInstance, type PyType, type Value } from "./values.ts";

export interface TracebackEntry {
  readonly code: Code;
  readonly at: Span;
}

/** Thrown as it is. It is no JavaScript `Error`, which would cost a stack capture and could leak one. */
export class PyException extends PyInstance {
  cause: PyException | undefined = undefined;
  context: PyException | undefined = undefined;
  suppressesContext = false;
  /** The calls that it has left, innermost first. */
  traceback: TracebackEntry[] = [];
  lastFrame: Frame | undefined = undefined;
  /** More to tell the user if nothing catches it. Worked out late, because most are caught. */
  declare hint?: () => string;

  constructor(
    cls: PyType,
    public args: readonly Value[],
  ) {
    super(cls);
  }

  noteFrame(frame: Frame): void {
    if (this.lastFrame === frame) return;
    this.lastFrame = frame;
    this.traceback.push({ code: frame.fn.code, at: frame.at });
  }
}

/** Each built-in exception, after its base. */
const BASE_OF = {
  BaseException: undefined,
  SystemExit: "BaseException",
  KeyboardInterrupt: "BaseException",
  GeneratorExit: "BaseException",
  Exception: "BaseException",
  StopIteration: "Exception",
  StopAsyncIteration: "Exception",
  ArithmeticError: "Exception",
  FloatingPointError: "ArithmeticError",
  OverflowError: "ArithmeticError",
  ZeroDivisionError: "ArithmeticError",
  AssertionError: "Exception",
  AttributeError: "Exception",
  BufferError: "Exception",
  EOFError: "Exception",
  ImportError: "Exception",
  ModuleNotFoundError: "ImportError",
  LookupError: "Exception",
  IndexError: "LookupError",
  KeyError: "LookupError",
  MemoryError: "Exception",
  NameError: "Exception",
  UnboundLocalError: "NameError",
  OSError: "Exception",
  BlockingIOError: "OSError",
  ChildProcessError: "OSError",
  ConnectionError: "OSError",
  BrokenPipeError: "ConnectionError",
  ConnectionAbortedError: "ConnectionError",
  ConnectionRefusedError: "ConnectionError",
  ConnectionResetError: "ConnectionError",
  FileExistsError: "OSError",
  FileNotFoundError: "OSError",
  InterruptedError: "OSError",
  IsADirectoryError: "OSError",
  NotADirectoryError: "OSError",
  PermissionError: "OSError",
  ProcessLookupError: "OSError",
  TimeoutError: "OSError",
  ReferenceError: "Exception",
  RuntimeError: "Exception",
  NotImplementedError: "RuntimeError",
  RecursionError: "RuntimeError",
  SyntaxError: "Exception",
  IndentationError: "SyntaxError",
  TabError: "IndentationError",
  SystemError: "Exception",
  TypeError: "Exception",
  ValueError: "Exception",
  UnicodeError: "ValueError",
  UnicodeDecodeError: "UnicodeError",
  UnicodeEncodeError: "UnicodeError",
  UnicodeTranslateError: "UnicodeError",
  Warning: "Exception",
  BytesWarning: "Warning",
  DeprecationWarning: "Warning",
  FutureWarning: "Warning",
  ImportWarning: "Warning",
  PendingDeprecationWarning: "Warning",
  ResourceWarning: "Warning",
  RuntimeWarning: "Warning",
  SyntaxWarning: "Warning",
  UnicodeWarning: "Warning",
  UserWarning: "Warning",
} as const;

export type ExceptionName = keyof typeof BASE_OF;

/** Declares a built-in exception, named `name` or `module.name`. */
export function exceptionType(dottedName: string, base: PyType | undefined): PyType {
  const type = builtinType(dottedName, undefined, { base, subclassable: true, hasDict: true });
  type.nativeBase = base?.nativeBase ?? type;
  return type;
}

export const exceptions = {} as Record<ExceptionName, PyType>;
for (const [name, base] of Object.entries(BASE_OF))
  exceptions[name as ExceptionName] = exceptionType(name, base && exceptions[base]);

/** An exception that is ready to throw. */
export function pyError(type: ExceptionName | PyType, ...args: Value[]): PyException {
  const error = new PyException(typeof type === "string" ? exceptions[type] : type, args);
  error.context = thread.handling;
  return error;
}

export const typeError = (message: string): PyException => pyError("TypeError", message);
export const valueError = (message: string): PyException => pyError("ValueError", message);

export function withHint(error: PyException, hint: () => string): PyException {
  error.hint = hint;
  return error;
}

/** An empty row of a table first shows as an IndexError, or as too few values to unpack. */
export const EMPTY_LIST_HINT =
  ". The list is empty; if it is a row of a table, skip blank rows with 'if not row: continue'";

/** For `catch` blocks, which must pass on everything else, above all a `Halt`. */
export const isError = (thrown: unknown, name: ExceptionName): thrown is PyException =>
  thrown instanceof PyException && isInstance(thrown, exceptions[name]);

/** The result of `attempt`, or undefined if it raises the exception named. */
export function unlessRaised<Result>(name: ExceptionName, attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (isError(error, name)) return undefined;
    throw error;
  }
}
