import type { RunStatus } from "../../run/events.ts";
import { Icon, type IconName } from "../parts/icon.tsx";

const LOOKS: Record<RunStatus | "cancelling", [word: string, icon: IconName, look: string]> = {
  running: ["Running", "play", ""],
  paused: ["Paused", "pause", "warning"],
  cancelling: ["Cancelling", "close", "warning"],
  completed: ["Completed", "check", "over"],
  interrupted: ["Interrupted", "warning", "warning"],
  cancelled: ["Cancelled", "close", "over"],
  aborted: ["Aborted", "error", "error"],
  failed: ["Failed", "error", "error"],
};

export function Status({ status }: { status: keyof typeof LOOKS }) {
  const [word, icon, look] = LOOKS[status];
  return (
    <span class={`verdict ${look}`}>
      <Icon name={icon} />
      {word}
    </span>
  );
}
