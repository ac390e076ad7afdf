import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import { formatDuration } from "../../trace/text/quantities.ts";
import { shortestRunTime } from "../../trace/text/summary.ts";
import type { Trace } from "../../trace/trace.ts";
import { Button } from "../parts/button.tsx";
import { Alert, Waiting } from "../parts/messages.tsx";
import { Verdict } from "../parts/verdict.tsx";
import type { Outcome } from "../project/use-dry-run.ts";
import { TABS } from "./tabs.ts";
import { type ViewProps, withCommas } from "./view.ts";

interface Props extends Omit<ViewProps, "run"> {
  outcome: Outcome;
  onRetry: () => void;
  /** What stands above every tab. */
  children: ComponentChildren;
}

function Summary({ trace }: { trace: Trace }) {
  const seconds = useMemo(() => shortestRunTime(trace), [trace]);
  const errors = trace.diagnostics.filter(({ severity }) => severity === "error").length;
  return (
    <>
      {trace.ok && seconds > 0 && (
        <span class="muted" title="If no step has to queue for a device">
          at least {formatDuration(seconds)}
        </span>
      )}
      <Verdict errors={errors} warnings={trace.diagnostics.length - errors} />
    </>
  );
}

export function Results({ outcome: { run, isRunning, failure }, onRetry, children, ...forView }: Props) {
  const [chosen, setChosen] = useState(TABS[0]);
  const tabs = TABS.filter(({ appliesTo }) => !appliesTo || (run && appliesTo(run.trace)));
  const shown = tabs.includes(chosen) ? chosen : tabs[0];

  function onKeyDown({ key, currentTarget }: KeyboardEvent): void {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    const next = (tabs.indexOf(shown) + tabs.length + (key === "ArrowLeft" ? -1 : 1)) % tabs.length;
    setChosen(tabs[next]);
    (currentTarget as HTMLElement).querySelectorAll("button")[next].focus();
  }

  return (
    <section class="pane results" aria-label="Trace" aria-busy={isRunning}>
      <div class="bar">
        <div role="tablist" aria-label="Views of the trace" onKeyDown={onKeyDown}>
          {tabs.map((tab) => (
            <button
              key={tab.title}
              type="button"
              role="tab"
              aria-selected={tab === shown}
              tabIndex={tab === shown ? 0 : -1}
              onClick={() => setChosen(tab)}
            >
              {tab.title}
              {run && tab.count && <span class="count">{withCommas(tab.count(run.trace))}</span>}
            </button>
          ))}
        </div>
        <div class="summary" role="status">
          {run && !failure && <Summary trace={run.trace} />}
        </div>
      </div>
      {failure && (
        <Alert message={failure}>
          <Button onClick={onRetry}>Try again</Button>
        </Alert>
      )}
      {children}
      <div class={`view ${failure ? "outdated" : ""}`} role="tabpanel" aria-label={shown.title}>
        {run ? (
          <shown.View key={run.trace.file} run={run} {...forView} />
        ) : (
          isRunning && <Waiting>Dry-running…</Waiting>
        )}
      </div>
    </section>
  );
}
