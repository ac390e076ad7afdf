import { type Diagnostic, fileError } from "../../common/diagnostic.ts";
import { Halt } from "../../common/limits.ts";
import { NestingFault, type SyntaxFault } from "../../syntax/faults.ts";
import { syntaxDiagnostic } from "../../syntax/parse.ts";
import type { Source } from "../../syntax/source.ts";
import { type PyException, PyTuple, pyError } from "../core/index.ts";
import { initializeException } from "./exceptions.ts";

/** For each SyntaxError that came from parsing, the diagnostic that points into the faulty text. */
export const syntaxDiagnostics = new WeakMap<PyException, Diagnostic>();

export function syntaxError(fault: SyntaxFault, source: Source): PyException | Halt {
  const diagnostic = syntaxDiagnostic(fault, source);
  const { at, excerpt } = diagnostic;
  const isFile = source.file !== "<string>";
  if (fault instanceof NestingFault) return new Halt("limit", fault.message, isFile ? { at, excerpt } : undefined);
  const error = pyError(fault.kind, fault.message, new PyTuple([at.file, at.line, at.column, `${excerpt?.text}\n`]));
  initializeException(error);
  if (isFile) syntaxDiagnostics.set(error, diagnostic);
  return error;
}

/** For a file that is not even text. */
export function undecodableError(file: string, fault: string): PyException {
  const error = pyError("SyntaxError", `${file}: ${fault}`);
  syntaxDiagnostics.set(error, fileError("syntax", file, fault));
  return error;
}
