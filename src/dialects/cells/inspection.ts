// What `help` and a notebook's Shift-Tab say of a value.
import {
  findAttribute,
  ownAttribute,
  Property,
  PyBuiltin,
  PyFunction,
  PyInstance,
  PyMethod,
  PyModule,
  PyObject,
  PyType,
  typeName,
  typeOf,
  type Value,
} from "../../python/core/index.ts";
import type { Parameter } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/source.ts";

/** The `def` behind a callable, and whether its first parameter is already filled. */
function definitionOf(value: Value): { fn: PyFunction; isBound: boolean } | undefined {
  const isBound = value instanceof PyMethod || value instanceof PyType;
  let inner: Value | undefined = value;
  if (value instanceof PyMethod) inner = value.fn;
  else if (value instanceof PyType) inner = value.lookup("__init__");
  if (inner instanceof PyFunction) inner = ownAttribute(inner, "__wrapped__") ?? inner;
  // A device's method holds its function.
  else if (inner instanceof PyObject && "fn" in inner && inner.fn instanceof PyFunction) inner = inner.fn;
  return inner instanceof PyFunction ? { fn: inner, isBound } : undefined;
}

const textAt = ({ code }: PyFunction, { from, to }: Span): string => code.unit.program.source.text.slice(from, to);

/** Such as `split(sep?, maxsplit?)`. */
function declarationOf(value: Value): string | undefined {
  const native = value instanceof PyMethod ? value.fn : value;
  return native instanceof PyBuiltin ? native.declaration : undefined;
}

export function keywordsOf(callee: Value): string[] {
  const declared = declarationOf(callee)?.replace(/^.*[(/]/, "");
  if (declared !== undefined) return declared.match(/(?<![*\w])\w+/g) ?? [];
  const found = definitionOf(callee);
  const parameters = found?.fn.code.parameters;
  if (!found || !parameters) return [];
  const named = parameters.positional.slice(Math.max(Number(found.isBound), parameters.positionalOnlyCount));
  return [...named, ...parameters.keywordOnly].map(({ name }) => name.id);
}

function signatureOf(fn: PyFunction, isBound: boolean): string {
  const { parameters } = fn.code;
  if (!parameters) return "()";
  const { positional, positionalOnlyCount, rest, keywordOnly, keywordRest } = parameters;
  const written = ({ name, annotation, default: usual }: Parameter): string =>
    name.id +
    (annotation ? `: ${textAt(fn, annotation)}` : "") +
    (usual ? `${annotation ? " = " : "="}${textAt(fn, usual)}` : "");
  const parts = positional.map(written);
  if (positionalOnlyCount > Number(isBound)) parts.splice(positionalOnlyCount, 0, "/");
  if (rest || keywordOnly.length > 0) parts.push(`*${rest ? written(rest) : ""}`);
  parts.push(...keywordOnly.map(written), ...(keywordRest ? [`**${written(keywordRest)}`] : []));
  return `(${parts.slice(isBound && positional.length > 0 ? 1 : 0).join(", ")})`;
}

function documentationOf(value: Value): string {
  const holder = value instanceof PyMethod ? value.fn : value;
  let text: Value | undefined;
  if (holder instanceof PyType) text = holder.members.get("__doc__");
  else if (holder instanceof PyInstance) text = typeOf(holder).members.get("__doc__");
  else text = findAttribute(holder, "__doc__");
  if (typeof text !== "string") return "";
  const [first, ...rest] = text.trim().split("\n");
  const margin = rest.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return [first, ...rest.map((line) => line.slice(margin))].join("\n");
}

function headingOf(value: Value): string {
  const found = definitionOf(value);
  const signature = found ? signatureOf(found.fn, found.isBound) : "";
  if (value instanceof PyType) return `class ${value.name}${signature}`;
  if (found) return `${found.fn.code.qualifiedName}${signature}`;
  if (value instanceof PyModule) return `module ${value.name}`;
  if (value instanceof Property) return `property ${value.name}`;
  return declarationOf(value)?.replaceAll("?", "=...") || `${typeName(value)} object`;
}

export function describe(value: Value, withSource: boolean): string {
  const fn = withSource ? definitionOf(value)?.fn : undefined;
  return [headingOf(value), documentationOf(value), fn && textAt(fn, fn.code.scope.node).trimEnd()]
    .filter(Boolean)
    .join("\n\n");
}
