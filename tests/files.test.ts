// What a protocol can see of the computer, and what it can leave there.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { type TraceOptions, trace } from "../src/index.ts";
import { dedent, errorsOf, folderWith, traceOf } from "./support/run.ts";

/** A protocol's folder, beside one that it has no right to. */
const labWith = (protocol: string): string =>
  folderWith({
    "lab/protocol.py": protocol,
    "lab/plate.csv": "A1,10\n",
    "lab/lib/helper.py": "VOLUME = 5",
    "lab/.hidden.txt": "private",
    "lab/.private/notes.txt": "private",
    "lab/.private/notes.py": "",
    "lab-other/notes.txt": "private",
    "lab-other/notes.py": "",
  });

const run = (folder: string, options?: TraceOptions) => trace(join(folder, "lab/protocol.py"), options);

async function outputOf(folder: string, options?: TraceOptions): Promise<string> {
  const result = await run(folder, options);
  expect(errorsOf(result)).toEqual([]);
  return result.output;
}

describe("the roots", () => {
  test.each([
    ["..", '"../lab-other/notes.txt"'],
    ["backslashes", String.raw`"..\\lab-other\\notes.txt"`],
    ["an absolute path", 'str(Path(__file__).parents[1] / "lab-other/notes.txt")'],
    ["a link to a file", '"file-link"'],
    ["a link to a folder", '"folder-link/notes.txt"'],
    ["a link to a hidden file", '"hidden-link"'],
    ["a hidden file", '".hidden.txt"'],
    ["a hidden folder", '".private/notes.txt"'],
    ["lpdl's own library", '"/<lpdl>/library/warnings.py"'],
    ["a detour to lpdl's own library", '"//x/../<lpdl>/library/warnings.py"'],
  ])("cannot be left by %s", async (_, path) => {
    const folder = labWith(`
      import os
      from pathlib import Path
      path = ${path}
      for action in open, os.stat, os.remove, os.chdir, os.listdir, lambda path: os.rename(path, "mine"):
          try:
              print(action(path))
          except FileNotFoundError:
              pass
      print(os.path.exists(path), list(Path().glob(os.path.relpath(path))), os.listdir())
      with open(path.replace("/<lpdl>", "/elsewhere").rpartition("/")[2], "a+") as file:
          print(file.tell())
    `);
    symlinkSync(join(folder, "lab-other/notes.txt"), join(folder, "lab/file-link"));
    symlinkSync(join(folder, "lab-other"), join(folder, "lab/folder-link"));
    symlinkSync(join(folder, "lab/.hidden.txt"), join(folder, "lab/hidden-link"));
    expect(await outputOf(folder)).toBe("False [] ['lib', 'plate.csv', 'protocol.py']\n0\n");
  });

  test("hide the folders around them, even after a write there", async () => {
    const folder = labWith(`
      import os
      from pathlib import Path
      print([os.path.isdir(path) for path in ("..", "../lab-other", ".private", "/", "/<lpdl>/library")])
      print(list(os.walk("..")), list(Path("..").rglob("*")))
      with open("../lab-other/notes.txt", "a+") as file:
          print(file.tell(), os.listdir("../lab-other"))
    `);
    expect(await outputOf(folder)).toBe("[False, False, False, False, False]\n[] []\n0 ['notes.txt']\n");
  });

  test("are not widened by sys.path or __path__", async () => {
    const folder = labWith(`
      import sys, lib
      from pathlib import Path
      outside = ["../lab-other", str(Path(__file__).parents[1] / "lab-other"), ".private", "link"]
      sys.path[:0] = outside
      lib.__path__ += outside
      for name in "notes", "lib.notes":
          try:
              __import__(name)
          except ImportError as error:
              print(error)
    `);
    symlinkSync(join(folder, "lab-other"), join(folder, "lab/link"));
    expect(await outputOf(folder)).toBe("No module named 'notes'\nNo module named 'lib.notes'\n");
  });

  test.each(['str(Path(__file__).parent / "lib")', '"lib"', String.raw`".\\lib\\"`])(
    "may be searched through sys.path.append(%s)",
    async (entry) => {
      const folder = labWith(
        `import sys\nfrom pathlib import Path\nsys.path.append(${entry})\nimport helper\nprint(helper.VOLUME)`,
      );
      expect(await outputOf(folder)).toBe("5\n");
    },
  );

  test("include each --root", async () => {
    const folder = labWith('print(open("../lab-other/notes.txt").read())');
    expect(await outputOf(folder, { roots: [join(folder, "lab-other")] })).toBe("private\n");
  });

  test.each([
    ['"plates.csv"', "'plates.csv'. Did you mean 'plate.csv'?"],
    ['"Lib/helper.py"', "Did you mean 'lib'?"],
    ['".hidden.txt"', "Hidden files cannot be read"],
    ['"../lab-other/notes.txt"', "Only files under the protocol's folders and --root can be read"],
    [String.raw`r"C:\Users\me\plate.csv"`, "--root can be read. Did you mean 'plate.csv'?"],
  ])("are explained when open(%s) fails", async (path, advice) => {
    const [error] = errorsOf(await run(labWith(`open(${path})`)));
    expect(error).toMatch(/^error exception 1: FileNotFoundError/);
    expect(error.slice(-advice.length)).toBe(advice);
  });
});

describe("writes", () => {
  test("reach neither the disk nor the next protocol", async () => {
    const folder = labWith(`
      import os
      print(os.listdir(), open("plate.csv").read().split())
      open("plate.csv", "a").write("B1,20")
      os.makedirs("out/today")
      os.rename("lib", "out/lib")
      os.remove("protocol.py")
      open("../report.txt", "w").write("done")
      print(os.listdir(), os.listdir("out/lib"), open("plate.csv").read().split(), open("../report.txt").read())
    `);
    const before = readdirSync(folder, { recursive: true });
    const expected = dedent(`
      ['lib', 'plate.csv', 'protocol.py'] ['A1,10']
      ['out', 'plate.csv'] ['helper.py'] ['A1,10', 'B1,20'] done
      `);
    expect([await outputOf(folder), await outputOf(folder)]).toEqual([expected, expected]);
    expect(readdirSync(folder, { recursive: true })).toEqual(before);
    expect(readFileSync(join(folder, "lab/plate.csv"), "utf8")).toBe("A1,10\n");
  });

  test.each([
    'for n in range(10**6): open(str(n), "w").write(str(n) * 10**6)',
    'f = open("big", "w"); s = "x" * 10**6\nwhile True: f.write(s)',
    'f = open("big", "wb"); f.seek(10**12); f.write(b"x")',
    'open("big", "wb").truncate(10**12)',
  ])("count as memory: %s", async (source) => {
    const errors = errorsOf(await traceOf(source, { limits: { memory: 32 } }));
    expect(errors).toEqual([expect.stringMatching(/^error limit .* MB of memory/)]);
  });
});

describe("a protocol", () => {
  test("sees no environment", async () => {
    const { output } = await traceOf(
      'import os\nprint(dict(os.environ), os.getenv("PATH"), os.path.expandvars("$HOME"))',
    );
    expect(output).toBe("{} None $HOME\n");
  });

  test.each(["os.system", "os.popen", "os.urandom", "os.path.getmtime"])("cannot call %s", async (name) => {
    const errors = errorsOf(await traceOf(`import os\n${name}("")`));
    expect(errors).toEqual([expect.stringContaining(`error unsupported 2: lpdl does not support ${name}()`)]);
  });

  test("cannot raise the limit on nested calls", async () => {
    const source = "import sys\nsys.setrecursionlimit(10**6)\ndef f(n): return n and f(n - 1)\nf(100)";
    expect(errorsOf(await traceOf(source, { limits: { depth: 50 } }))).toEqual([
      expect.stringContaining("50 nested calls"),
    ]);
  });
});

describe("data files", () => {
  const rows = ["well,volume", "A1,10 µL", "B2,5 €"];
  const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");
  const encoders: Record<string, (text: string) => Buffer> = {
    "UTF-8": (text) => Buffer.from(text),
    "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
    "UTF-16LE": utf16,
    "UTF-16BE": (text) => utf16(text).swap16(),
    "UTF-16LE with a mark": (text) => utf16(`\ufeff${text}`),
    "UTF-16BE with a mark": (text) => utf16(`\ufeff${text}`).swap16(),
    "Windows-1252": (text) => Buffer.from(text.replace("€", "\x80"), "latin1"),
  };

  test.each(Object.entries(encoders))("in %s give the clean file's rows", async (name, encode) => {
    const saved = Object.entries({ lf: "\n", crlf: "\r\n", cr: "\r" });
    const files = Object.fromEntries(saved.map(([file, ending]) => [file, encode(rows.join(ending) + ending)]));
    const source = `
      import csv
      for name in "lf", "crlf", "cr":
          for options in [{}, {"newline": ""}${name.endsWith("mark") ? ', {"encoding": "UTF8"}' : ""}]:
              with open(name, **options) as file:
                  print(list(csv.reader(file)))
    `;
    const result = await traceOf(source, { files });
    expect(errorsOf(result)).toEqual([]);
    expect(new Set(result.output.trim().split("\n"))).toEqual(
      new Set(["[['well', 'volume'], ['A1', '10 µL'], ['B2', '5 €']]"]),
    );
  });

  test("may be named with backslashes", async () => {
    const { output } = await traceOf(String.raw`print(open(r"data\plate.csv").read())`, {
      files: { "data/plate.csv": "A1" },
    });
    expect(output).toBe("A1\n");
  });

  test("are listed with their hashes once read", async () => {
    const { implementation } = await traceOf('open("read.csv")', { files: { "read.csv": "A1", "unread.csv": "B1" } });
    expect(implementation.sources.slice(1)).toEqual([
      { file: "read.csv", sha256: createHash("sha256").update("A1").digest("hex") },
    ]);
  });

  test("are held to the limit on file size", async () => {
    const result = await traceOf('open("big.csv")', {
      files: { "big.csv": "x".repeat(20_000) },
      limits: { fileSize: 0.01 },
    });
    expect(errorsOf(result)).toEqual([expect.stringMatching(/^error limit 1: .*--max-file-size/)]);
  });
});
