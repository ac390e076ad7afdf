import { constants } from "node:os";
import { MEGABYTE, withDefaultLimits } from "../../common/limits.ts";
import { renderResult } from "../../run/text.ts";
import type { Style } from "../../trace/text/style.ts";
import type { SessionOptions } from "../options.ts";
import { Session } from "../session.ts";
import { runPiped } from "./piped.ts";
import { Screen } from "./screen.ts";
import { Terminal } from "./terminal.ts";

/** As shells report an end by a signal. */
const exitCodeFor = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

function onEnding(end: (signal: NodeJS.Signals) => void): void {
  process.on("SIGTERM", end).on("SIGHUP", end);
}

async function atTerminal(session: Session, screen: Screen): Promise<number> {
  process.stderr.write(`${session.banner}\nhelp() for help, Ctrl-D to leave.\n`);
  const terminal = new Terminal(session, screen);
  let signalled: number | undefined;
  process.on("SIGINT", () => terminal.interrupt());
  onEnding((signal) => {
    signalled = exitCodeFor(signal);
    terminal.leave();
    session.close();
  });
  const exitCode = await terminal.run();
  return signalled ?? exitCode;
}

async function onPipe(session: Session, screen: Screen, { limits }: SessionOptions): Promise<number> {
  const interruption = new AbortController();
  const stop = (signal: NodeJS.Signals): void => {
    interruption.abort(exitCodeFor(signal));
    if (signal === "SIGINT") session.interrupt();
    else session.close();
    process.stdin.destroy();
  };
  process.on("SIGINT", stop);
  onEnding(stop);
  const [mostBytes, interrupted] = [withDefaultLimits(limits).fileSize * MEGABYTE, interruption.signal];
  const exitCode = await runPiped(screen, { mostBytes, stopsAtError: session.runId !== undefined, interrupted });
  return interrupted.aborted ? interrupted.reason : exitCode;
}

/** Reads cells from standard input until it ends. Returns the exit code. */
export async function runShell(options: SessionOptions, style: Style): Promise<number> {
  const session = await Session.open(options);
  const screen = new Screen(session, style);
  // A closed pipe or terminal must not end the process while instruments are at work.
  if (session.runId)
    for (const stream of [process.stdout, process.stderr, process.stdin])
      stream.removeAllListeners("error").on("error", () => undefined);
  try {
    return await (process.stdin.isTTY ? atTerminal(session, screen) : onPipe(session, screen, options));
  } finally {
    process.stdin.destroy();
    const result = await session.close();
    if (result) screen.printLines(renderResult(result, style));
  }
}
