import type { Command } from "commander";
import { formatOption } from "../options.ts";
import type { RunsFlags } from "../run/archive.ts";
import { answerOption, storeOption } from "../run/options.ts";

export default function addCommand(program: Command): void {
  const command = program
    .command("runs")
    .description("list the runs; with an id, show, export or steer that one")
    .argument("[id]", "a run; to show or export the newest, last")
    .addOption(storeOption("where the journal is kept"))
    .addOption(formatOption(["text", "json", "csv"]))
    .optionsGroup("For a run that is going on:")
    .option("--pause", "start no more steps")
    .option("--continue", "end a pause")
    .option("--cancel", "let the steps under way finish, switch off, and end")
    .option("--abort", "switch off and end at once")
    .addOption(answerOption("answer an open question"));
  command.action(async (id: string | undefined, flags: RunsFlags) =>
    (await import("../run/archive.ts")).showRuns(id, flags),
  );
}
