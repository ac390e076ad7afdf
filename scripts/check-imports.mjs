// @ts-check
// Each folder may import only the ones that scripts/layers.json gives it. Type-only imports count too.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

/** @type {Record<string, { imports: string[], packages: string }>} */
const LAYERS = JSON.parse(readFileSync(new URL("layers.json", import.meta.url), "utf8"));
const IMPORT = /(?:\bfrom|\bimport|\bimport\(|(?<![.\w])require\()\s*"([^"\s]+)"/g;

/** @param {string} path */
const layerOf = (path) => Object.keys(LAYERS).find((layer) => path.startsWith(layer));

/** @param {string} file @returns {string[]} */
function faultsIn(file) {
  const layer = layerOf(file);
  if (!layer) return [`${file} is in no layer; add its folder to scripts/layers.json`];
  const { imports, packages } = LAYERS[layer];
  return [...readFileSync(file, "utf8").matchAll(IMPORT)].flatMap(([, specifier]) => {
    const target = specifier.startsWith(".") ? posix.join(posix.dirname(file), specifier) : undefined;
    const isAllowed = target
      ? layerOf(target) === layer || imports.some((allowed) => target.startsWith(allowed))
      : new RegExp(`^(${packages})$`).test(specifier);
    return isAllowed ? [] : [`${file} may not import ${target ?? specifier}`];
  });
}

const files = ["grammar", "src", "sandbox"]
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
  )
  .filter((file) => /\.tsx?$/.test(file));
const faults = files.flatMap(faultsIn);
console.log([...faults, `Checked the imports of ${files.length} files: ${faults.length} faults`].join("\n"));
process.exitCode = faults.length > 0 ? 1 : 0;
