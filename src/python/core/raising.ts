// What `raise` and `except` do with the values that a protocol gives them.
import { call } from "./call.ts";
import { exceptions, PyException, typeError } from "./errors.ts";
import { thread } from "./thread.ts";
import { isInstance, PyTuple, PyType, typeName, unwrap, type Value } from "./values.ts";

export const isExceptionClass = (value: Value): value is PyType =>
  value instanceof PyType && value.isSubclassOf(exceptions.BaseException);

/** An exception as it is, or a new one of an exception class. */
export function asException(value: Value, role = "exceptions", args: Value[] = []): PyException {
  const error = isExceptionClass(value) ? call(value, args) : value;
  if (error instanceof PyException) return error;
  throw typeError(
    error === value ? `${role} must derive from BaseException` : `calling an exception class gave a ${typeName(error)}`,
  );
}

/** Links `error` to the exception being handled, without making a cycle. */
export function chained(error: PyException): PyException {
  const { handling } = thread;
  error.lastFrame = undefined;
  if (!handling || handling === error) return error;
  const seen = new Set<PyException>();
  for (let link: PyException | undefined = handling; link && !seen.has(link); link = link.context) {
    seen.add(link);
    if (link.context === error) link.context = undefined;
  }
  error.context = handling;
  return error;
}

export function matchesHandler(error: PyException, wanted: Value): boolean {
  const inner = unwrap(wanted);
  const types = inner instanceof PyTuple ? inner.items : [wanted];
  if (!types.every(isExceptionClass))
    throw typeError("catching classes that do not inherit from BaseException is not allowed");
  return types.some((type) => isInstance(error, type));
}

/** Runs `action` as an `except` or `finally` clause for `error` runs. */
export function whileHandling<Result>(error: PyException | undefined, action: () => Result): Result {
  const outer = thread.handling;
  thread.handling = error ?? outer;
  try {
    return action();
  } finally {
    thread.handling = outer;
  }
}
