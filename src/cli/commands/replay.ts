import type { Command } from "commander";
import { formatOption } from "../options.ts";

export default function addCommand(program: Command): void {
  program
    .command("replay")
    .description("check that an exported run's sources and readings give the commands that it sent")
    .argument("<file>", "what lpdl runs ID --format json printed")
    .addOption(formatOption(["text", "json"]))
    .action(async (file: string, { format }: { format: "text" | "json" }) =>
      (await import("../run/archive.ts")).replayFile(file, format),
    );
}
