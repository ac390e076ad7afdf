import type { Command } from "commander";
import { addRunOptions, type RunFlags } from "../run/options.ts";

export default function addCommand(program: Command): void {
  const command = program
    .command("resume")
    .description("go on with an interrupted run, from its journal")
    .argument("<id>", "the run, as lpdl runs lists it")
    .option("--lab <file>", "take the drivers from this lab file, such as when a port has changed");
  addRunOptions(command).action(async (id: string, flags: RunFlags & { lab?: string }) => {
    const [{ attend, reportRefusal, reportResult }, { resumeRun }, { runResult }] = await Promise.all([
      import("../run/attend.ts"),
      import("../../run/start.ts"),
      import("../../run/archive/archive.ts"),
    ]);
    const { lab, store } = flags;
    try {
      // Whoever resumes after a crash cannot know that the run had just finished.
      const result = runResult(id, { store });
      if (result.status === "completed") return reportResult(result, flags);
    } catch (error) {
      return reportRefusal(error, flags.format);
    }
    await attend(flags, (operator) => resumeRun(id, { ...operator, lab, store }));
  });
}
