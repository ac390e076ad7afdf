// valid.txt holds programs that must parse. In invalid.txt each line is a case: source, `=>`, line:column and message.
// later.txt is likewise for what only `--python 3.6` refuses. Sources are JSON strings.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SyntaxFault } from "../src/syntax/faults.ts";
import { parse } from "../src/syntax/parse.ts";
import { Source } from "../src/syntax/source.ts";
import { readCases } from "./support/cases.ts";
import { faultsOf, traceOf } from "./support/run.ts";

function faultIn(text: string, only36 = false): string | undefined {
  const source = new Source("case.py", text);
  try {
    parse(source, { only36 });
    return undefined;
  } catch (fault) {
    if (!(fault instanceof SyntaxFault)) throw fault;
    const { line, column } = source.locate(fault.span.from);
    expect(source.excerpt(fault.span).length).toBeGreaterThan(0);
    return `${line}:${column} ${fault.message}`;
  }
}

const table = (file: string) =>
  readFileSync(new URL(`syntax/${file}`, import.meta.url), "utf8")
    .trimEnd()
    .split("\n")
    .map((row) => row.split(" => "))
    .map(([source, expected]) => [JSON.parse(source), expected]);

const valid = readCases(new URL("syntax/valid.txt", import.meta.url).pathname);

test.each(valid)("Python 3.6: $title", ({ text }) => {
  expect(faultIn(text, true)).toBeUndefined();
});

test.each(table("invalid.txt"))("refuses %j", (source, expected) => {
  const [, place, words] = /^(\S+) (.*)/.exec(expected);
  expect(faultIn(source)).toMatch(new RegExp(`^${place} `));
  expect(faultIn(source)).toContain(words);
});

test.each(table("later.txt"))("accepts %j, except as 3.6", (source, version) => {
  expect(faultIn(source)).toBeUndefined();
  expect(faultIn(source, true)).toContain(`needs Python ${version}`);
});

test("long flat constructs parse", () => {
  expect(faultIn(`x = ${Array(1500).fill("'0123456789'").join(" + ")}`)).toBeUndefined();
  expect(faultIn(`x = [${"1, ".repeat(50_000)}]`)).toBeUndefined();
  expect(faultIn(`if a: pass\n${"elif a: pass\n".repeat(3000)}`)).toBeUndefined();
});

test("any text parses or gives a syntax error", () => {
  const pieces = [
    ..."()[]{}:,.=*@'\"\\#\n\t ;!µ\u201c",
    "\n    ",
    "f'",
    "'''",
    "b'",
    "{x}",
    "0",
    "1.e",
    "x",
    ":=",
    "**",
    "->",
    "...",
  ];
  const words =
    "if else for in def class lambda not is async await yield from import as with try except return del global".split(
      " ",
    );
  const soup = fc
    .array(fc.constantFrom(...pieces, ...words.map((word) => `${word} `)), { maxLength: 14 })
    .map((parts) => parts.join(""));
  const slip = fc
    .tuple(fc.constantFrom(...valid), fc.nat(), fc.nat(4), soup)
    .map(
      ([{ text }, at, cut, insert]) =>
        text.slice(0, at % text.length) + insert.slice(0, 5) + text.slice((at % text.length) + cut),
    );
  fc.assert(
    fc.property(fc.oneof(soup, slip), (text) => !faultIn(text)?.includes("undefined")),
    { seed: 1, numRuns: Number(process.env.LPDL_SAMPLES ?? 5000) },
  );
});

describe("a source file gives the same trace however it was saved", () => {
  const text = "volume_µl = 5\nif volume_µl:\n\tprint('Müller – 37 °C', volume_µl)\n";
  const utf16 = Buffer.from(text, "utf16le");
  const windows = Buffer.from(text.replace("–", "\x96"), "latin1");
  test.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["CR", Buffer.from(text.replaceAll("\n", "\r"))],
    ["no last line end", Buffer.from(text.trimEnd())],
    ["UTF-16 LE", Buffer.concat([Buffer.from([0xff, 0xfe]), utf16])],
    ["UTF-16 BE", Buffer.concat([Buffer.from([0xfe, 0xff]), Buffer.from(utf16).swap16()])],
    ["UTF-16 without a mark", utf16],
    ["Windows-1252", windows],
    ["Windows-1252 under a stale coding line", Buffer.concat([Buffer.from("# -*- coding: utf-8 -*-\n"), windows])],
    [
      "Mac Roman with a coding line",
      Buffer.from(
        `#!python\n# coding=mac_roman\n${text}`.replace("ü", "\x9f").replace("–", "\xd0").replace("°", "\xa1"),
        "latin1",
      ),
    ],
    ["Greek mu for the micro sign", Buffer.from(text.replace("µ", "\u03bc"))],
  ])("%s", async (_, bytes) => {
    expect((await traceOf("", { files: { "protocol.py": bytes } })).output).toBe("Müller – 37 °C 5\n");
  });

  test("but a file that mixes two encodings is refused, as source and as data", async () => {
    const mixed = Buffer.concat([Buffer.from("a = '5 µL'\n"), Buffer.from("b = '37 °C'\n", "latin1")]);
    expect(faultsOf(await traceOf("", { files: { "protocol.py": mixed } }))).toEqual([
      expect.stringContaining("line 2 has a character in another encoding"),
    ]);
    expect(faultsOf(await traceOf("open('a.csv').read()", { files: { "a.csv": mixed } }))).toEqual([
      expect.stringContaining("UnicodeDecodeError"),
    ]);
  });

  test("an unknown encoding is named", async () => {
    expect(faultsOf(await traceOf("# coding: klingon\n"))).toEqual([
      expect.stringMatching(/^error syntax 1:.*unknown encoding, 'klingon'/),
    ]);
  });
});
