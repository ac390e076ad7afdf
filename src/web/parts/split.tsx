import type { ComponentChild } from "preact";
import { useRef, useState } from "preact/hooks";
import { recall, remember } from "../preferences.ts";

const [NARROWEST, USUAL, WIDEST] = [20, 42, 75];
const KEY_STEPS = new Map([
  ["ArrowLeft", -3],
  ["ArrowRight", 3],
]);

/** Two panes side by side, with a border that can be dragged or moved with the arrow keys. */
export function Split({ children: [left, right] }: { children: [ComponentChild, ComponentChild] }) {
  const frame = useRef<HTMLDivElement>(null);
  const [percent, setPercent] = useState(() => Number(recall("split")) || USUAL);
  const moveTo = (wanted: number): void => {
    const next = Math.min(WIDEST, Math.max(NARROWEST, wanted));
    setPercent(next);
    remember("split", String(next));
  };
  return (
    <div class="split" ref={frame} style={{ "--left": `${percent}%` }}>
      {left}
      <hr
        tabIndex={0}
        aria-label="Width of the editor"
        aria-orientation="vertical"
        aria-valuenow={Math.round(percent)}
        onKeyDown={({ key }) => moveTo(percent + (KEY_STEPS.get(key) ?? 0))}
        onPointerDown={(event) => {
          event.preventDefault();
          event.currentTarget.setPointerCapture(event.pointerId);
        }}
        onPointerMove={({ currentTarget, pointerId, clientX }) => {
          const box = frame.current?.getBoundingClientRect();
          if (box && currentTarget.hasPointerCapture(pointerId)) moveTo((100 * (clientX - box.left)) / box.width);
        }}
      />
      {right}
    </div>
  );
}
