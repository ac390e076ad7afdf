import type { Command } from "commander";
import { addTraceOptions, chosenTraceOptions, timeLimitOption } from "../options.ts";
import { addRunOptions, type RunFlags } from "../run/options.ts";

export default function addCommand(program: Command): void {
  const command = program
    .command("run")
    .description("dry-run and plan a protocol, and then run it on the lab's instruments")
    .argument("<file>", "the protocol")
    .requiredOption("--lab <file>", "the lab's devices and their drivers")
    .addOption(timeLimitOption());
  addTraceOptions(addRunOptions(command)).action(
    async (file: string, flags: RunFlags & { lab: string; timeLimit?: number }) => {
      const [{ attend }, { startRun }] = await Promise.all([import("../run/attend.ts"), import("../../run/start.ts")]);
      const { lab, store, timeLimit } = flags;
      await attend(flags, (operator) =>
        startRun(file, { ...chosenTraceOptions(command), ...operator, lab, store, timeLimit }),
      );
    },
  );
}
