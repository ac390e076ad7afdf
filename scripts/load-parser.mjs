// @ts-check
import { join } from "node:path";
import { buildSync } from "esbuild";

/**
 * Our parser, for scripts: Node 20 cannot import TypeScript.
 * @returns {Promise<typeof import("../src/syntax/parse.ts") & typeof import("../src/syntax/source.ts")>}
 */
export function loadParser() {
  const contents = 'export * from "./src/syntax/parse.ts"; export * from "./src/syntax/source.ts";';
  const stdin = { contents, resolveDir: join(import.meta.dirname, "..") };
  const [bundle] = buildSync({ stdin, bundle: true, format: "esm", target: "node20", write: false }).outputFiles;
  return import(`data:text/javascript;base64,${Buffer.from(bundle.text).toString("base64")}`);
}
