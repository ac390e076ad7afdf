import commands from "lpdl:commands";
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { messageOf } from "../common/errors.ts";
import { SandboxUnavailableError } from "../index.ts";
import { EXIT } from "./results.ts";

/** What people who type these were after. */
const ADVICE: [fault: RegExp, advice: string][] = [
  [/unknown command '.*\.(py|ipynb)'/, "Put a command before the file: lpdl trace shows what it would do."],
  [/unknown option '--(dry-?run|simulate)'/, "lpdl trace and lpdl plan send nothing to instruments."],
  [/unknown option '(-o|--out|--output)['=]/, "To save what is printed, end the command with > FILE."],
  [/required option '--lab /, "A lab file lists your devices; lpdl init writes one with simulators."],
  [/missing required argument 'id'/, "lpdl runs lists the runs."],
];

function withAdvice(message: string): string {
  const [, advice] = ADVICE.find(([fault]) => fault.test(message)) ?? [];
  return advice ? `${message}${advice}\n` : message;
}

export async function runProgram(argv: string[]): Promise<void> {
  // `lpdl trace ... | head` closes the pipe early, which is no fault.
  process.stdout.on("error", (error: NodeJS.ErrnoException) =>
    process.exit(error.code === "EPIPE" ? undefined : EXIT.usage),
  );
  const program = new Command("lpdl")
    .description("Dry-run, plan and run laboratory protocols written in Python syntax. To begin: lpdl init")
    .version(version)
    .configureOutput({ outputError: (message, write) => write(withAdvice(message)) })
    .exitOverride();
  // Only help needs them all.
  for (const name of Object.hasOwn(commands, argv[2]) ? [argv[2]] : Object.keys(commands)) commands[name](program);
  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (!(error instanceof CommanderError)) {
      const message = messageOf(error);
      process.stderr.write(
        error instanceof SandboxUnavailableError
          ? `lpdl: ${message}\n`
          : `lpdl itself failed (${message}); please report it\n`,
      );
    }
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.fine : EXIT.usage;
  }
}
