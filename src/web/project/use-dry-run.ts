import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../common/errors.ts";
import { type DryRun, dryRun } from "../client.ts";
import type { Project } from "./project.ts";

/** Long enough to let a word be typed, short enough to feel immediate. */
const TYPING_PAUSE_MS = 250;

/** A project to be traced. One that is stored was asked for with a click, so it does not wait for typing to pause. */
export interface Order {
  readonly project: Project;
  readonly store: boolean;
}

export interface Outcome {
  /** The last answer for the chosen protocol. It stays in view while the next one is on its way. */
  readonly run: DryRun | undefined;
  readonly isRunning: boolean;
  readonly failure: string | undefined;
}

/** Traces each order, and hangs up on the one before, which cancels its job. `reopened` answers the first order. */
export function useDryRun(order: Order, reopened: DryRun | undefined): Outcome {
  const [last, setLast] = useState<{ order?: Order; run?: DryRun; failure?: string }>(
    reopened ? { order, run: reopened } : {},
  );
  const { main, process } = order.project.options;
  const isRunning = main !== undefined && last.order !== order;

  useEffect(() => {
    if (!isRunning) return;
    const controller = new AbortController();
    const send = async (): Promise<void> => {
      const answer = await dryRun(order.project, order.store, controller.signal).then(
        (run) => ({ run }),
        (error) => ({ failure: messageOf(error) }),
      );
      if (!controller.signal.aborted) setLast(({ run }) => ({ order, run, ...answer }));
    };
    const timer = setTimeout(send, order.store ? 0 : TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [order]);

  const answered = last.run?.project.options;
  const isSameProtocol = answered?.main === main && answered?.process === process;
  return { run: isSameProtocol ? last.run : undefined, isRunning, failure: isRunning ? undefined : last.failure };
}
