// Questions for the operator.
import { didYouMean } from "../common/nearest-name.ts";
import type { Answer, Question } from "./events.ts";
import type { Recorder } from "./journal/recorder.ts";

export function faultInAnswer({ choices, value, subject }: Question, answer: Answer): string | undefined {
  if (!choices.includes(answer.choice))
    return `${subject} cannot be answered with '${answer.choice}', only with ${choices.join(", ")}`;
  if (answer.value !== undefined && (answer.choice !== "done" || !value))
    return `'${answer.choice}' takes no value for ${subject}`;
  if (answer.value === undefined && answer.choice === "done" && value === "required")
    return `${subject} needs its reading`;
  return undefined;
}

export class Desk {
  private readonly open = new Map<string, { question: Question; settle(answer: Answer | undefined): void }>();
  /** Given beforehand. Each is used once. */
  private readonly given: Map<string, Answer>;

  constructor(
    private readonly recorder: Recorder,
    private canAsk: boolean,
    answers: Record<string, Answer> = {},
  ) {
    this.given = new Map(Object.entries(answers));
    recorder.stopped.signal.addEventListener("abort", () => {
      for (const { settle } of this.open.values()) settle(undefined);
      this.open.clear();
    });
  }

  get questions(): Question[] {
    return [...this.open.values()].map(({ question }) => question);
  }

  isOpen(subject: string): boolean {
    return this.open.has(subject);
  }

  /** Undefined if the run stops instead, which it does on `abort` and when nobody can be asked. */
  ask(question: Question): Promise<Answer | undefined> {
    const { subject } = question;
    const [prepared, isTooLate] = [this.given.get(subject), this.recorder.stopping !== undefined];
    const answered = new Promise<Answer | undefined>((settle) => {
      if (isTooLate) settle(undefined);
      else this.open.set(subject, { question, settle });
    });
    // Even one that comes too late is recorded, so that the result names all that a resume will ask.
    this.recorder.record({ type: "asked", question });
    if (!this.open.has(subject)) return answered;
    this.given.delete(subject);
    const fault = prepared && faultInAnswer(question, prepared);
    if (prepared && !fault) this.answer(subject, prepared);
    else if (!this.canAsk) this.giveUp(fault);
    return answered;
  }

  /** Throws a `RangeError` if there is no such question, or the answer does not fit it. */
  answer(subject: string, answer: Answer): void {
    const asked = this.open.get(subject);
    if (!asked) throw new RangeError(`nothing is asked about ${subject}${didYouMean(subject, this.open.keys())}`);
    const fault = faultInAnswer(asked.question, answer);
    if (fault) throw new RangeError(fault);
    this.open.delete(subject);
    this.recorder.record({ type: "answered", subject, answer });
    asked.settle(answer.choice === "abort" ? undefined : answer);
    if (answer.choice === "abort")
      this.recorder.stop({ status: "aborted", message: `the operator aborted it at ${subject}`, isAtOnce: true });
  }

  /** For when the operator has gone. */
  close(): void {
    this.canAsk = false;
    if (this.open.size > 0) this.giveUp(undefined);
  }

  private giveUp(fault: string | undefined): void {
    // Questions that arise together, as on a resume, may have their answers still to be taken.
    queueMicrotask(() =>
      this.recorder.stop({ status: "interrupted", message: fault ?? "it needs an answer, and nobody can be asked" }),
    );
  }
}
