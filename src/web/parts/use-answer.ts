import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../common/errors.ts";

/** Asks once, and again when a dependency changes. With neither `value` nor `failure`, the answer is on its way. */
export function useAnswer<Value>(
  ask: (signal: AbortSignal) => Promise<Value>,
  dependencies: readonly unknown[],
): { value?: Value; failure?: string } {
  const [answer, setAnswer] = useState<{ value?: Value; failure?: string }>({});
  useEffect(() => {
    const controller = new AbortController();
    setAnswer({});
    ask(controller.signal)
      .then(
        (value) => ({ value }),
        (error) => ({ failure: messageOf(error) }),
      )
      .then((next) => controller.signal.aborted || setAnswer(next));
    return () => controller.abort();
  }, dependencies);
  return answer;
}
