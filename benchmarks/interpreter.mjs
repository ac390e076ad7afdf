// @ts-check
// lpdl, sandbox and limits included, beside other Pythons. Start-up is taken off each: the time of a one-line program.
// CPython is looked for as LPDL_CPYTHON36 and LPDL_CPYTHON311, else on the PATH. Skulpt and Pyodide are
// used if they can be imported from here, or from the folder that LPDL_BENCHMARK_PACKAGES names.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { geometricMean, ROOT, report, sideBySide } from "./measure.mjs";

/** @typedef {(source: string) => Promise<string> | string} Runner */

const PROGRAMS = ["calls", "floats", "dicts_and_strings", "objects", "generators", "sorting"];
const load = createRequire(join(process.env.LPDL_BENCHMARK_PACKAGES ?? ROOT, "package.json"));

/** @param {string} command @returns {Runner | undefined} */
function cpython(command) {
  /** @type {(input: string) => string} */
  const run = (input) => spawnSync(command, ["-"], { input, encoding: "utf8" }).stdout;
  return run("print(1)") ? run : undefined;
}

/** @param {string} name */
function optional(name) {
  try {
    return load(name);
  } catch {
    return undefined;
  }
}

/** @returns {Promise<Runner>} */
async function lpdl() {
  const { trace } = await import(pathToFileURL(join(ROOT, "dist/index.js")).href);
  return async (source) => (await trace("p.py", { files: { "p.py": source } })).output;
}

/** @returns {Runner | undefined} */
function skulpt() {
  const Sk = optional("skulpt");
  if (!Sk) return undefined;
  return (source) => {
    let output = "";
    Sk.configure({
      __future__: Sk.python3,
      read: (/** @type {string} */ path) => Sk.builtinFiles.files[path],
      output: (/** @type {string} */ text) => (output += text),
    });
    Sk.importMainWithBody("<stdin>", false, source, false);
    return output;
  };
}

/** @returns {Promise<Runner | undefined>} */
async function pyodide() {
  let output = "";
  const python = await optional("pyodide")?.loadPyodide({
    stdout: (/** @type {string} */ line) => (output += `${line}\n`),
  });
  if (!python) return undefined;
  return (source) => {
    output = "";
    python.runPython(source);
    return output;
  };
}

const candidates = {
  lpdl: await lpdl(),
  "CPython 3.6": cpython(process.env.LPDL_CPYTHON36 ?? "python3.6"),
  "CPython 3.11": cpython(process.env.LPDL_CPYTHON311 ?? "python3.11"),
  Skulpt: skulpt(),
  Pyodide: await pyodide(),
};
const present = Object.entries(candidates).flatMap(([name, run]) => (run ? [{ name, run }] : []));
console.log(
  `Not present: ${
    Object.entries(candidates)
      .flatMap(([name, run]) => (run ? [] : [name]))
      .join(", ") || "none"
  }`,
);

const startUps = await sideBySide(
  5,
  present.map(
    ({ run }) =>
      () =>
        run("print(1)"),
  ),
);
/** @type {Record<string, Record<string, number>>} */
const milliseconds = {};
for (const program of process.argv.length > 2 ? process.argv.slice(2) : PROGRAMS) {
  const source = readFileSync(join(ROOT, `benchmarks/programs/${program}.py`), "utf8");
  const expected = await candidates.lpdl(source);
  /** @type {typeof present} */
  const able = [];
  for (const candidate of present) {
    const output = await Promise.resolve(source)
      .then(candidate.run)
      .catch(() => undefined);
    if (output === expected) able.push(candidate);
    else if (candidate.name.startsWith("CPython"))
      throw new Error(`${candidate.name} answers ${program} with ${output}, not ${expected}`);
    else console.log(`${candidate.name} fails on ${program}, or gives another answer`);
  }
  const times = await sideBySide(
    5,
    able.map(
      ({ run }) =>
        () =>
          run(source),
    ),
  );
  milliseconds[program] = Object.fromEntries(
    able.map((candidate, index) => [candidate.name, Math.round(times[index] - startUps[present.indexOf(candidate)])]),
  );
}
console.table(milliseconds);
for (const { name } of present.slice(1)) {
  const ratio = geometricMean(
    Object.values(milliseconds).flatMap((row) => (name in row ? [row.lpdl / row[name]] : [])),
  );
  if (name === "CPython 3.6") report(`lpdl's time over ${name}'s, geometric mean`, ratio, 1);
  else console.log(`lpdl's time over ${name}'s, geometric mean: ${ratio.toFixed(2)}`);
}
