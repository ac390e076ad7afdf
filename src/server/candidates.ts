// Which uploaded files look like protocols. This only glances at the text, since uploads are parsed in the sandbox alone.
// A wrong glance runs nothing unseen: a trace names its file, and options.main overrules.

import { posix } from "node:path";
import { decodeSource } from "../common/decode-text.ts";
import { isNotebook } from "../dialects/cells/notebook-format.ts";
import type { Candidate, Protocol } from "./api.ts";
import { Refusal } from "./errors.ts";
import type { Upload } from "./upload.ts";
import type { Files } from "./uploaded-files.ts";

interface ClassOutline {
  file: string;
  name: string;
  bases: string[];
  /** Of the process method in its own body. */
  method: "none" | "abstract" | "concrete";
}

const MAKES_STEPS = /^(?:[\w.]{1,100} ?= ?[\w.]{0,100}Resource\(|def run\()/m;
const NEVER_MAIN = /(^|\/)(__init__|setup|conftest|test_[^/]*)\.py$/;

function codeOf(content: Buffer): string {
  try {
    return decodeSource(content)
      .replace(/\r\n?/g, "\n")
      .replace(/#.*|"""[\s\S]*?(?:"""|$)|'''[\s\S]*?(?:'''|$)/g, "");
  } catch {
    return "";
  }
}

function classesIn(file: string, code: string): ClassOutline[] {
  return code.split(/^(?=[^\s)])/m).flatMap((block) => {
    const [, name, bases] = /^class\s+([\p{ID_Continue}]+)\s*\(([^)]*)\)/u.exec(block) ?? [];
    if (!name) return [];
    const [, after] = block.split(/\bdef process\(/, 2);
    const body = after?.split(/\bdef |@/, 1)[0].replace(/\s+/g, " ") ?? "";
    const isAbstract = /^[^:]*: ?(raise NotImplementedError|(pass|\.\.\.)? ?$)/.test(body);
    const method = after === undefined ? "none" : isAbstract ? "abstract" : "concrete";
    return [{ file, name, bases: bases.split(",").map((base) => base.trim().split(".").at(-1) ?? ""), method }];
  });
}

/** The classes below PLProcess that have, or inherit, a process method that does something. */
function processClasses(classes: ClassOutline[]): ClassOutline[] {
  const subclasses = new Map<string, ClassOutline[]>();
  for (const outline of classes)
    for (const base of outline.bases) subclasses.get(base)?.push(outline) ?? subclasses.set(base, [outline]);
  const canRun = new Map<ClassOutline, boolean>();
  // A Map's iterator also visits what is added on the way.
  const reached = new Map([["PLProcess", false]]);
  for (const [base, baseCanRun] of reached) {
    for (const outline of subclasses.get(base) ?? []) {
      const runs = outline.method === "none" ? baseCanRun : outline.method === "concrete";
      canRun.set(outline, runs && !outline.bases.includes("ABC"));
      reached.set(outline.name, runs);
    }
  }
  return classes.filter((outline) => canRun.get(outline));
}

export function findCandidates(files: Files): Candidate[] {
  const sources = [...files]
    .filter(([file]) => /\.py$/i.test(file))
    .map(([file, content]) => ({ file, code: codeOf(content) }))
    .sort((a, b) => (a.file < b.file ? -1 : 1));
  const processes = new Map<string, string[]>(sources.map(({ file }) => [file, []]));
  for (const { file, name } of processClasses(sources.flatMap(({ file, code }) => classesIn(file, code))))
    processes.get(file)?.push(name);
  const imported = new Set(
    sources.flatMap(({ code }) =>
      (code.match(/^(?:from|import) .*/gm) ?? []).flatMap((line) => line.split(/[^\p{ID_Continue}]+/u)),
    ),
  );
  const isEntry = (file: string): boolean => !NEVER_MAIN.test(file) && !imported.has(posix.basename(file, ".py"));
  const likely = sources.filter(
    ({ file, code }) => processes.get(file)?.length || (isEntry(file) && MAKES_STEPS.test(code)),
  );
  const notebooks = [...files.keys()]
    .filter(isNotebook)
    .sort()
    .map((file) => ({ file }));
  const tiers = [[...likely, ...notebooks], sources.filter(({ file }) => isEntry(file)), sources];
  return (tiers.find((tier) => tier.length > 0) ?? []).map(({ file }) => ({
    file,
    processes: processes.get(file) ?? [],
  }));
}

function onlyChoice(candidates: Candidate[], process: string | undefined): string | undefined {
  const fitting = candidates.filter(({ processes }) => process !== undefined && processes.includes(process));
  const choices = fitting.length > 0 ? fitting : candidates;
  return choices.length === 1 ? choices[0].file : undefined;
}

/** The file to run. Where that would be a guess, the client is asked. */
export function chooseMain({ files, options }: Upload): string {
  if (options.main !== undefined) return options.main;
  if (files.size === 1) return [...files.keys()][0];
  const candidates = findCandidates(files);
  if (candidates.length === 0) throw new Refusal("no-protocol", "the upload has no .py or .ipynb file");
  const main = onlyChoice(candidates, options.process);
  if (main) return main;
  const example = `options=${JSON.stringify({ main: candidates[0].file })}`;
  const message = `${candidates.length} files could be the protocol. Choose one, as in ${example}`;
  throw new Refusal("choose-protocol", message, { candidates });
}

export function describeProtocol({ files, options }: Upload): Protocol {
  const candidates = findCandidates(files);
  return {
    files: [...files].map(([path, content]) => ({ path, base64: content.toString("base64") })),
    options: { ...options, main: options.main ?? onlyChoice(candidates, options.process) },
    candidates,
  };
}
