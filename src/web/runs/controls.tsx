import { useState } from "preact/hooks";
import { isGoing } from "../../run/events.ts";
import type { Order, RunState } from "../../server/runs/api.ts";
import { Button } from "../parts/button.tsx";
import { orderRun } from "./client.ts";
import { LabDialog } from "./lab-dialog.tsx";

export const ABORT_WARNING =
  "Abort this run? The steps under way are cut short, and heaters and shakers are switched off. It cannot be resumed.";

const WARNINGS = new Map<Order, string>([
  ["abort", ABORT_WARNING],
  ["cancel", "Cancel this run? The steps under way finish, and no other starts. It cannot be resumed."],
]);

interface Props {
  state: RunState;
  onChange: () => void;
  onFailure: (error: unknown) => void;
}

export function Controls({ state: { id, file, status, isCancelling }, onChange, onFailure }: Props) {
  const [isResuming, setIsResuming] = useState(false);
  function give(order: Order): void {
    if (!WARNINGS.has(order) || confirm(WARNINGS.get(order))) orderRun(id, order).then(onChange, onFailure);
  }

  async function resume(): Promise<void> {
    await orderRun(id, "resume");
    setIsResuming(false);
    onChange();
  }

  if (status === "interrupted")
    return (
      <div class="choices">
        <Button look="primary" icon="play" onClick={() => setIsResuming(true)}>
          Resume…
        </Button>
        {isResuming && (
          <LabDialog verb="Resume" file={file} onConfirm={resume} onClose={() => setIsResuming(false)}>
            Nothing that is done is sent again. You are first asked about each step whose outcome is unknown.
          </LabDialog>
        )}
      </div>
    );
  if (!isGoing(status)) return null;
  const isPaused = status === "paused";
  return (
    <div class="choices">
      <Button
        look={isPaused ? "primary" : "plain"}
        icon={isPaused ? "play" : "pause"}
        disabled={isCancelling}
        onClick={() => give(isPaused ? "continue" : "pause")}
      >
        {isPaused ? "Continue" : "Pause"}
      </Button>
      <Button disabled={isCancelling} onClick={() => give("cancel")}>
        Cancel
      </Button>
      <Button look="danger" onClick={() => give("abort")}>
        Abort
      </Button>
    </div>
  );
}
