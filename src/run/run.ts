// A run in progress, as those who watch and steer it see it.
import type { Answer, Control, RunEvent, RunProgress, RunResult, TimelineStep } from "./events.ts";

export type RunRequest = { do: Control } | { subject: string; answer: Answer };

export interface OperatorOptions {
  /** Whether somebody will answer the run's questions. Without that, a question interrupts the run. */
  canAsk?: boolean;
  /** Answers by the subjects of the questions that are expected. Each is used once. */
  answers?: Record<string, Answer>;
  onEvent?: (event: RunEvent) => void;
}

export interface Run {
  readonly id: string;
  /** However the run ends. Its devices are free by then. */
  readonly finished: Promise<RunResult>;
  /** Returns the way to stop listening. */
  onEvent(listener: (event: RunEvent) => void): () => void;
  progress(): RunProgress;
  /** The steps that are planned and not yet sent, on the run's clock. */
  planned(): TimelineStep[];
  /**
   * `pause` and `cancel` let the commands under way finish, and `abort` cuts them short. The last two are final.
   * Throws a `RangeError` if an answer fits no open question.
   */
  steer(request: RunRequest): void;
  /** As `abort`, but the run can be resumed. */
  interrupt(message?: string): void;
  /** Nobody will answer from now on. */
  leaveUnattended(): void;
}
