import { calleeAtEnd, dottedNameAtEnd, LogicalLines } from "../../common/python-lines.ts";
import {
  attributeNames,
  builtinsModule,
  Property,
  type PyDict,
  PyModule,
  thread,
  unlessRaised,
  type Value,
} from "../../python/core/index.ts";
import { importer, LIBRARY_FOLDER, PLUGIN_FOLDER } from "../../python/imports/importer.ts";
import { KEYWORDS } from "../../syntax/names.ts";
import { keywordsOf } from "./inspection.ts";
import { peek } from "./lookup.ts";

const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

const keysOf = ({ map }: PyDict): string[] => [...map.keys()].filter((key) => typeof key === "string");

function modulesIn(parent: string, folders = [LIBRARY_FOLDER, PLUGIN_FOLDER, ...importer.roots]): string[] {
  const entries = folders.flatMap((folder) => thread.host.list(`${folder}/${parent.replaceAll(".", "/")}`));
  return entries.map((entry) => entry.replace(/\.py$/, ""));
}

/** Only our own modules are imported for this: the user's might make steps. */
function packageOf(name: string): Value | undefined {
  const [top] = name.split(".");
  const isOurs = importer.nativeModules.has(top) || modulesIn("", [LIBRARY_FOLDER, PLUGIN_FOLDER]).includes(top);
  return isOurs ? unlessRaised("ImportError", () => importer.load(name)) : importer.modules.get(name);
}

function submodulesOf(parent: string): string[] {
  // A package that is written in TypeScript names its modules as it is loaded.
  if (parent) packageOf(parent);
  const prefix = parent && `${parent}.`;
  const native = [...importer.nativeModules.keys()].filter((name) => name.startsWith(prefix));
  return [...native.map((name) => name.slice(prefix.length)), ...modulesIn(parent)];
}

function membersOf(name: string): string[] {
  const module = packageOf(name);
  return [...(module instanceof PyModule ? keysOf(module.dict) : []), ...submodulesOf(name)];
}

function candidates(globals: PyDict, statement: string, owner: string | undefined): string[] {
  const source = /^from\s+([\w.]+)\s+import\b/.exec(statement)?.[1];
  if (source !== undefined) return membersOf(source);
  if (/^(import|from)\b/.test(statement)) return submodulesOf(owner ?? "");
  if (owner !== undefined) {
    const value = peek(globals, owner);
    if (value === undefined || value instanceof Property) return [];
    return value instanceof PyModule ? keysOf(value.dict) : attributeNames(value);
  }
  return [...keysOf(globals), ...keysOf(builtinsModule.dict), ...KEYWORDS, ...importer.predefinedNames()];
}

export function complete(globals: PyDict, text: string): string[] {
  // With a mark at the cursor, which is lost if that is in a string or a comment.
  const marked = LogicalLines.of(`${text}\0`).lines.at(-1)?.code ?? "";
  if (!marked.endsWith("\0")) return [];
  const statement = marked.slice(0, -1);
  const dotted = dottedNameAtEnd(statement);
  const dot = dotted.lastIndexOf(".");
  const [owner, start] = [dot < 0 ? undefined : dotted.slice(0, dot), dotted.slice(dot + 1)];
  const callee = owner === undefined ? peek(globals, calleeAtEnd(statement)) : undefined;
  const keywords = callee === undefined ? [] : keywordsOf(callee).map((name) => `${name}=`);
  const names = candidates(globals, statement, owner).filter((name) => IDENTIFIER.test(name));
  const fits = (name: string): boolean => name.startsWith(start) && (start !== "" || !name.startsWith("_"));
  return [...new Set([...keywords, ...names.sort()])].filter(fits);
}
