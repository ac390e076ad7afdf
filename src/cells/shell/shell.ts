import { MEGABYTE, withDefaultLimits } from "../../common/limits.ts";
import type { Style } from "../../trace/text/style.ts";
import type { SessionOptions } from "../options.ts";
import { Session } from "../session.ts";
import { runPiped } from "./piped.ts";
import { Screen } from "./screen.ts";
import { Terminal } from "./terminal.ts";

/** As shells report an end by Ctrl-C. */
const INTERRUPTED = 130;

/** Reads cells from standard input until it ends. Returns the exit code. */
export async function runShell(options: SessionOptions, style: Style): Promise<number> {
  const session = await Session.open(options);
  const screen = new Screen(session, style);
  try {
    if (process.stdin.isTTY) {
      process.stderr.write(`${session.banner}\nhelp() for help, Ctrl-D to leave.\n`);
      const terminal = new Terminal(session, screen);
      process.on("SIGINT", () => terminal.interrupt());
      return await terminal.run();
    }
    const interruption = new AbortController();
    process.on("SIGINT", () => {
      interruption.abort();
      session.interrupt();
      process.stdin.destroy();
    });
    const mostBytes = withDefaultLimits(options.limits).fileSize * MEGABYTE;
    const exitCode = await runPiped(screen, { mostBytes, stopsAtError: false, interrupted: interruption.signal });
    return interruption.signal.aborted ? INTERRUPTED : exitCode;
  } finally {
    process.stdin.destroy();
    await session.close();
  }
}
