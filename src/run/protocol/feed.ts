// The run's end of the live interpreter: takes its commands and output, and gives it readings as they come.
import type { Diagnostic } from "../../common/diagnostic.ts";
import type { Json } from "../../common/json.ts";
import type { Progress } from "../../trace/trace.ts";
import type { Recorder } from "../journal/recorder.ts";
import { Divergence, type Worklist } from "./worklist.ts";

export class Feed {
  /** The interpreter is at work, and may give more commands at any moment. */
  isBusy = false;
  hasEnded = false;
  /** The error that ended the protocol. The commands before it are still carried out. */
  failure: Diagnostic | undefined;
  private waiting: { key: string; give(reading: Json): void } | undefined;
  private printed = 0;

  constructor(
    private readonly recorder: Recorder,
    private readonly worklist: Worklist,
  ) {}

  /** The command whose reading the protocol waits for. */
  get awaited(): string | undefined {
    return this.waiting?.key;
  }

  add(progress: Progress): void {
    const { recorder } = this;
    const { fileAnswers, output = "", diagnostics = [] } = progress;
    if (fileAnswers) recorder.write(() => recorder.journal.addFileAnswers(recorder.id, fileAnswers));
    try {
      this.worklist.add(progress);
    } catch (error) {
      if (!(error instanceof Divergence)) throw error;
      this.diverge(error.message);
    }
    // A replay prints again what the journal already has.
    const text = output.slice(Math.max(0, recorder.history.output.length - this.printed));
    this.printed += output.length;
    if (text) recorder.record({ type: "output", text });
    for (const [, diagnostic] of diagnostics) {
      recorder.report(diagnostic);
      if (diagnostic.severity === "error") this.failure = diagnostic;
    }
  }

  /** The question comes from the sandbox. */
  answer(question: Json): Promise<Json> {
    const id = question && typeof question === "object" && "reading" in question ? question.reading : undefined;
    const key = this.worklist.given.keyOf(Number(id));
    return new Promise((give) => {
      this.waiting = { key, give };
      this.isBusy = false;
      if (!this.deliver()) this.recorder.onChange();
    });
  }

  /** Returns whether the awaited reading has come. */
  deliver(): boolean {
    const reading = this.waiting && this.recorder.history.attempts.get(this.waiting.key)?.reading;
    if (!reading) return false;
    this.waiting?.give(reading);
    this.waiting = undefined;
    this.isBusy = true;
    return true;
  }

  end(): void {
    Object.assign(this, { isBusy: false, hasEnded: true, waiting: undefined });
    const [stray] = this.worklist.close();
    if (stray !== undefined && !this.failure)
      this.diverge(`${stray} was sent, but the protocol has ended without giving it`);
    this.recorder.onChange();
  }

  private diverge(detail: string): void {
    const message = `the protocol no longer agrees with the journal: ${detail}. If another version of lpdl began the run, resume it with that one`;
    this.recorder.stop({ status: "interrupted", message });
  }
}
