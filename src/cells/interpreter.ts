// The host's end of one sandboxed interpreter: requests go in, one at a time, and results come out.
import { Conversation, type Partner } from "../../sandbox/conversation.ts";
import type { Job } from "../../sandbox/messages.ts";
import type { DiagnosticCode } from "../common/diagnostic.ts";
import type { Json } from "../common/json.ts";
import type { Requests } from "../dialects/cells/messages.ts";

/** The interpreter has ended, and all that the cells defined with it. */
export class Loss {
  constructor(
    readonly code: DiagnosticCode,
    readonly message: string,
  ) {}
}

export class Interpreter {
  /** Rejects if the sandbox is unavailable. */
  readonly started: Promise<unknown>;
  loss: Loss | undefined;
  private readonly conversation: Conversation;
  private giveRequest: (request: Json) => void = () => undefined;
  private waiter: { resolve(result: unknown): void; reject(error: unknown): void } | undefined;

  constructor(job: Job, partner: Pick<Partner, "onProgress" | "answer">) {
    this.started = this.nextResult();
    let cause = new Loss("internal", "the session was closed");
    this.conversation = new Conversation(job, {
      ...partner,
      onFailure: (code, message) => {
        cause = new Loss(code, message);
      },
      nextRequest: (result) =>
        new Promise((resolve) => {
          this.giveRequest = resolve;
          this.waiter?.resolve(result);
        }),
    });
    this.conversation.ended
      .catch((error) => this.waiter?.reject(error))
      .then(() => {
        this.loss = cause;
        this.waiter?.resolve(cause);
      });
  }

  /** Only after `started`, and after the request before. Null if the guest could not work the result out. */
  request<Kind extends keyof Requests>(
    kind: Kind,
    argument: Parameters<Requests[Kind]>[0],
  ): Promise<ReturnType<Requests[Kind]> | null | Loss> {
    if (this.loss) return Promise.resolve(this.loss);
    this.giveRequest([kind, argument]);
    return this.nextResult();
  }

  interrupt(): void {
    this.conversation.interrupt();
  }

  async close(): Promise<void> {
    this.conversation.kill();
    await this.conversation.ended.catch(() => undefined);
  }

  private nextResult<Result>(): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiter = { resolve, reject };
    });
  }
}
