// What `logging` and `warnings` tell about the place and the moment of a call.
import {
  asSize,
  asStr,
  currentTraceback,
  nativeFunctions,
  PyException,
  PyFloat,
  reserve,
  str,
  type TracebackEntry,
  thread,
  tick,
  type Value,
} from "../core/index.ts";
import { fullName } from "../types/object.ts";

const CAUSE = "\nThe above exception was the direct cause of the following exception:\n\n";
const CONTEXT = "\nDuring handling of the above exception, another exception occurred:\n\n";

/** `entries` has the innermost first; the text has it last. Our own library's frames are left out. */
function describeFrames(entries: readonly TracebackEntry[]): string {
  const own = entries.filter(({ code }) => !code.unit.isLibrary).reverse();
  const described = own.map(({ code, at }) => {
    const { source } = code.unit.program;
    const text = source.text.slice(source.text.lastIndexOf("\n", at.from) + 1, source.text.indexOf("\n", at.from));
    reserve(text.length);
    return `  File "${source.file}", line ${source.locate(at.from).line}, in ${code.name}\n    ${text.trim()}\n`;
  });
  return described.join("");
}

function describeOne(error: PyException): string {
  const [frames, message] = [describeFrames(error.traceback), str(error)];
  const name = fullName(error.cls).replace(/^__main__\./, "");
  return `${frames && `Traceback (most recent call last):\n${frames}`}${name}${message && `: ${message}`}\n`;
}

function describeChain(last: PyException): string {
  const seen = new Set([last]);
  let text = describeOne(last);
  for (const error of seen) {
    tick();
    const earlier = error.cause ?? (error.suppressesContext ? undefined : error.context);
    if (!earlier || seen.has(earlier)) break;
    seen.add(earlier);
    text = describeOne(earlier) + (error.cause ? CAUSE : CONTEXT) + text;
  }
  return text;
}

export default (): Record<string, Value> =>
  nativeFunctions({
    "format_exception(error)": (error) => (error instanceof PyException ? describeChain(error) : "NoneType: None\n"),
    "seconds_slept()": () => new PyFloat(thread.clock),
    "format_stack()": () => describeFrames(currentTraceback()),
    // Only a file that is running can be quoted.
    "source_line(filename, lineno)": (filename, lineno) => {
      const sources = currentTraceback().map(({ code }) => code.unit.program.source);
      const source = sources.find(({ file }) => file === asStr(filename, "filename"));
      return source?.text.split("\n")[asSize(lineno) - 1] ?? "";
    },
  });
