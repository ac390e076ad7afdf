import type { Alias, Import, ImportFrom, Statement } from "./ast.ts";
import type { Branch } from "./concrete-tree.ts";
import { SyntaxFault } from "./faults.ts";
import type { Reader } from "./reader.ts";
import { checkBindable } from "./targets.ts";

export const FUTURE_FEATURES = [
  "nested_scopes",
  "generators",
  "division",
  "absolute_import",
  "with_statement",
  "print_function",
  "unicode_literals",
  "barry_as_FLUFL",
  "generator_stop",
  "annotations",
];

const dottedName = (reader: Reader, parts: readonly Branch[]): string =>
  parts.map((part) => reader.name(part).id).join(".");

function readAlias(reader: Reader, { from, to, children: [imported, renamed] }: Branch): Alias {
  const parts = imported.rule === "DottedName" ? imported.children : [imported];
  const target = checkBindable(reader.name(renamed ?? parts[0]));
  return { from, to, name: dottedName(reader, parts), target, isRenamed: renamed !== undefined };
}

export function readImport(reader: Reader, { from, to, children }: Branch): Import {
  return { kind: "Import", from, to, aliases: children.map((alias) => readAlias(reader, alias)) };
}

export function readImportFrom(reader: Reader, { from, to, children }: Branch): ImportFrom {
  const dots = children.find(({ rule }) => rule === "Dots");
  const module = dottedName(reader, children.find(({ rule }) => rule === "DottedName")?.children ?? []);
  const aliases = children.filter(({ rule }) => rule === "Alias").map((alias) => readAlias(reader, alias));
  return { kind: "ImportFrom", from, to, module, level: dots ? reader.textOf(dots).split(".").length - 1 : 0, aliases };
}

export const isFutureImport = (statement: Statement): statement is ImportFrom =>
  statement.kind === "ImportFrom" && statement.module === "__future__" && statement.level === 0;

export function docstringOf(body: readonly Statement[]): string | undefined {
  const first = body[0]?.kind === "Expression" ? body[0].value : undefined;
  return first?.kind === "Constant" && typeof first.value === "string" ? first.value : undefined;
}

/** The `from __future__` statements that open a file, which is the only place for them. */
export function leadingFutureImports(reader: Reader, body: readonly Statement[]): ImportFrom[] {
  const leading: ImportFrom[] = [];
  for (const statement of body.slice(docstringOf(body) === undefined ? 0 : 1)) {
    if (!isFutureImport(statement)) break;
    if (statement.aliases.length === 0) throw new SyntaxFault("future features must be imported by name", statement);
    for (const alias of statement.aliases) {
      if (!FUTURE_FEATURES.includes(alias.name))
        throw new SyntaxFault(`there is no future feature '${alias.name}'`, alias);
      if (alias.name === "annotations") reader.needs("3.7", "'from __future__ import annotations'", alias);
    }
    leading.push(statement);
  }
  return leading;
}
