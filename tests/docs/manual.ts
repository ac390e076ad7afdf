// Reads the manual's pages. A comment of YAML just before a fenced block, which readers do not see, says how to try it:
//
//   <!-- example
//   file: assay.py
//   reports: [error exception]
//   -->
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { z } from "zod";
import { ROOT } from "../support/run.ts";

const NOTES = z.strictObject({
  /** Why the block cannot run. */
  skip: z.string().min(1).optional(),
  /** The name under which later blocks of the page find it. For a diff, the file to change. */
  file: z.string().optional(),
  /** More files to put in the page's folder first. */
  files: z.record(z.string(), z.string()).default({}),
  /** The text around a fragment. */
  before: z.string().default(""),
  after: z.string().default(""),
  /** What a block of YAML, JSON or JavaScript is, if not a lab file or a program. */
  is: z.enum(["readings", "device", "labware-options", "driver"]).optional(),
  /** The severity and code of each diagnostic that Python must give. */
  reports: z.array(z.string()).default([]),
  /** The command whose output has a block of plain text in it. */
  from: z.string().optional(),
  /** Text of a transcript that a terminal shows, and what a pipe gets in its place. */
  inPipe: z.record(z.string(), z.string()).default({}),
  /** The exit code of the block's commands. */
  exit: z.number().default(0),
});

export interface Example extends z.infer<typeof NOTES> {
  language: string;
  text: string;
  line: number;
}

const BLOCK = /^(?:<!-- example\b((?:(?!-->)[\s\S])*)-->\n+)?```(\w*)\n([\s\S]*?)^```$/gm;

export const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const textOf = (page: string): string => readFileSync(join(ROOT, page), "utf8");

export const proseOf = (page: string): string => textOf(page).replace(BLOCK, "");

export function examplesOf(page: string): Example[] {
  const source = textOf(page);
  return [...source.matchAll(BLOCK)].map(({ 1: notes = "", 2: language, 3: text, index }) => ({
    ...NOTES.parse(parse(notes) ?? {}),
    language,
    text,
    line: source.slice(0, index).split("\n").length,
  }));
}

/** As GitHub makes them from headings. */
export const anchorsOf = (page: string): string[] =>
  [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

export const relativeLinksOf = (page: string): string[] =>
  [...proseOf(page).matchAll(/\]\(([^)\s]+)\)/g)].map(([, target]) => target).filter((to) => !/^\w+:/.test(to));
