import type { Command } from "commander";

export default function addCommand(program: Command): void {
  const command = program
    .command("stubs")
    .description("give a project the type stubs with which editors complete lpdl's names, or renew them")
    .argument("[folder]", "the project's folder", ".");
  command.action(async (folder: string) => (await import("../project.ts")).stubs(command, folder));
}
