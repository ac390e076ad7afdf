import { useMemo, useState } from "preact/hooks";
import { Palette, stack } from "../../plan/gantt.ts";
import { listFor } from "../../plan/model/problem.ts";
import { isGoing } from "../../run/events.ts";
import { clockTime } from "../../run/text.ts";
import type { RunState, RunStep } from "../../server/runs/api.ts";
import { printable } from "../../trace/text/style.ts";
import { Zoom } from "../parts/zoom.tsx";
import { type ChartBar, GanttChart } from "../results/gantt-chart.tsx";
import type { RunView } from "./use-run.ts";

const MOST_ZOOM = 4096;
const WORDS: Record<RunStep["state"], string> = {
  done: "done",
  running: "running",
  planned: "planned",
  failed: "failed",
  unknown: "outcome unknown",
};

class StepBar implements ChartBar {
  lane = 0;

  constructor(
    readonly step: RunStep,
    readonly kind: RunStep["state"],
    readonly start: number,
    readonly end: number,
    readonly colour: string,
  ) {}

  get label(): string {
    return this.step.action;
  }

  /** Made only for the few bars that are drawn. */
  get title(): string {
    const { key, action, labware, device } = this.step;
    const what = `${action}${labware.length > 0 ? ` of ${labware.join(", ")}` : ""} on ${device}`;
    return `${what} (${key}): ${WORDS[this.kind]}, ${clockTime(this.start)} to ${clockTime(this.end)}`;
  }
}

/** An end that is only expected may lap the next step a little, which is no reason for another line. */
const clearEnd = ({ kind, start, end }: StepBar): number =>
  kind === "running" || kind === "planned" ? end - (end - start) / 5 : end;

function chartOf({ logbook, planned }: RunView, state: RunState) {
  const [palette, bars, isLive] = [new Palette(), new Map<string, StepBar[]>(), isGoing(state.status)];
  let makespan = state.time;
  const add = (step: RunStep, kind: RunStep["state"], start: number, end: number): void => {
    listFor(bars, step.device).push(new StepBar(step, kind, start, end, palette.colourOf(step.labware[0])));
    makespan = Math.max(makespan, end);
  };
  for (const step of logbook.steps.values()) {
    const kind = step.state === "running" && !isLive ? "unknown" : step.state;
    add(step, kind, step.start, kind === "done" ? step.end : Math.max(state.time, kind === "running" ? step.end : 0));
  }
  if (planned && !state.isCancelling && (isLive || state.status === "interrupted")) {
    const shift = state.delay - planned.delay;
    for (const step of planned.timeline)
      if (!logbook.steps.has(step.key)) add(step, "planned", step.start + shift, step.end + shift);
  }
  const rows = [...bars].map(([name, bars]) => ({ name, bars, lanes: stack(bars, 0, clearEnd) }));
  return { makespan, rows: rows.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true })) };
}

export function LiveTimeline({ view, state }: { view: RunView; state: RunState }) {
  const [zoom, setZoom] = useState(1);
  const [selected, setSelected] = useState<RunStep>();
  const gantt = useMemo(() => chartOf(view, state), [state]);
  const chosen = gantt.rows
    .find(({ name }) => name === selected?.device)
    ?.bars.find(({ step }) => step.key === selected?.key);
  return (
    <section class="card live-timeline" aria-label="Timeline">
      <div class="filters">
        <h2>Timeline</h2>
        <Zoom zoom={zoom} most={MOST_ZOOM} onZoom={setZoom} />
      </div>
      <GanttChart
        {...{ gantt, zoom }}
        now={isGoing(state.status) || state.status === "interrupted" ? state.time : undefined}
        isMarked={(bar) => bar === chosen}
        onSelect={({ step }) => setSelected(step)}
      />
      <p class="footnote key">
        {Object.entries(WORDS).map(([kind, word]) => (
          <span key={kind}>
            <i class={`span is-${kind}`} /> {word}
          </span>
        ))}
        <span class="chosen">{chosen ? printable(chosen.title) : "Each piece of labware has its colour"}</span>
      </p>
    </section>
  );
}
