// Each case in language/*.txt is a Python program that asserts its own results.
// With LPDL_CPYTHON naming a CPython 3.11, the cases run there too, except those marked [lpdl only].
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readCases } from "./support/cases.ts";
import { errorsOf, traceOf } from "./support/run.ts";

const FOLDER = join(import.meta.dirname, "language");

const RAISES = `
class raises:
    def __init__(self, kind, text=""):
        self.kind, self.text = kind, text
    def __enter__(self):
        return self
    def __exit__(self, kind, error, traceback):
        assert kind is not None, "nothing was raised"
        self.error = error
        return issubclass(kind, self.kind) and self.text in str(error)
`;

for (const file of readdirSync(FOLDER)) {
  describe(file, () => {
    for (const { title, text, line } of readCases(join(FOLDER, file))) {
      // Padded so that a failure names the line of the case file.
      const source = `exec(${JSON.stringify(RAISES)})${"\n".repeat(line - 1)}${text}\nprint("\\nthe end")\n`;
      test(title, async () => {
        const result = await traceOf(source);
        expect(errorsOf(result)).toEqual([]);
        expect(result.output).toMatch(/the end\n$/);
        const cpython = process.env.LPDL_CPYTHON;
        if (!cpython || title.endsWith("[lpdl only]")) return;
        const { status, stderr } = spawnSync(cpython, ["-W", "ignore", "-"], {
          input: source,
          encoding: "utf8",
          env: { ...process.env, PYTHONHASHSEED: "0" },
        });
        expect(status, `CPython disagrees with this case:\n${stderr}`).toBe(0);
      });
    }
  });
}
