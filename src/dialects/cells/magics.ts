// From what people type in a notebook to Python, line for line.
import type { Diagnostic } from "../../common/diagnostic.ts";
import { LogicalLines, MAGIC } from "../../common/python-lines.ts";
import { run } from "../run.ts";

/** These install packages or adjust IPython, and cannot change what a protocol does here. */
const HARMLESS = /^(%(matplotlib|load_ext|reload_ext|autoreload|config|pip|conda)|!\s*(pip3?|conda))(\s|$)/;
const TIMED = /^(%%time\s*$|%time\s+(?=\S))/;
const WANTS_HELP = /^(?:\?\??([\p{ID_Continue}.]+)|([\p{ID_Continue}.]+)\?\??)$/u;

function faultOf(magic: string): Pick<Diagnostic, "severity" | "code" | "message"> {
  const [word] = magic.split(/\s/, 1);
  if (HARMLESS.test(magic))
    return { severity: "warning", code: "unsupported", message: `${word} has no effect in lpdl, and was skipped` };
  const kind = magic.startsWith("!") ? "shell commands" : "IPython's magics";
  const advice = word === "%run" ? "Import the file instead" : "Remove it, or write it in Python";
  return { severity: "error", code: "unsupported", message: `lpdl does not run ${kind}, such as ${word}. ${advice}` };
}

/** The cell must not run if one of the faults is an error. */
export function asPython(file: string, cell: string, firstLine = 1): { python: string; faults: Diagnostic[] } {
  const text = cell.replace(/\r\n?/g, "\n");
  const [lines, logical] = [text.split("\n"), LogicalLines.of(text).lines];
  const faults: Diagnostic[] = [];
  // A cell that was copied out of a function is indented as a whole.
  const margin = logical.every(({ indent }) => indent.startsWith(logical[0].indent)) ? logical[0]?.indent.length : 0;
  for (const { first, indent, code } of logical) {
    let body = lines[first].slice(indent.length);
    const subject = WANTS_HELP.exec(code);
    if (subject) body = `help(${subject[1] ?? subject[2]})`;
    else if (TIMED.test(code)) body = body.replace(TIMED, "");
    else if (MAGIC.test(code)) {
      const column = indent.length + 1;
      const excerpt = { text: lines[first].slice(0, 200), column, length: code.slice(0, 200).split(/\s/, 1)[0].length };
      faults.push({ ...faultOf(code.slice(0, 200)), at: { file, line: first + firstLine, column }, excerpt });
      // What follows a cell magic is in a language of its own.
      if (code.startsWith("%%")) break;
      body = "pass";
    }
    lines[first] = indent.slice(margin) + body;
  }
  return { python: lines.join("\n"), faults };
}

export function reportAll(faults: readonly Diagnostic[]): void {
  for (const { severity, code, message, at, excerpt } of faults)
    run.ledger.report(severity, code, message, { at, excerpt });
}
