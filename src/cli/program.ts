import commands from "lpdl:commands";
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { SandboxUnavailableError } from "../index.ts";
import { EXIT } from "./results.ts";

export async function runProgram(argv: string[]): Promise<void> {
  // `lpdl trace ... | head` closes the pipe early, which is no fault.
  process.stdout.on("error", (error: NodeJS.ErrnoException) =>
    process.exit(error.code === "EPIPE" ? undefined : EXIT.usage),
  );
  const program = new Command("lpdl")
    .description("Dry-run laboratory protocols written in Python syntax, inside a sandbox.")
    .version(version)
    .exitOverride();
  // Only help needs them all.
  for (const name of Object.hasOwn(commands, argv[2]) ? [argv[2]] : Object.keys(commands)) commands[name](program);
  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (!(error instanceof CommanderError)) {
      const message = error instanceof Error ? error.message : String(error);
      process.stderr.write(
        error instanceof SandboxUnavailableError
          ? `lpdl: ${message}\n`
          : `lpdl itself failed (${message}); please report it\n`,
      );
    }
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.fine : EXIT.usage;
  }
}
