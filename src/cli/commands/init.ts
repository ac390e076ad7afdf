import type { Command } from "commander";

export default function addCommand(program: Command): void {
  const command = program
    .command("init")
    .description("start a project: a protocol, a simulated lab and settings for your editor; overwrites nothing")
    .argument("[folder]", "the project's folder", ".");
  command.action(async (folder: string) => (await import("../project.ts")).init(command, folder));
}
