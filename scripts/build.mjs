// @ts-check
// Builds dist/. With --if-stale, does nothing when dist/ is newer than every source.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { brotliCompressSync, constants } from "node:zlib";
import { build } from "esbuild";
import { buildGuest } from "./build-guest.mjs";
import { buildPage } from "./build-page.mjs";
import { writeStubs } from "./build-stubs.mjs";
import { loadParser } from "./load-parser.mjs";
import { loadTypeScript } from "./load-typescript.mjs";

process.chdir(join(import.meta.dirname, ".."));

/** @param {string} path @returns {number} */
function lastChange(path) {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  return Math.max(
    stats.mtimeMs,
    ...(stats.isDirectory() ? readdirSync(path).map((name) => lastChange(join(path, name))) : []),
  );
}

/** @param {string} output @param {string[]} inputs */
const isStale = (output, ...inputs) => inputs.some((input) => lastChange(input) >= lastChange(output));

async function generateParser() {
  const { buildParserFile } = await import("@lezer/generator");
  const { parser, terms } = buildParserFile(readFileSync("grammar/python.grammar", "utf8"), {
    fileName: "grammar/python.grammar",
    warn(message) {
      throw new Error(message);
    },
  });
  mkdirSync("src/syntax/generated", { recursive: true });
  writeFileSync("src/syntax/generated/parser.d.ts", 'export declare const parser: import("@lezer/lr").LRParser;\n');
  const names = [...terms.matchAll(/(\w+) = \d+/g)].map(([, name]) => `export declare const ${name}: number;\n`);
  writeFileSync("src/syntax/generated/parser.terms.d.ts", names.join(""));
  writeFileSync("src/syntax/generated/parser.terms.js", terms);
  writeFileSync("src/syntax/generated/parser.js", parser);
}

async function listCharacterNames() {
  const { unicodeAliases, unicodeBaseName } = await import("unicode-name");
  /** @type {[string, number][]} */
  const entries = [];
  for (let code = 0; code < 0xe01f0; code = code === 0x2fa1f ? 0xe0000 : code + 1) {
    const names = [unicodeBaseName(code), ...Object.values(unicodeAliases(code) ?? {}).flat()];
    for (const name of names) if (name && !name.startsWith("CJK UNIFIED")) entries.push([name, code]);
  }
  writeFileSync(
    "dist/character-names.json.br",
    brotliCompressSync(JSON.stringify(entries), { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }),
  );
}

/**
 * Makes `specifier` a module that lists a folder, so that adding a file there needs no list to be edited.
 * Each entry calls its file's default export. `require` makes esbuild hold a file back until that first use.
 * @param {string} specifier @param {string} folder @param {string[]} [only] @returns {import("esbuild").Plugin}
 */
const listing = (specifier, folder, only) => ({
  name: specifier,
  setup(builder) {
    builder.onResolve({ filter: new RegExp(`^${specifier}$`) }, ({ path }) => ({ path, namespace: specifier }));
    builder.onLoad({ filter: /./, namespace: specifier }, () => {
      const entries = (only ?? readdirSync(folder)).map((entry) => {
        const file = entry.endsWith(".ts") ? entry : `${entry}/index.ts`;
        return `"${entry.replace(/\.ts$/, "")}": (...args) => require("./${file}").default(...args)`;
      });
      return { contents: `export default { ${entries.join(", ")} };`, resolveDir: folder };
    });
  },
});

/** @type {import("esbuild").BuildOptions} */
const FOR_NODE = {
  platform: "node",
  target: "node20",
  external: Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies ?? {}),
};

/**
 * The command and the worker are CommonJS, which Node starts sooner than a module.
 * @type {import("esbuild").BuildOptions}
 */
const AS_SCRIPT = {
  ...FOR_NODE,
  format: "cjs",
  define: { "import.meta.dirname": "__dirname", "import.meta.filename": "__filename" },
};

/** @type {import("esbuild").Plugin} */
const commandParts = {
  name: "command-parts",
  setup(builder) {
    builder.onResolve(
      { filter: /(sandbox\/pool|^\.\.\/\.\.\/run\/devices\/lab-review|^\.\/program)\.ts$/ },
      ({ path }) => ({
        path: `./${basename(path, ".ts")}.cjs`,
        external: true,
      }),
    );
    builder.onResolve({ filter: /^lpdl:quick-program$/ }, () => ({ path: "./quick-program.cjs", external: true }));
  },
};

/** @type {import("esbuild").BuildOptions[]} */
const BUNDLES = [
  { ...AS_SCRIPT, entryPoints: ["sandbox/worker.ts"], outfile: "dist/worker.cjs" },
  // It holds every driver, which `lpdl trace` should not have to compile unless it is given a lab.
  { ...AS_SCRIPT, entryPoints: ["src/run/devices/lab-review.ts"], outfile: "dist/lab-review.cjs" },
  // The command is three files, so that it can start its worker before it compiles the rest.
  { ...AS_SCRIPT, entryPoints: ["sandbox/pool.ts"], outfile: "dist/pool.cjs" },
  {
    ...AS_SCRIPT,
    entryPoints: ["src/cli/program.ts"],
    outfile: "dist/program.cjs",
    plugins: [commandParts, listing("lpdl:commands", "src/cli/commands")],
  },
  // The commands that must answer at once leave out all that the others need.
  {
    ...AS_SCRIPT,
    entryPoints: ["src/cli/program.ts"],
    outfile: "dist/quick-program.cjs",
    plugins: [commandParts, listing("lpdl:commands", "src/cli/commands", ["check.ts", "trace.ts"])],
  },
  {
    ...AS_SCRIPT,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/lpdl.cjs",
    plugins: [commandParts],
    supported: { "dynamic-import": false },
    banner: { js: "#!/usr/bin/env node" },
  },
  // Split, so that a package which only one function needs is loaded when that is called.
  {
    ...FOR_NODE,
    entryPoints: ["src/index.ts"],
    outdir: "dist",
    chunkNames: "index-[hash]",
    splitting: true,
    format: "esm",
  },
];

/** The licences of the packages that went into the bundles. @param {string[]} inputs */
function writeNotices(inputs) {
  const folders = new Set(inputs.flatMap((input) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notices = [...folders.add("node_modules/unicode-name")].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /licen[cs]e/i.test(name));
    return `${folder.replace(/.*node_modules\//, "")}\n\n${licence ? readFileSync(join(folder, licence), "utf8") : ""}`;
  });
  writeFileSync("dist/THIRD-PARTY-NOTICES.txt", notices.join("\n\n"));
}

/**
 * Stores the AST of each of our Python files under the hash of its content.
 * @param {Awaited<ReturnType<typeof loadParser>>} parser
 */
function parseLibrary({ parse, Source }) {
  const stale = new Set(existsSync("dist/parsed") ? readdirSync("dist/parsed") : []);
  const parserChanged = isStale("dist/parsed", "grammar", "src/syntax");
  mkdirSync("dist/parsed", { recursive: true });
  for (const folder of ["src/python/library", "stdlib-resources"]) {
    for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
      name.endsWith(".py"),
    )) {
      const text = readFileSync(join(folder, file), "utf8");
      const name = `${createHash("sha256").update(text).digest("hex")}.json`;
      if (!parserChanged && stale.delete(name)) continue;
      try {
        const json = JSON.stringify(parse(new Source(file, text)).module, (_, value) => {
          if (value === Infinity) throw new RangeError("JSON has no infinity");
          return value;
        });
        rmSync(`dist/parsed/${name}`, { force: true });
        writeFileSync(`dist/parsed/${name}`, json);
        stale.delete(name);
      } catch {
        // It has a syntax error, or a number that JSON cannot hold. It is parsed when it is imported.
      }
    }
  }
  for (const name of stale) rmSync(`dist/parsed/${name}`);
}

async function buildAll() {
  mkdirSync("dist", { recursive: true });
  for (const name of readdirSync("dist")) if (name.startsWith("index-")) rmSync(`dist/${name}`);
  if (isStale("src/syntax/generated/parser.js", "grammar/python.grammar")) await generateParser();
  if (!existsSync("dist/character-names.json.br")) await listCharacterNames();
  const results = await Promise.all([
    ...BUNDLES.map((options) =>
      build({ bundle: true, metafile: true, legalComments: "none", logLevel: "warning", ...options }),
    ),
    buildGuest([listing("lpdl:native-modules", "src/python/modules")]),
    buildPage(),
  ]);
  const parser = await loadParser();
  parseLibrary(parser);
  if (isStale("dist/stubs/__builtins__.pyi", "stdlib-resources", "scripts/build-stubs.mjs"))
    writeStubs(parser, "stdlib-resources", "dist/stubs");
  execFileSync(
    process.execPath,
    [...(await loadTypeScript("sandbox/node-flags.ts")).NODE_FLAGS, "scripts/cache-guest.mjs"],
    { stdio: "inherit" },
  );
  if (!process.argv.includes("--no-types"))
    execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], {
      stdio: "inherit",
    });
  writeNotices(results.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {})));
}

const SOURCES = ["src", "sandbox", "grammar", "stdlib-resources", "scripts", "package.json"];
if (!process.argv.includes("--if-stale") || isStale("dist/THIRD-PARTY-NOTICES.txt", ...SOURCES)) await buildAll();
