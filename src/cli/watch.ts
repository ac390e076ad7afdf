// The loop of `lpdl trace --watch`.
import { CommanderError } from "commander";
import { Watch } from "../library/watch.ts";
import { counted, styleFor } from "../trace/text/style.ts";
import { EXIT, wantsColour } from "./results.ts";

/** The screen and what has scrolled off it, so that scrolling up leads to the start of the latest trace. */
const CLEAR = "\x1b[H\x1b[2J\x1b[3J";

/** Runs `work` again after each change, until Ctrl-C. A change also cuts short the run that is under way. */
export async function keepWatching(work: (watch: Watch, signal: AbortSignal) => Promise<void>): Promise<void> {
  const isTerminal = process.stdout.isTTY && process.env.TERM !== "dumb";
  const interruption = new AbortController();
  process.once("SIGINT", () => interruption.abort());
  while (!interruption.signal.aborted) {
    const [watch, round] = [new Watch(), new AbortController()];
    const end = (): void => round.abort();
    const change = watch.change(AbortSignal.any([interruption.signal, round.signal])).then(end, end);
    if (isTerminal) process.stdout.write(CLEAR);
    try {
      await work(watch, round.signal);
    } catch (error) {
      // Commander has printed what is wrong with the lab file or the readings.
      if (!round.signal.aborted && !(error instanceof CommanderError)) {
        end();
        throw error;
      }
    }
    const status = `${new Date().toTimeString().slice(0, 8)}  Watching ${counted(watch.fileCount, "file")}. Ctrl-C ends it.`;
    if (!round.signal.aborted) process.stderr.write(`\n${styleFor(wantsColour()).dim(status)}\n`);
    await change;
  }
  process.exitCode = EXIT.fine;
}
