import {
  asSize,
  callMethod,
  defineMethods,
  exceptions,
  exceptionType,
  None,
  PyBytes,
  type PyException,
  pyError,
  setOwnAttribute,
  str,
  unwrap,
  type Value,
} from "../../core/index.ts";

export const errorType = exceptionType("re.error", exceptions.Exception);

function describe(error: PyException, msg: Value, pattern: Value = None, pos: Value = None): PyException {
  let [text, lineno, colno] = [msg, None, None];
  if (pattern !== None && pos !== None) {
    const newline = unwrap(pattern) instanceof PyBytes ? new PyBytes("\n") : "\n";
    const find = (method: string, ...range: Value[]): number =>
      asSize(callMethod(pattern, method, [newline, ...range]));
    lineno = find("count", 0, pos) + 1;
    colno = asSize(pos) - find("rfind", 0, pos);
    text = `${str(msg)} at position ${str(pos)}${find("count") > 0 ? ` (line ${lineno}, column ${colno})` : ""}`;
  }
  error.args = [text];
  for (const [name, value] of Object.entries({ msg, pattern, pos, lineno, colno })) setOwnAttribute(error, name, value);
  return error;
}

defineMethods<PyException>(errorType, {
  "__init__(msg, pattern?, pos?)": (self, msg, pattern, pos) => {
    describe(self, msg, pattern, pos);
    return None;
  },
});

export const patternError = (message: string, pattern?: Value, position?: number): PyException =>
  describe(pyError(errorType), message, pattern, position);
