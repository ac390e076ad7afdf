import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { type GraphNode, workflowGraph } from "../../trace/graph.ts";
import { printable } from "../../trace/text/style.ts";
import { Button } from "../parts/button.tsx";
import { useViewport } from "../parts/use-viewport.ts";
import { type Box, layOut, NODE } from "./graph-layout.ts";
import { isOnSelectedLine, type ViewProps } from "./view.ts";

const ZOOMS = [0.35, 0.5, 0.7, 0.85, 1];
/** Drawn beyond each edge of the view, so that Tab finds the next node. */
const SPARE_PIXELS = 400;
/** No browser scrolls much further than this, so a larger drawing is cut off there. */
const LARGEST_PIXELS = 16_000_000;

export function Graph({ run: { trace }, selection, onSelect }: ViewProps) {
  const layout = useMemo(() => layOut(workflowGraph(trace)), [trace]);
  const scroller = useRef<HTMLDivElement>(null);
  const view = useViewport(scroller);
  const [level, setLevel] = useState(ZOOMS.length - 1);
  const zoom = ZOOMS[level];
  const isInView = ({ left, top, right, bottom }: Box): boolean =>
    right * zoom > view.left - SPARE_PIXELS &&
    bottom * zoom > view.top - SPARE_PIXELS &&
    left * zoom < view.left + view.width + SPARE_PIXELS &&
    top * zoom < view.top + view.height + SPARE_PIXELS;

  /** Numbers on other sides are their own, and would name the wrong step of the trace. */
  const selectionOf = ({ at, isAssumed, command, decision }: GraphNode) =>
    isAssumed ? { at, command, decision } : { at };
  const target = useMemo(() => {
    const onLine = layout.nodes.filter(({ node }) => isOnSelectedLine(node.at, selection));
    const isPicked = ({ isAssumed, command, decision }: GraphNode): boolean =>
      isAssumed && command === selection?.command && decision === selection?.decision;
    return { onLine, picked: onLine.find(({ node }) => isPicked(node)) };
  }, [layout, selection]);
  const pickedId = target.picked?.node.id;

  useLayoutEffect(() => {
    const element = scroller.current;
    const boxes = target.picked ? [target.picked] : target.onLine;
    if (!element || boxes.length === 0) return;
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = element;
    const shows = ({ left, top, right, bottom }: Box): boolean =>
      right * zoom > scrollLeft &&
      bottom * zoom > scrollTop &&
      left * zoom < scrollLeft + clientWidth &&
      top * zoom < scrollTop + clientHeight;
    if (!boxes.some(shows)) element.scrollTo(boxes[0].left * zoom - 24, boxes[0].top * zoom - clientHeight / 3);
  }, [selection, zoom]);

  const [width, height] = [layout.width, layout.height].map((size) => `${Math.min(LARGEST_PIXELS, size * zoom)}px`);
  return (
    <>
      <div class="filters">
        <span class="legend muted">
          Arrows show what each step waits for. Dashed steps are on a side that was not assumed.
        </span>
        <Button look="quiet" icon="minus" title="Zoom out" disabled={level === 0} onClick={() => setLevel(level - 1)} />
        <Button look="quiet" icon="plus" title="Zoom in" disabled={zoom === 1} onClick={() => setLevel(level + 1)} />
      </div>
      <div class="graph" ref={scroller}>
        <div class="sheet" style={{ width, height }}>
          <div style={{ scale: String(zoom), "--width": `${NODE.width}px`, "--height": `${NODE.height}px` }}>
            <svg aria-hidden="true">
              <marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">
                <path d="M0 0l8 4-8 4z" />
              </marker>
              {layout.edges.filter(isInView).map(({ edge: { from, to, kind, label: text }, path, label }) => (
                <g
                  key={`${from} ${to} ${kind} ${text}`}
                  class={`${kind} ${from === pickedId || to === pickedId ? "related" : ""}`}
                >
                  <path d={path} marker-end="url(#arrow)" />
                  {text && <text {...label}>{text}</text>}
                </g>
              ))}
            </svg>
            {layout.nodes.filter(isInView).map(({ node, left, top }) => (
              <button
                key={node.id}
                type="button"
                class={`node is-${node.kind} ${node.isAssumed ? "" : "other-side"} ${isOnSelectedLine(node.at, selection) ? "related" : ""}`}
                style={{ left: `${left}px`, top: `${top}px` }}
                title={node.lines.map(printable).join("\n")}
                aria-current={node.id === pickedId}
                onClick={() => onSelect(selectionOf(node))}
              >
                {node.lines.map((line, index) => (
                  <span key={index}>{printable(line)}</span>
                ))}
              </button>
            ))}
          </div>
        </div>
      </div>
      {Math.max(layout.width, layout.height) * zoom > LARGEST_PIXELS && (
        <p class="footnote">The graph is too large to scroll to its end at this zoom.</p>
      )}
    </>
  );
}
