import { useMemo, useState } from "preact/hooks";
import { setupSections } from "../../trace/text/setup.ts";
import { printable } from "../../trace/text/style.ts";
import { withCommas } from "../results/view.ts";
import { Swatch } from "./contents.tsx";
import type { Scene } from "./scene.ts";

const FIRST_LINES = 12;

function Section({ label, lines }: { label: string; lines: readonly string[] }) {
  const [isWhole, setIsWhole] = useState(false);
  const shown = isWhole ? lines : lines.slice(0, FIRST_LINES);
  return (
    <section>
      <h4>{label}</h4>
      <ul>
        {shown.map((line, index) => (
          <li key={index}>{printable(line)}</li>
        ))}
      </ul>
      {shown.length < lines.length && (
        <button type="button" class="link" onClick={() => setIsWhole(true)}>
          Show all {withCommas(lines.length)}
        </button>
      )}
    </section>
  );
}

/** The set-up sheet, which is the same at every step. It starts with the key to the colours. */
export function Sheet({ scene }: { scene: Scene }) {
  const { setup } = scene;
  return useMemo(
    () => (
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
      <section class="setup-sheet" aria-label="Set-up sheet" tabIndex={0}>
        <h3>Set-up sheet</h3>
        <p class="key">
          {setup.liquids.slice(0, FIRST_LINES).map((_, liquid) => (
            <Swatch key={liquid} {...{ scene, liquid }} />
          ))}
          {setup.liquids.length > FIRST_LINES && (
            <span class="muted">and {withCommas(setup.liquids.length - FIRST_LINES)} more</span>
          )}
        </p>
        {setupSections(setup).map(
          ([label, lines]) => lines.length > 0 && <Section key={label} {...{ label, lines }} />,
        )}
      </section>
    ),
    [setup],
  );
}
