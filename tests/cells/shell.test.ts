import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { dedent, folderWith, ROOT } from "../support/run.ts";
import { systemProgram } from "../support/system-programs.ts";

const COMMAND = join(ROOT, "dist/lpdl.cjs");

const piped = (input: string | Buffer, ...args: string[]) =>
  spawnSync(process.execPath, [COMMAND, "shell", ...args], { input, encoding: "utf8" });

/** Types each text once the output has shown what is awaited before it. */
async function converse(program: string, args: string[], dialogue: [typed: string, awaited: string][], env = {}) {
  const child = spawn(program, args, { env: { ...process.env, ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  let output = "";
  child.stdout.on("data", (chunk) => {
    output += chunk;
  });
  for (const [typed, awaited] of dialogue) {
    output = "";
    child.stdin.write(typed);
    await expect.poll(() => output, { timeout: 20_000, interval: 5 }).toContain(awaited);
  }
  return child;
}

test("piped statements are cells, which go on after an error and are placed by their line", () => {
  const { status, stdout } = piped(
    dedent(`
    arm = DeviceResource()
    @staticmethod
    def ring():

        arm.ring(duration=2)
    if False: pass
    # a comment
    else:
        ring.__func__()
    print("a\\x1b[2J", end="")
    nothing
    input("Name? ")
    µ`),
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(/ring +arm +2 s +5\na\\x1b\[2J\n<stdin>:11:1: error.*NameError.*\n.*\n.*\nName\? \n'µ'\n$/);
});

test.each([
  Buffer.from("\ufeffif 1:\r\n  x = 'µ'\r\nx\r\nexit(3)\r\n4", "utf16le"),
  Buffer.from("if 1:\r  x = 'µ'\rx\rexit(3)\r4", "latin1"),
])("other encodings and line ends are read, and exit() ends the shell (%#)", (input) => {
  expect(piped(input)).toMatchObject({ status: 3, stdout: "'µ'\n" });
});

test("a pipe is answered at once, and no worker outlives a shell that is killed", async () => {
  const shell = await converse(process.execPath, [COMMAND, "shell"], [["6 * 7\n", "42"]]);
  const isRunning = (...selection: string[]) =>
    spawnSync("ps", ["-o", "stat=,pid=", ...selection], { encoding: "utf8" }).stdout.match(/^[^Z]\S* +(\d+)/)?.[1];
  const worker = isRunning("--ppid", String(shell.pid)) ?? "";
  expect(isRunning("-p", worker)).toBe(worker);
  shell.kill("SIGKILL");
  await expect.poll(() => isRunning("-p", worker), { timeout: 5000 }).toBeUndefined();
});

const socat = systemProgram("socat");

test.skipIf(!socat)("a terminal has blocks, completion, history, pasting and Ctrl-C", async () => {
  const history = join(folderWith({ history: "'from before'.upper()\n" }), "history");
  const shell = await converse(
    socat ?? "",
    ["-", `EXEC:${process.execPath} ${COMMAND} shell --max-steps 1e12,pty,setsid,ctty`],
    [
      ["", ">>> "],
      ["\x1b[A\r", "'FROM BEFORE'"],
      ["for number in [41]:\r", "... "],
      ["\t", "    "],
      ["number += 1\r\r", ">>> "],
      ["numb", "numb"],
      ["\t", "er"],
      ["\r", "42"],
      ["if half:\r", "... "],
      ["\x03", "KeyboardInterrupt"],
      ["\x1b[200~def f():\r\r\tprint('a' * 3)\r\r\twhile True: pass\rf()\x1b[201~\r", "aaa"],
      ["\x03", "called from"],
      ["number + 1\r", "43"],
    ],
    { LPDL_HISTORY: history, TERM: "xterm" },
  );
  shell.stdin.write("\x04");
  await once(shell, "close");
  expect(readFileSync(history, "utf8")).toMatch(/\nnumber \+ 1\n$/);
});
