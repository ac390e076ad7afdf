import type { Diagnostic } from "../common/diagnostic.ts";
import type { Module } from "./ast.ts";
import { parseConcrete } from "./concrete-tree.ts";
import { NestingFault, SyntaxFault } from "./faults.ts";
import { leadingFutureImports } from "./imports.ts";
import { type ParseOptions, Reader } from "./reader.ts";
import { resolveScopes } from "./resolver.ts";
import type { Scope, ScopeNode } from "./scope.ts";
import type { Source } from "./source.ts";
import { readBody } from "./statements.ts";

export interface Program {
  readonly source: Source;
  readonly module: Module;
  readonly scopes: ReadonlyMap<ScopeNode, Scope>;
}

function readModule(reader: Reader): Module {
  const { text } = reader;
  const zeroAt = text.indexOf("\0");
  if (zeroAt >= 0) throw new SyntaxFault("source text cannot hold a NUL character", { from: zeroAt, to: zeroAt + 1 });
  const body = readBody(reader, parseConcrete(text, 0));
  const postponesAnnotations = leadingFutureImports(reader, body).some(({ aliases }) =>
    aliases.some(({ name }) => name === "annotations"),
  );
  return { kind: "Module", from: 0, to: text.length, body, postponesAnnotations };
}

/** Throws a `SyntaxFault` for the first thing that CPython would refuse. `known` is the AST, if the text was parsed before. */
export function parse(source: Source, options: ParseOptions = {}, known?: Module): Program {
  const reader = new Reader(source.text, options);
  const module = known ?? readModule(reader);
  return { source, module, scopes: resolveScopes(reader, module, leadingFutureImports(reader, module.body)) };
}

export const syntaxDiagnostic = (fault: SyntaxFault, source: Source): Diagnostic => ({
  severity: "error",
  code: fault instanceof NestingFault ? "limit" : "syntax",
  message: fault.message,
  at: source.locate(fault.span.from),
  excerpt: source.excerpt(fault.span),
});
