// @ts-check
import { join } from "node:path";
import { buildSync } from "esbuild";

/** The exports of some of our source files, for scripts: Node 20 cannot import TypeScript. @param {string[]} files */
export function loadTypeScript(...files) {
  const root = join(import.meta.dirname, "..");
  const stdin = { contents: files.map((file) => `export * from "./${file}";`).join(""), resolveDir: root };
  const define = { "import.meta.dirname": JSON.stringify(join(root, "dist")) };
  const [bundle] = buildSync({
    stdin,
    define,
    bundle: true,
    format: "esm",
    platform: "node",
    write: false,
  }).outputFiles;
  return import(`data:text/javascript;base64,${Buffer.from(bundle.text).toString("base64")}`);
}
