import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { SandboxUnavailableError } from "../index.ts";
import { addCheckCommand } from "./check.ts";
import { EXIT } from "./results.ts";
import { addTraceCommand } from "./trace.ts";

export async function runProgram(argv: string[]): Promise<void> {
  // `lpdl trace ... | head` closes the pipe early, which is no fault.
  process.stdout.on("error", (error: NodeJS.ErrnoException) =>
    process.exit(error.code === "EPIPE" ? undefined : EXIT.usage),
  );
  const program = new Command("lpdl")
    .description("Dry-run laboratory protocols written in Python syntax, inside a sandbox.")
    .version(version)
    .exitOverride();
  addTraceCommand(program);
  addCheckCommand(program);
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
