// A job that may wait for its host: a live run for a reading, or a session for its next cell.
// By this path the build finds the bundle of the pool, so that there is only one `SandboxUnavailableError`.
import { WorkerProcess } from "../sandbox/pool.ts";
import type { DiagnosticCode } from "../src/common/diagnostic.ts";
import type { Json } from "../src/common/json.ts";
import type { Progress } from "../src/trace/trace.ts";
import type { Job } from "./messages.ts";
import type { Waiting } from "./worker-process.ts";

export interface Partner {
  /** All that the guest did before a question arrives here before that question does. */
  onProgress(progress: Progress): void;
  /** The guest was stopped from outside, and could not say so itself. The conversation then ends. */
  onFailure(code: DiagnosticCode, message: string): void;
  /** The guest waits for as long as this takes. The question comes from the sandbox, so check its shape. */
  answer(question: Json): Promise<Json>;
  /** For a session: takes the result of a request, or null at the start, and gives the next request. */
  nextRequest?(result: Json): Promise<Json>;
}

/** It may wait for hours, so it has a worker process of its own and takes no place in a pool. */
export class Conversation {
  /** Rejects if the sandbox is unavailable, or with what the partner threw. */
  readonly ended: Promise<void>;
  private readonly worker = new WorkerProcess();
  private readonly killed = new AbortController();
  /** A question that is being answered, and so can be interrupted. */
  private open: Waiting | undefined;
  private isInterrupted = false;
  private partnerFault: { thrown: unknown } | undefined;

  constructor(job: Job, partner: Partner) {
    this.ended = this.hold(job, partner);
  }

  get pid(): number | undefined {
    return this.worker.pid;
  }

  /** The partner hears nothing more, and `ended` resolves. */
  kill(): void {
    this.killed.abort();
  }

  /** Raises KeyboardInterrupt in the guest, even while it waits: that question's answer is then dropped. An idle session ignores this. */
  interrupt(): void {
    this.isInterrupted = true;
    if (this.open) this.reply(null);
  }

  private reply(answer: Json): void {
    this.worker.reply({ answer, isInterrupted: this.isInterrupted });
    [this.open, this.isInterrupted] = [undefined, false];
  }

  private respond(message: Waiting, partner: Partner): void {
    if ("poll" in message || (this.isInterrupted && !message.isIdle)) {
      this.reply(null);
      return;
    }
    const { question, isIdle } = message;
    if (!isIdle) this.open = message;
    (isIdle && partner.nextRequest ? partner.nextRequest(question) : partner.answer(question))
      .then((answer) => {
        if (isIdle) this.isInterrupted = false;
        if (isIdle || this.open === message) this.reply(answer);
      })
      .catch((thrown) => (isIdle || this.open === message) && this.giveUp(thrown));
  }

  private async hold(job: Job, partner: Partner): Promise<void> {
    const { worker, killed } = this;
    try {
      await worker.run(
        { ...job, isConversation: true },
        {
          add: (progress) => this.tell(() => partner.onProgress(progress)),
          fail: (code, message) => this.tell(() => partner.onFailure(code, message)),
          wait: (message) => this.tell(() => this.respond(message, partner)),
        },
        killed.signal,
      );
    } catch (error) {
      if (error !== killed.signal.reason) throw error;
    } finally {
      worker.kill();
    }
    if (this.partnerFault) throw this.partnerFault.thrown;
  }

  private tell(call: () => unknown): void {
    try {
      if (!this.killed.signal.aborted) call();
    } catch (thrown) {
      this.giveUp(thrown);
    }
  }

  private giveUp(thrown: unknown): void {
    if (!this.killed.signal.aborted) this.partnerFault = { thrown };
    this.kill();
  }
}
