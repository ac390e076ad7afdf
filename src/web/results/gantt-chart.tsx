import { useLayoutEffect, useRef } from "preact/hooks";
import type { Bar } from "../../plan/gantt.ts";
import { formatDuration } from "../../trace/text/quantities.ts";
import { printable } from "../../trace/text/style.ts";
import { useViewport } from "../parts/use-viewport.ts";

const [NAME_WIDTH, END_MARGIN, LANE_HEIGHT, ROW_PADDING] = [132, 24, 22, 5];
const NARROWEST_BAR = 3;
const NARROWEST_OUTLINED_BAR = 6;
const NARROWEST_LABELLED_BAR = 34;
const NARROWEST_TICK = 84;
/** Drawn beyond each edge of the view, so that Tab finds the next bar. */
const SPARE_PIXELS = 200;
const TICK_SECONDS = [1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 21_600, 43_200];
const DAY = 86_400;

/** `kind` chooses the class that styles it. */
export type ChartBar = Readonly<Pick<Bar, "lane" | "start" | "end" | "label" | "title" | "colour">> & { kind: string };

interface Props<Drawn> {
  gantt: { makespan: number; rows: { name: string; lanes: number; bars: Drawn[] }[] };
  /** At 1, the whole plan fits the width. */
  zoom: number;
  /** Where to draw the line of the present, in a run. */
  now?: number;
  isMarked: (bar: Drawn) => boolean;
  onSelect: (bar: Drawn) => void;
}

export function GanttChart<Drawn extends ChartBar>({ gantt, zoom, now, isMarked, onSelect }: Props<Drawn>) {
  const scroller = useRef<HTMLDivElement>(null);
  const view = useViewport(scroller);
  const width = Math.max(100, view.width - NAME_WIDTH - END_MARGIN) * zoom;
  const scale = width / (gantt.makespan || 1);
  const from = Math.max(0, view.left - SPARE_PIXELS) / scale;
  const to = Math.min(gantt.makespan, (view.left + view.width + SPARE_PIXELS) / scale);

  // Zooming keeps the time at the left edge where it is, or in a run goes to the present.
  const lastZoom = useRef(zoom);
  useLayoutEffect(() => {
    const left = now === undefined ? (view.left * zoom) / lastZoom.current : now * scale - width / zoom / 2;
    scroller.current?.scrollTo({ left });
    lastZoom.current = zoom;
  }, [zoom]);

  const step =
    TICK_SECONDS.find((seconds) => seconds * scale >= NARROWEST_TICK) ?? DAY * Math.ceil(NARROWEST_TICK / scale / DAY);
  const firstTick = Math.floor(from / step);
  const ticks = Array.from({ length: Math.floor(to / step) - firstTick + 1 }, (_, index) => (firstTick + index) * step);

  /** Of the bars that start on one pixel, only the last can be seen. */
  function barsInView({ bars }: { bars: Drawn[] }, top: number): [string, Drawn][] {
    const seen = new Map<string, Drawn>();
    for (const bar of bars) {
      const y = top + bar.lane * LANE_HEIGHT - view.top;
      if (bar.end < from || bar.start > to || y < -SPARE_PIXELS || y > view.height + SPARE_PIXELS) continue;
      seen.set(`${bar.kind} ${bar.lane} ${Math.round(bar.start * scale)}`, bar);
    }
    return [...seen];
  }

  function drawBar([key, bar]: [string, Drawn]) {
    const { kind, lane, start, end, label, title, colour } = bar;
    const length = Math.max(NARROWEST_BAR, (end - start) * scale);
    return (
      <button
        key={key}
        type="button"
        class={`span is-${kind} ${length < NARROWEST_OUTLINED_BAR ? "thin" : ""} ${isMarked(bar) ? "related" : ""}`}
        style={{
          left: `${start * scale}px`,
          top: `${ROW_PADDING + lane * LANE_HEIGHT}px`,
          width: `${length}px`,
          "--colour": colour,
        }}
        title={printable(title)}
        aria-label={printable(title)}
        onClick={() => onSelect(bar)}
      >
        {length >= NARROWEST_LABELLED_BAR && printable(label)}
      </button>
    );
  }

  let height = 0;
  const rows = gantt.rows.flatMap((row) => {
    const [top, rowHeight] = [height, row.lanes * LANE_HEIGHT + 2 * ROW_PADDING];
    height += rowHeight;
    if (height < view.top - SPARE_PIXELS || top > view.top + view.height + SPARE_PIXELS) return [];
    return (
      <div key={row.name} class="track" style={{ top: `${top}px`, height: `${rowHeight}px` }}>
        <h3 title={printable(row.name)}>{printable(row.name)}</h3>
        <div>{barsInView(row, top).map(drawBar)}</div>
      </div>
    );
  });

  const sizes = {
    "--names": `${NAME_WIDTH}px`,
    "--tick": `${step * scale}px`,
    "--total": `${NAME_WIDTH + width + END_MARGIN}px`,
  };
  return (
    <div class="gantt" ref={scroller} style={sizes}>
      <div class="axis">
        {ticks.map((time) => (
          <span key={time} style={{ left: `${NAME_WIDTH + time * scale}px` }}>
            {time === 0 ? "0" : formatDuration(time)}
          </span>
        ))}
      </div>
      <div class="tracks" style={{ height: `${height}px` }}>
        {rows}
        {now !== undefined && <div class="now" style={{ left: `${NAME_WIDTH + now * scale}px` }} />}
      </div>
    </div>
  );
}
