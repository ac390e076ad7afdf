// Runs `lpdl` in the test's own process, where the sandbox is warm: starting Node is most of what a small example costs.
import { spawnSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command, CommanderError } from "commander";
import { vi } from "vitest";
import { EXIT } from "../../src/cli/results.ts";
import { ROOT } from "../support/run.ts";

const COMMANDS = join(ROOT, "src/cli/commands");

export async function wholeProgram(): Promise<Command> {
  const program = new Command("lpdl").exitOverride();
  for (const file of readdirSync(COMMANDS)) (await import(join(COMMANDS, file))).default(program);
  return program;
}

/** With a home folder of its own, so that no example touches the user's journal or Jupyter. */
export async function within<Result>(folder: string, home: string, act: () => Promise<Result>): Promise<Result> {
  const before = process.cwd();
  for (const name of Object.keys(process.env)) if (/^(LPDL|JUPYTER|XDG)_/.test(name)) vi.stubEnv(name, undefined);
  vi.stubEnv("HOME", home);
  process.chdir(folder);
  try {
    return await act();
  } finally {
    process.chdir(before);
    vi.unstubAllEnvs();
  }
}

interface Outcome {
  exit: number | null;
  /** Standard output and standard error together, as a terminal shows them. */
  shown: string;
}

async function inThisProcess(words: string[], redirection?: string): Promise<Outcome> {
  let [shown, redirected] = ["", ""];
  // No write's callback is called, since `lpdl run` ends its process from one.
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, "write").mockImplementation((text) => {
      if (redirection && stream === process.stdout) redirected += text;
      else shown += text;
      return true;
    }),
  );
  try {
    await (await wholeProgram()).parseAsync(words, { from: "user" });
    if (redirection) writeFileSync(redirection, redirected);
    return { exit: Number(process.exitCode ?? EXIT.fine), shown };
  } catch (error) {
    if (error instanceof CommanderError) return { exit: EXIT.usage, shown };
    throw error;
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

/** `line` is plain words after `lpdl`, perhaps with `> FILE` and a comment. */
export async function enter(line: string, input: string): Promise<Outcome> {
  const [, command, redirection] = /^lpdl ([\w ./=@,-]+?)(?: > (\S+))?(?: +#.*)?$/.exec(line) ?? [];
  if (!command) throw new Error(`only plain lpdl commands are run; say why to skip this one: ${line}`);
  const words = command.split(/ +/);
  if (words[0] !== "shell") return inThisProcess(words, redirection);
  // It needs a standard input of its own.
  const options = { input, encoding: "utf8", timeout: 50_000 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(ROOT, "dist/lpdl.cjs"), ...words], options);
  return { exit: status, shown: stdout + stderr };
}
