import { homedir } from "node:os";
import { join } from "node:path";
import type { Command } from "commander";
import { withDefaultLimits } from "../../common/limits.ts";
import type { ServerSettings } from "../../server/server.ts";
import type { Service } from "../../server/service.ts";
import { addLimitOptions, chosenLimits, collect } from "../options.ts";
import { logLevelOption, redisOption, wholeNumberWithin, workersOption } from "../service-options.ts";

interface Flags
  extends Pick<ServerSettings, "lab" | "host" | "port" | "store" | "redis" | "workers" | "queue" | "logLevel"> {
  allowHost?: string[];
  maxUpload: number;
  maxUploadFiles: number;
  maxUnpacked: number;
}

async function start(command: Command): Promise<Service> {
  const { allowHost = [], maxUpload, maxUploadFiles, maxUnpacked, ...flags } = command.opts<Flags>();
  const { randomBytes } = await import("node:crypto");
  const { startServer } = await import("../../server/server.ts");
  const { LPDL_TOKEN, LPDL_RUN_TOKEN } = process.env;
  const newToken = (): string => randomBytes(24).toString("base64url");
  const hasLab = flags.lab !== undefined;
  const [token, runToken] = [LPDL_TOKEN || newToken(), LPDL_RUN_TOKEN || (hasLab ? newToken() : undefined)];
  // A closed pipe or terminal must not end a run without its safe state.
  for (const stream of hasLab ? [process.stdout, process.stderr] : [])
    stream.removeAllListeners("error").on("error", () => undefined);
  const server = await startServer({
    ...flags,
    token,
    runToken,
    allowedHosts: allowHost,
    limits: withDefaultLimits(chosenLimits(command)),
    uploadLimits: { size: maxUpload, files: maxUploadFiles, unpacked: maxUnpacked },
  });
  // Output that no terminal shows is likely to end in a log, where a lasting token must not.
  const { isTTY } = process.stdout;
  const addressWith = (shown = "", lasting?: string): string =>
    server.url + (!lasting || isTTY ? `#token=${encodeURIComponent(shown)}` : "");
  const [address, forRuns] = [addressWith(token, LPDL_TOKEN), addressWith(runToken, LPDL_RUN_TOKEN)];
  const lines = hasLab ? [`For dry runs, open ${address}`, `For runs too, open ${forRuns}`] : [`Open ${address}`];
  const forTerminal = ["", ...lines, `Ctrl-C stops the server${hasLab ? ", and interrupts its runs" : ""}.`, ""];
  process.stdout.write(`${(isTTY ? forTerminal : hasLab ? [address, forRuns] : [address]).join("\n")}\n`);
  return server;
}

export default function addCommand(program: Command): void {
  const command = program
    .command("serve")
    .description("start the server and its page; the token is LPDL_TOKEN, or a new one that it prints")
    .option(
      "--lab <file>",
      "allow runs on this lab's instruments, with LPDL_RUN_TOKEN or a second token that it prints",
    )
    .option("--port <n>", "the port to listen on; 0 for any free one", wholeNumberWithin(0, 65_535), 8417)
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--allow-host <name>", "one more name that clients may reach the server by (repeatable)", collect)
    .option("--store <folder>", "where to keep protocols, traces and runs", join(homedir(), ".lpdl"))
    .addOption(workersOption().conflicts("redis"))
    .addOption(redisOption("leave the dry runs to lpdl worker processes, through this Redis"))
    .option("--queue <n>", "uploads in progress at once, running or waiting", wholeNumberWithin(1, 100_000), 128)
    .addOption(logLevelOption())
    .optionsGroup("Limits:")
    .option("--max-upload <n>", "MB in one request", wholeNumberWithin(1, 256), 25)
    .option("--max-upload-files <n>", "files in one upload", wholeNumberWithin(1, 100_000), 2000)
    .option("--max-unpacked <n>", "MB in one upload once it is unpacked", wholeNumberWithin(1, 256), 50);
  addLimitOptions(command).action(async () => {
    const { isMainThread } = await import("node:worker_threads");
    if (!isMainThread) return (await import("../../server/chores.ts")).doThreadsChore();
    const { runUntilSignalled } = await import("../../server/service.ts");
    // A connection that is still looking for Redis would keep the process alive.
    process.exit(await runUntilSignalled(() => start(command)));
  });
}
