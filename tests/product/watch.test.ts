import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { folderWith, ROOT } from "../support/run.ts";

const PROTOCOL = `from parts.settings import WORD
print(WORD, open("note.txt").read())
reader, plate = DeviceResource(), LabwareResource()
print("high" if reader.read(plate, gain=5) > 1 else "low")
`;

test("a watch follows every file that the protocol reads or lacks, until Ctrl-C", async () => {
  const folder = folderWith({
    "protocol.py": "if broken\n",
    "lab.yaml": "devices: { reader: {} }",
    "readings.yaml": "read: 0",
  });
  const flags = ["--watch", "--format", "json", "--lab", "lab.yaml", "--readings", "readings.yaml"];
  const child = spawn(process.execPath, [join(ROOT, "dist/lpdl.cjs"), "trace", "protocol.py", ...flags], {
    cwd: folder,
  });
  onTestFinished(() => void child.kill());
  const traces = createInterface(child.stdout)[Symbol.asyncIterator]();
  let stderr = "";
  child.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  const next = async (): Promise<string> => {
    const { output, diagnostics } = JSON.parse((await traces.next()).value);
    return diagnostics[0]?.code ?? output;
  };
  /** By rename, as many editors do. */
  const save = (name: string, text: string): void => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, ".saving"), text);
    renameSync(join(folder, ".saving"), join(folder, name));
  };
  expect(await next()).toBe("syntax");
  for (const [name, text, result] of [
    ["protocol.py", PROTOCOL, "import"],
    ["parts/settings.py", "WORD = 'one'", "exception"],
    ["note.txt", "a", "one a\nlow\n"],
    ["parts/settings.py", "WORD = 'two'", "two a\nlow\n"],
    ["readings.yaml", "read: 2", "two a\nhigh\n"],
    ["lab.yaml", "devices: { reader: { limits: { gain: { max: 1 } } } }", "constraint"],
  ]) {
    save(name, text);
    expect(await next(), name).toBe(result);
  }
  save("lab.yaml", "devises: {}");
  await expect.poll(() => stderr, { timeout: 20_000 }).toMatch(/no key 'devises'/);
  save("lab.yaml", "devices: { reader: {} }");
  expect(await next()).toBe("two a\nhigh\n");
  writeFileSync(join(folder, "note.txt"), "b");
  expect(await next()).toBe("two b\nhigh\n");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
});
