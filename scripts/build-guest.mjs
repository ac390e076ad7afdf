// @ts-check
// Builds the guest as a core and parts, so that an isolate compiles only what its protocol uses.
//
// A file that is reached only through `require` is held back by esbuild behind a function, `init_NAME`, and all
// top-level names of the bundle are globals of the isolate. So such files can be cut out into scripts of their own,
// and each leaves behind an `init_NAME` that has the worker run its script first.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { build, transform } from "esbuild";

const ENTRY = "sandbox/guest.ts";
const CORE = "core";

/** The part of each file: the core, or else one for all the files that the same `require`s lead to. @param {import("esbuild").Metafile} metafile */
function partsOfFiles({ inputs }) {
  /** @param {string} root */
  const reachedFrom = (root) => {
    const files = new Set([root]);
    for (const file of files)
      for (const { path, kind } of inputs[file].imports)
        if (kind === "import-statement" && inputs[path]) files.add(path);
    return files;
  };
  const parts = new Map([...reachedFrom(ENTRY)].map((file) => [file, CORE]));
  const roots = Object.values(inputs).flatMap(({ imports }) => imports.filter(({ kind }) => kind === "require-call"));
  for (const [number, root] of [...new Set(roots.map(({ path }) => path))].entries())
    for (const file of reachedFrom(root))
      if (parts.get(file) !== CORE) parts.set(file, `${parts.get(file) ?? ""} ${number}`);
  return parts;
}

/** @param {import("esbuild").Plugin[]} plugins */
export async function buildGuest(plugins) {
  const result = await build({
    entryPoints: [ENTRY],
    // The neutral platform makes any import of Node in the guest a build error.
    platform: "neutral",
    mainFields: ["module", "main"],
    target: "node20",
    // No wrapping function: V8 treats globals that never change as constants, which it cannot do for a closure's variables.
    format: "cjs",
    ...{ bundle: true, write: false, metafile: true, legalComments: "none", logLevel: "warning", plugins },
  });
  const partOf = partsOfFiles(result.metafile);
  const texts = new Map([[CORE, ""]]);
  let part = CORE;
  // esbuild puts a comment with its path above the code of each file.
  for (const section of result.outputFiles[0].text.split(/^(?=\/\/ \S+$)/m)) {
    part = partOf.get(section.slice(3, section.indexOf("\n"))) ?? part;
    texts.set(part, (texts.get(part) ?? "") + section);
  }
  const scripts = [...texts.values()];
  const stubs = scripts.flatMap((text, number) =>
    [...(number === 0 ? [] : text.matchAll(/^var ((?:init|require)_\w+) = __(?:esm|commonJS)\(/gm))]
      .filter(([, name]) => scripts.some((other) => other !== text && other.includes(`${name}(`)))
      .map(([, name]) => `var ${name} = () => (guest.loadPart(${number}), ${name}());`),
  );
  scripts[0] = `var module = {};${stubs.join("")}\n${scripts[0]}\nvar guest = module.exports;`;
  rmSync("dist/guest", { recursive: true, force: true });
  mkdirSync("dist/guest");
  for (const [number, text] of scripts.entries()) {
    const { code } = await transform(`"use strict";${text}`, { minifyWhitespace: true, target: "node20" });
    // esbuild leaves regular expressions as they are, and one character beyond ASCII would double the text in V8.
    const escaped = (/** @type {string} */ unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
    writeFileSync(`dist/guest/${number}.js`, code.replace(/[\x80-\uffff]/g, escaped));
  }
  return result;
}
