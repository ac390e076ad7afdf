// @ts-check
// Our parser, with AST, scopes and early errors, beside the bare tree of @lezer/python. The text is our own Python, or the .py files under a folder that is named.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parser as baseline } from "@lezer/python";
import { loadParser } from "../scripts/load-parser.mjs";
import { ROOT, report, sideBySide } from "./measure.mjs";

const { parse, Source } = await loadParser();

const folders =
  process.argv.length > 2
    ? process.argv.slice(2)
    : ["src/python/library", "stdlib-resources", "samples"].map((folder) => join(ROOT, folder));
const texts = folders.flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".py"))
    .map((name) => readFileSync(join(folder, name), "utf8")),
);
const megabytes = texts.reduce((sum, text) => sum + text.length, 0) / 1e6;

const [ours, theirs] = await sideBySide(21, [
  () => texts.map((text) => parse(new Source("p.py", text))),
  () => texts.map((text) => baseline.parse(text)),
]);
const speed = (/** @type {number} */ ms) => `${(megabytes / (ms / 1000)).toFixed(1)} MB/s`;
report(
  `${megabytes.toFixed(2)} MB: our time (${speed(ours)}) over @lezer/python's (${speed(theirs)})`,
  ours / theirs,
  2,
);
