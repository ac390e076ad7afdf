import { useMemo, useState } from "preact/hooks";
import { type GanttView, ganttOf } from "../../plan/gantt.ts";
import type { Plan } from "../../plan/plan.ts";
import { formatDuration } from "../../trace/text/quantities.ts";
import { fetchPlan } from "../client.ts";
import { Icon } from "../parts/icon.tsx";
import { Empty, Waiting } from "../parts/messages.tsx";
import { useAnswer } from "../parts/use-answer.ts";
import { Zoom } from "../parts/zoom.tsx";
import { baseName } from "../project/project.ts";
import { GanttChart } from "./gantt-chart.tsx";
import { isOnSelectedLine, type ViewProps } from "./view.ts";

const MOST_ZOOM = 1024;
/** Beyond this the colours repeat, and a bar's tooltip has to name it. */
const MOST_KEYS = 10;

/** Why there is no plan, or what a plan takes for granted. */
function Remarks({ plan, onSelect }: { plan: Plan } & Pick<ViewProps, "onSelect">) {
  const clashes = (plan.clashes ?? []).map((clash) => ({ ...clash, severity: "error" as const }));
  const remarks = [...plan.diagnostics, ...clashes];
  return (
    <div class="problems">
      <ul>
        {remarks.map(({ severity, message, at }, index) => (
          <li key={index}>
            <Icon name={severity} />
            <p>
              {message}{" "}
              <button type="button" class="link" onClick={() => onSelect({ at })}>
                {baseName(at.file)}:{at.line}
              </button>
            </p>
          </li>
        ))}
      </ul>
    </div>
  );
}

export function Timeline({ run: { project, trace }, selection, onSelect }: ViewProps) {
  const { value: plan, failure } = useAnswer(
    async (signal) => (trace.ok ? fetchPlan(project, signal) : undefined),
    [project],
  );
  const [by, setBy] = useState<GanttView>("device");
  const [zoom, setZoom] = useState(1);
  const gantt = useMemo(() => plan?.ok && ganttOf(plan, by), [plan, by]);
  if (!trace.ok) return <Empty title="Only a protocol without errors can be planned" />;
  if (failure)
    return (
      <Empty title="There is no plan">
        <p role="alert">{failure}</p>
      </Empty>
    );
  if (!plan) return <Waiting>Planning…</Waiting>;
  // The dry run's own warnings already stand above the tab.
  const known = new Set(trace.diagnostics.map(({ message }) => message));
  const diagnostics = plan.diagnostics.filter(({ message }) => !known.has(message));
  const remarks = diagnostics.length > 0 && <Remarks plan={{ ...plan, diagnostics }} onSelect={onSelect} />;
  if (!gantt)
    return (
      <>
        {remarks}
        <Empty title="There is no plan" />
      </>
    );
  return (
    <>
      <div class="filters">
        <select aria-label="Rows" value={by} onChange={(event) => setBy(event.currentTarget.value as GanttView)}>
          <option value="device">By device</option>
          <option value="labware">By labware</option>
        </select>
        <span class="legend">
          <strong>{formatDuration(plan.makespan)}</strong>
          <span class="muted">
            {plan.makespan > plan.lowerBound
              ? `; no plan is under ${formatDuration(plan.lowerBound)}`
              : ", the shortest possible"}
            {plan.bottleneck && `. Bottleneck: ${plan.bottleneck}`}
          </span>
        </span>
        <Zoom zoom={zoom} most={MOST_ZOOM} onZoom={setZoom} />
      </div>
      {remarks}
      <GanttChart
        {...{ gantt, zoom }}
        isMarked={({ kind, at }) => kind !== "stay" && isOnSelectedLine(at, selection)}
        onSelect={({ at, command }) => onSelect({ at, command })}
      />
      <p class="footnote key">
        {gantt.legend.slice(0, MOST_KEYS).map(({ name, colour }) => (
          <span key={name} class="swatch" style={{ "--colour": colour }}>
            {name}
          </span>
        ))}
        {gantt.legend.length > MOST_KEYS && <span>and {gantt.legend.length - MOST_KEYS} more</span>}
        <span>Pale: labware takes up the device</span>
        {plan.lab && <span>Lab: {plan.lab}</span>}
      </p>
    </>
  );
}
