import type { Command } from "commander";
import { styleFor } from "../../trace/text/style.ts";
import { wantsColour } from "../results.ts";
import { addSessionOptions, withSessionOptions } from "../session-options.ts";

export default function addCommand(program: Command): void {
  const command = program.command("shell").description("run a protocol cell by cell, typed or piped in");
  addSessionOptions(command).action(() =>
    withSessionOptions(command, async (options) => {
      const { runShell } = await import("../../cells/shell/shell.ts");
      process.exitCode = await runShell(options, styleFor(wantsColour()));
    }),
  );
}
