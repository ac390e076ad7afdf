// What the shell and the kernel share.
import type { Command } from "commander";
import type { SessionOptions } from "../cells/options.ts";
import { LIMIT_NAMES } from "../common/limits.ts";
import { printable } from "../trace/text/style.ts";
import { addSandboxOptions, chosenTraceOptions, refuseFile } from "./options.ts";
import { storeOption } from "./run/options.ts";

export function addSessionOptions(command: Command): Command {
  command
    .option("--lab <file>", "send the steps to this lab's instruments")
    .option("--dry-run", "with --lab: only hold the steps against its devices and limits")
    .addOption(storeOption("with --lab: where the journal is kept"));
  // Cells follow one path only.
  return addSandboxOptions(
    command,
    LIMIT_NAMES.filter((name) => name !== "paths"),
  );
}

/** Ends the command with a plain message if the options cannot be used. */
export async function withSessionOptions(
  command: Command,
  work: (options: SessionOptions) => Promise<unknown>,
): Promise<void> {
  const options: SessionOptions = chosenTraceOptions(command);
  const { lab, dryRun, store } = command.opts();
  if (lab !== undefined) {
    const result = await (await import("../lab-file/read.ts")).readLabFile(lab);
    options.lab = result.lab ?? refuseFile(command, result.diagnostics);
    if (!dryRun) options.instruments = { lab, store, name: command.name() };
  }
  const { SessionError } = await import("../cells/options.ts");
  try {
    await work(options);
  } catch (error) {
    if (!(error instanceof SessionError)) throw error;
    command.error(`error: ${printable(error.message)}`);
  }
}
