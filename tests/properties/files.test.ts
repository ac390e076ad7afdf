// Random paths, patterns and stream operations give a result or a Python error, never an internal one.
// With LPDL_CPYTHON naming a CPython 3.11, each must also be the one that it gives.
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { dedent, errorsOf, folderWith, traceOf } from "../support/run.ts";

const SAMPLES = Number(process.env.LPDL_SAMPLES ?? 50);

const SHOW = `
import io, os
from pathlib import Path, PurePosixPath, PureWindowsPath
def show(label, action):
    try:
        print(label, ascii(action()))
    except Exception as error:
        print(label, type(error).__name__)
`;

/** Runs `body` once for each sample, which it finds in `case`. Samples hold only text, integers and lists. */
async function tryEach(cases: fc.Arbitrary<unknown>, body: string): Promise<void> {
  const samples = JSON.stringify(fc.sample(cases, { seed: 1, numRuns: SAMPLES }));
  const source = `${SHOW}\nfor number, case in enumerate(${samples}):\n${dedent(body).replace(/^/gm, "    ")}\n`;
  const result = await traceOf(`#${source}`, { limits: { output: 1e8 } });
  expect(errorsOf(result)).toEqual([]);
  const cpython = process.env.LPDL_CPYTHON;
  if (!cpython) return;
  const { stdout } = spawnSync(cpython, ["-"], {
    input: source,
    encoding: "utf8",
    cwd: folderWith({}),
    maxBuffer: 1e8,
  });
  const expected = stdout.split("\n");
  const differences = result.output
    .split("\n")
    .flatMap((line, index) => (line === expected[index] ? [] : `${line} | ${expected[index]}`));
  expect(differences.slice(0, 5)).toEqual([]);
}

const textOf = (maxLength: number, ...pieces: string[]): fc.Arbitrary<string> =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((chosen) => chosen.join(""));

const path = textOf(6, "/", "/", "a", "B", ".", "..", ".csv", "µ", "\\", "c:", " ");

test("os.path", () =>
  tryEach(
    fc.tuple(path, path),
    `
    a, b = case
    for name in "split splitext dirname basename normpath isabs".split():
        show((name, a), lambda: getattr(os.path, name)(a))
    show(case, lambda: (os.path.join(a, b), os.path.commonprefix(case), os.path.relpath("/" + a, "/" + b)))
    show(case, lambda: os.path.commonpath(case))
    `,
  ));

test("pure paths", () =>
  tryEach(
    fc.tuple(path, path),
    `
    for kind in PurePosixPath, PureWindowsPath:
        p = kind(case[0])
        show(case, lambda: (p, p.parts, p.anchor, p.stem, p.suffixes, list(p.parents), p.is_absolute()))
        show(case, p.as_uri)
        show(case, lambda: (p < kind(case[1]), p == kind(case[1]), case[1] / p))
        for name in "joinpath relative_to with_suffix match".split():
            show((name, p, case[1]), lambda: getattr(p, name)(case[1]))
        show(case, lambda: p.with_name(case[1].strip(".")))
    `,
  ));

test("wildcards", () =>
  tryEach(
    fc.tuple(
      textOf(6, "*", "?", "[", "]", "!", "-", "a", "c", "[a-c]", "[!a]"),
      textOf(3, "a", "b", "c", "-", "]", "!"),
    ),
    `show(case, lambda: PurePosixPath("x" + case[1]).match("x" + case[0]))`,
  ));

const content = textOf(6, "a", "\n", "\r", "\r\n", "µ", "🧪");
const size = fc.integer({ min: -1, max: 8 });
const operations = (...names: string[]) =>
  fc.array(fc.tuple(fc.constantFrom(...names), size, content), { maxLength: 8 });
const newline = fc.integer({ min: 0, max: 4 });
const NEWLINES = String.raw`[None, "", "\n", "\r", "\r\n"]`;

test("StringIO and BytesIO", () =>
  tryEach(
    fc.tuple(content, newline, operations("read", "readline", "readlines", "seek", "truncate", "write")),
    `
    for stream, convert in (io.StringIO(case[0], ${NEWLINES}[case[1]]), str), (io.BytesIO(case[0].encode()), str.encode):
        for name, size, text in case[2]:
            argument = convert(text) if name == "write" else size
            show((case, name), lambda: (getattr(stream, name)(argument), stream.tell(), stream.getvalue()))
    `,
  ));

test("text files", () =>
  tryEach(
    fc.tuple(
      content,
      content,
      newline,
      fc.constantFrom("utf-8", "utf-8-sig", "utf-16"),
      operations("read", "readline"),
    ),
    `
    for mode, text in zip("wa", case):
        with open("data", mode, encoding=case[3], newline=${NEWLINES}[case[2]]) as file:
            show(case, lambda: file.write(text))
    show(case, Path("data").read_bytes)
    with open("data", encoding=case[3], newline=${NEWLINES}[case[2]]) as file:
        for name, size, _ in case[4]:
            show((case, name), lambda: getattr(file, name)(size))
            file.seek(file.tell())
    `,
  ));

const place = fc.constantFrom("a", "b", "a/a", "a/b", "b/a", "a/a/b");

test("changes to folders", () =>
  tryEach(
    fc.array(
      fc.tuple(fc.constantFrom("mkdir", "makedirs", "remove", "rmdir", "rename", "listdir", "touch"), place, place),
    ),
    `
    top = Path(f"top{number}")
    top.mkdir()
    for name, first, second in case:
        # Where both of its paths are at fault, rename may report either.
        if name == "rename" and not (top / first).exists():
            second = "b"
        action = Path.touch if name == "touch" else getattr(os, name)
        show((case, name, first), lambda: bool(action(*[top / first, top / second][: 1 + (name == "rename")])))
    show(case, lambda: sorted(top.rglob("*")))
    `,
  ));
