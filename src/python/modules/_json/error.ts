import {
  asSize,
  callMethod,
  defineMethods,
  exceptions,
  exceptionType,
  None,
  type PyException,
  pyError,
  setOwnAttribute,
  str,
  type Value,
} from "../../core/index.ts";

export const decodeErrorType = exceptionType("json.decoder.JSONDecodeError", exceptions.ValueError);

function describe(error: PyException, msg: Value, doc: Value, pos: Value): PyException {
  const lineno = asSize(callMethod(doc, "count", ["\n", 0, pos])) + 1;
  const colno = asSize(pos) - asSize(callMethod(doc, "rfind", ["\n", 0, pos]));
  error.args = [`${str(msg)}: line ${lineno} column ${colno} (char ${str(pos)})`];
  for (const [name, value] of Object.entries({ msg, doc, pos, lineno, colno })) setOwnAttribute(error, name, value);
  return error;
}

defineMethods<PyException>(decodeErrorType, {
  "__init__(msg, doc, pos)": (self, msg, doc, pos) => {
    describe(self, msg, doc, pos);
    return None;
  },
});

export const decodeError = (message: string, text: string, position: Value): PyException =>
  describe(pyError(decodeErrorType), message, text, position);
