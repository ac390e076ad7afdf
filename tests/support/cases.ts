import { readFileSync } from "node:fs";

export interface Case {
  title: string;
  text: string;
  /** Where `text` starts in its file. */
  line: number;
}

/** A file of cases, each of which opens with a `### title` line. */
export function readCases(path: string): Case[] {
  const content = readFileSync(path, "utf8");
  return [...content.matchAll(/^### (.*)\n((?:(?!### ).*\n)*)/gm)].map((match) => ({
    title: match[1],
    text: match[2],
    line: content.slice(0, match.index).split("\n").length + 1,
  }));
}
