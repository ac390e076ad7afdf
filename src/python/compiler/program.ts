// Running a whole text: a module, or the argument of `eval` or `exec`.
import type { Module, Statement } from "../../syntax/ast.ts";
import { SyntaxFault } from "../../syntax/faults.ts";
import { docstringOf } from "../../syntax/imports.ts";
import { type Program, parse } from "../../syntax/parse.ts";
import type { Source } from "../../syntax/source.ts";
import {
  Code,
  Frame,
  newSlots,
  PyFunction,
  runInFrame,
  setItem,
  thread,
  type Unit,
  type Value,
} from "../core/index.ts";
import { syntaxError } from "../types/syntax-error.ts";
import { Compiler } from "./compiler.ts";
import { compileBody, prepareAnnotations } from "./definitions.ts";

export const language = { only36: false };

/** Raises SyntaxError, as an import does. */
export function parseOrRaise(source: Source, isLibrary: boolean, known?: Module): Program {
  try {
    return parse(
      source,
      {
        only36: language.only36 && !isLibrary,
        characterNamed: (name) => thread.host.characterNamed(name),
      },
      known,
    );
  } catch (fault) {
    throw fault instanceof SyntaxFault ? syntaxError(fault, source) : fault;
  }
}

/** `names` takes the place of the globals for what the text binds. `body` replaces the text's own statements. */
export function runUnit(unit: Unit, names?: Value, body: readonly Statement[] = unit.program.module.body): Value {
  const { module, scopes } = unit.program;
  const scope = scopes.get(module);
  if (!scope) throw new Error("the resolver gave the module no scope");
  const [namespace, docstring] = [names ?? unit.globals, docstringOf(body)];
  if (docstring !== undefined) setItem(namespace, "__doc__", docstring);
  if (scope.hasAnnotations) prepareAnnotations(namespace);
  const run = compileBody(new Compiler(unit, scope, "", names !== undefined), body);
  const code = new Code(unit, scope, "<module>", "<module>", run);
  const frame = new Frame(new PyFunction(code, []), newSlots(code), thread.frame);
  frame.names = names;
  return runInFrame(frame, run);
}
