import { expect, test } from "vitest";
import { check, plan, type TraceOptions, trace } from "../../src/index.ts";
import { findCandidates } from "../../src/server/candidates.ts";
import { stepsOf } from "../support/run.ts";

const notebook = (...cells: string[]): string =>
  JSON.stringify(
    {
      nbformat: 4,
      metadata: { kernelspec: { language: "python" } },
      cells: [
        { cell_type: "markdown", source: ["# Not Python ("] },
        ...cells.map((code) => ({ cell_type: "code", source: code.split(/(?<=\n)/) })),
      ],
    },
    null,
    1,
  );

const traceOf = (content: string | Uint8Array, options?: TraceOptions) =>
  trace("n.ipynb", { ...options, files: { "n.ipynb": content } });
const faultsOf = ({ diagnostics }: Awaited<ReturnType<typeof check>>) =>
  diagnostics.map(({ severity, at, message }) => `${severity} ${at.file}:${at.line}: ${message}`);

const PROCESS = "class P(PLProcess):\n  def process(self):\n    DeviceResource(name='arm').ring(duration=5)";

test("cells run in order, and places name the cell and the line in it", async () => {
  const cells = [
    "N = 1\narm = DeviceResource()",
    "",
    "def ring():\n  arm.ring()\n",
    "for _ in range(N): ring()\n1 / 0",
  ];
  const result = await traceOf(notebook(...cells), { params: { N: 2 } });
  expect(result.commands.map(({ at }) => at)).toEqual(Array(2).fill({ file: "n.ipynb:cell 4", line: 2, column: 3 }));
  expect(faultsOf(result)).toEqual(["error n.ipynb:cell 5:2: ZeroDivisionError: division by zero"]);
  expect(result.implementation.sources[0].file).toBe("n.ipynb");
});

test("a process runs once, whether or not a cell runs it, and can be planned", async () => {
  for (const last of ["", "run_process(P)"])
    expect(stepsOf(await traceOf(notebook(PROCESS, last)))).toEqual(["arm.ring"]);
  expect(await plan("n.ipynb", { files: { "n.ipynb": notebook(PROCESS) } })).toMatchObject({ ok: true, makespan: 5 });
});

test("harmless magics are skipped, and only where a statement starts", async () => {
  const cells = [
    "%matplotlib inline\n!pip install x",
    "%%time\nx = (7\n% 4)\n%time print(x, '''\n!a''')",
    "from __future__ import annotations\ny: Later = 1",
    PROCESS,
  ];
  const result = await traceOf(notebook(...cells));
  expect([result.ok, result.output, result.diagnostics.length]).toEqual([true, "3 \n!a\n", 2]);
});

test("check names each faulty cell, and no cell can finish the one before", async () => {
  const files = { "n.ipynb": notebook("x = (1,", "2)", "%%bash\nls (", "if x:\n  !rm a") };
  expect(faultsOf(await check("n.ipynb", { files }))).toEqual([
    expect.stringMatching(/^error n.ipynb:cell 2:1/),
    expect.stringMatching(/^error n.ipynb:cell 3:1/),
    expect.stringMatching(/^error n.ipynb:cell 4:1.*magics, such as %%bash/),
    expect.stringMatching(/^error n.ipynb:cell 5:2.*shell commands/),
  ]);
});

test("a notebook in UTF-16 with Windows line ends is the same notebook", async () => {
  const text = `\ufeff${notebook(PROCESS.replaceAll("\n", "\r\n")).replaceAll("\n", "\r\n")}`;
  expect(stepsOf(await traceOf(Buffer.from(text, "utf16le")))).toEqual(["arm.ring"]);
});

test.each([
  ["", /empty/],
  ["print(1)", /not JSON/],
  [notebook("x").slice(0, 150), /breaks off/],
  ['{\n"cells": [],,}', /:2: .*malformed/],
  ['{\n<<<<<<< HEAD\n"cells": []}', /:2: .*merge conflict/],
  ["[]", /no list of cells/],
  ['{"nbformat": 3, "worksheets": []}', /format 3/],
  ['{"cells": [null]}', /cell_type of cell 1/],
  ['{"cells": [{"cell_type": "code", "source": [1]}]}', /cell 1 is not text/],
  [notebook("x").replace("python", "R"), /written in R/],
  [notebook(), /has no code/],
  [notebook("input()"), /does not support input/],
])("broken notebook %# gets a clear error", async (content, message) => {
  expect(faultsOf(await traceOf(content))).toEqual([expect.stringMatching(message)]);
});

test("in an upload, a notebook goes before the modules that it may import", () => {
  const files = new Map(["n.ipynb", "helpers.py"].map((name) => [name, Buffer.from("")]));
  expect(findCandidates(files)).toEqual([{ file: "n.ipynb", processes: [] }]);
});
