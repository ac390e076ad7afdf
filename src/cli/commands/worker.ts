import type { Command } from "commander";
import type { WorkerSettings } from "../../server/redis/worker.ts";
import { logLevelOption, redisOption, workersOption } from "../service-options.ts";

export default function addCommand(program: Command): void {
  program
    .command("worker")
    .description("dry-run the uploads of servers that share a Redis")
    .addOption(redisOption("the Redis that the servers were given").makeOptionMandatory())
    .addOption(workersOption())
    .addOption(logLevelOption())
    .action(async (settings: WorkerSettings) => {
      const { runUntilSignalled } = await import("../../server/service.ts");
      const { startWorker } = await import("../../server/redis/worker.ts");
      // A connection that is still looking for Redis would keep the process alive.
      process.exit(await runUntilSignalled(() => startWorker(settings)));
    });
}
