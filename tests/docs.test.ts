import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { describe, expect, it } from "vitest";
import { DIAGNOSTIC_CODES } from "../src/common/diagnostic.ts";
import { anchorsOf, examplesOf, PAGES, proseOf, relativeLinksOf, textOf } from "./docs/manual.ts";
import { Reader } from "./docs/reader.ts";
import { wholeProgram } from "./docs/terminal.ts";
import { folderWith, ROOT } from "./support/run.ts";

describe.each(PAGES)("%s", (page) => {
  it("has no stray fence or note, which would hide an example", () => {
    expect(proseOf(page)).not.toMatch(/```|<!-- example/);
  });

  it("links to files and headings that exist", () => {
    const broken = relativeLinksOf(page).filter((link) => {
      const [path, anchor] = link.split("#");
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(ROOT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    });
    expect(broken).toEqual([]);
  });

  const examples = examplesOf(page).filter(({ skip }) => skip === undefined);
  if (examples.length > 0)
    it("has examples that do what it says", async () => {
      const reader = new Reader(folderWith({}));
      for (const example of examples)
        await reader.tryOut(example).catch((error: Error) => {
          error.message = `${page}:${example.line}: ${error.message}`;
          throw error;
        });
    });
});

describe("the manual", () => {
  const manual = PAGES.map(textOf).join("\n");
  const isIn = (text: string, name: string): boolean => new RegExp(`${name}(?![\\w-])`).test(text);

  it("has every page in the README's table", () => {
    const listed = ["README.md", ...relativeLinksOf("README.md")];
    expect(PAGES.filter((page) => !listed.includes(page))).toEqual([]);
  });

  it("explains every diagnostic code", () => {
    const tables = textOf("docs/traces.md") + textOf("docs/liquids.md");
    expect(DIAGNOSTIC_CODES.filter((code) => !new RegExp(`^\\|[^|]*\`${code}\``, "m").test(tables))).toEqual([]);
  });

  it("names every command and flag", async () => {
    const program = await wholeProgram();
    const namesIn = (command: Command, path: string): string[] => [
      path,
      ...command.options.flatMap(({ long }) => long ?? []),
      ...command.commands.flatMap((part) => namesIn(part, `${path} ${part.name()}`)),
    ];
    expect([...new Set(namesIn(program, "lpdl"))].filter((name) => !isIn(manual, name))).toEqual([]);
    const commands = program.commands.map((command) => `lpdl ${command.name()}`);
    expect(commands.filter((name) => !isIn(textOf("README.md"), name))).toEqual([]);
  });
});
