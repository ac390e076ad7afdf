// The text of protocols, for the listings of reports.
import { readFile } from "node:fs/promises";
import type { CheckOptions } from "../../sandbox/submit.ts";
import { decodeSource, UndecodableText } from "../common/decode-text.ts";
import { codeCellsOf, isNotebook } from "../dialects/cells/notebook-format.ts";
import type { Sources } from "../trace/html/document.ts";
import type { Trace } from "../trace/trace.ts";

function listingsOf(file: string, content: string | Uint8Array): [name: string, text: string][] {
  try {
    const text = typeof content === "string" ? content : decodeSource(content);
    if (!isNotebook(file)) return [[file, text]];
    const cells = codeCellsOf(file, text);
    return Array.isArray(cells) ? cells.map(({ number, code }) => [`${file}:cell ${number}`, code]) : [];
  } catch (error) {
    if (error instanceof UndecodableText) return [];
    throw error;
  }
}

/** Each protocol, and the modules of its own that the sandbox let it read. Data files are left out. */
export async function sourcesOf(traces: readonly Trace[], files?: CheckOptions["files"]): Promise<Sources> {
  const names = traces.flatMap(({ file: main, implementation }) =>
    implementation.sources
      .map(({ file }) => file)
      .filter((file) => file === main || (file.endsWith(".py") && !file.startsWith("<lpdl>/"))),
  );
  const given = files && new Map(Object.entries(files));
  const sources = new Map<string, string>();
  for (const file of new Set(names)) {
    const content = given ? given.get(file) : await readFile(file).catch(() => undefined);
    for (const [name, text] of content === undefined ? [] : listingsOf(file, content)) sources.set(name, text);
  }
  return sources;
}
