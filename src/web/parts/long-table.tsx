// biome-ignore-all lint/a11y/useSemanticElements: a table element lays out all its rows, and most of these do not exist
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid keeps the focus, and names its active row
// biome-ignore-all lint/a11y/useKeyWithClickEvents: the grid takes the keys
import type { ComponentChild } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { useViewport } from "./use-viewport.ts";

const ROW_HEIGHT = 28;
/** Drawn beyond each edge, so that a quick scroll shows no gap. */
const SPARE_ROWS = 12;

interface Props<Row> {
  label: string;
  /** The class that styles the columns. */
  layout: string;
  /** Their widths, as grid tracks. */
  columns: string;
  titles: readonly string[];
  rows: readonly Row[];
  cellsOf: (row: Row) => ComponentChild[];
  classOf?: (row: Row) => string;
  /** The selected row's index, or -1. */
  selected: number;
  /** The index of a row to bring into view, or -1. */
  revealed?: number;
  onSelect: (row: Row) => void;
}

/** A table that draws only the rows in view, so its length costs nothing. */
export function LongTable<Row>(props: Props<Row>) {
  const { label, layout, columns, titles, rows, cellsOf, classOf, selected, revealed = selected, onSelect } = props;
  const [scroller, id] = [useRef<HTMLDivElement>(null), useId()];
  const { top, height } = useViewport(scroller);
  const page = Math.max(1, Math.floor(height / ROW_HEIGHT) - 1);
  const first = Math.max(0, Math.min(Math.floor(top / ROW_HEIGHT), rows.length - page) - SPARE_ROWS);

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element || revealed < 0) return;
    // The titles cover one row.
    const [highest, lowest] = [revealed * ROW_HEIGHT, (revealed + 2) * ROW_HEIGHT - element.clientHeight];
    const nearest = Math.min(highest, Math.max(lowest, element.scrollTop));
    const isFar = Math.abs(nearest - element.scrollTop) > 2 * ROW_HEIGHT;
    element.scrollTop = isFar ? highest - element.clientHeight / 3 : nearest;
  }, [revealed]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const from = selected < 0 ? revealed : selected;
    const target = new Map([
      ["ArrowDown", selected < 0 ? from : from + 1],
      ["ArrowUp", from - 1],
      ["PageDown", from + page],
      ["PageUp", from - page],
      ["Home", 0],
      ["End", rows.length],
    ]).get(event.key);
    if (target === undefined || rows.length === 0) return;
    event.preventDefault();
    onSelect(rows[Math.min(rows.length - 1, Math.max(0, target))]);
  };

  return (
    <div
      ref={scroller}
      class={`long-table ${layout}`}
      style={{ "--row": `${ROW_HEIGHT}px`, "--columns": columns }}
      role="grid"
      tabIndex={0}
      aria-label={label}
      aria-rowcount={rows.length + 1}
      aria-activedescendant={selected < 0 ? undefined : `${id}-${selected}`}
      onKeyDown={onKeyDown}
    >
      <div class="row titles" role="row" aria-rowindex={1}>
        {titles.map((title) => (
          <span key={title} role="columnheader">
            {title}
          </span>
        ))}
      </div>
      <div role="rowgroup" style={{ height: `${rows.length * ROW_HEIGHT}px`, paddingTop: `${first * ROW_HEIGHT}px` }}>
        {rows.slice(first, first + page + 2 * SPARE_ROWS).map((row, offset) => (
          <div
            key={first + offset}
            id={`${id}-${first + offset}`}
            class={`row ${classOf?.(row) ?? ""}`}
            role="row"
            aria-rowindex={first + offset + 2}
            aria-selected={first + offset === selected}
            onClick={() => onSelect(row)}
          >
            {cellsOf(row).map((cell, column) => (
              <span key={titles[column]} role="gridcell" title={typeof cell === "string" ? cell : undefined}>
                {cell}
              </span>
            ))}
          </div>
        ))}
      </div>
    </div>
  );
}
