import { printable, widthOf } from "./style.ts";

export interface Column {
  readonly title: string;
  readonly alignsRight?: boolean;
  /** Longer cells continue on further lines. */
  readonly widest?: number;
  readonly paint?: (text: string) => string;
}

export interface Table {
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly string[])[];
}

/** Cells, or a finished line that stands between the rows. */
export type Row = readonly string[] | string;

/** Breaks at spaces where it can. Nothing is ever cut off. */
function wrap(text: string, widest: number): string[] {
  const lines: string[] = [];
  let start = 0;
  while (text.length - start > widest) {
    const window = text.slice(start, start + widest + 1);
    const afterComma = window.lastIndexOf(", ") + 1;
    const space = afterComma > widest / 3 ? afterComma : window.lastIndexOf(" ");
    const length = space > 0 ? space : widest - (/[\udc00-\udfff]$/.test(window) ? 1 : 0);
    lines.push(window.slice(0, length));
    start += length + (space > 0 ? 1 : 0);
  }
  return [...lines, text.slice(start)];
}

export function renderTable(
  columns: readonly Column[],
  rows: readonly Row[],
  paintTitle: (text: string) => string,
): string[] {
  const wrapped = rows.map((row) =>
    typeof row === "string" ? row : row.map((cell, index) => wrap(printable(cell), columns[index].widest ?? Infinity)),
  );
  const widths = columns.map(({ title }, index) =>
    wrapped.reduce(
      (widest, row) =>
        typeof row === "string" ? widest : row[index].reduce((most, line) => Math.max(most, widthOf(line)), widest),
      title.length,
    ),
  );
  const line = (cells: readonly string[], paint?: (text: string) => string): string => {
    const padded = cells.map((cell, index) => {
      const [text, padding] = [
        (paint ?? columns[index].paint)?.(cell) ?? cell,
        " ".repeat(widths[index] - widthOf(cell)),
      ];
      return columns[index].alignsRight ? padding + text : text + padding;
    });
    return `  ${padded.join("  ")}`.trimEnd();
  };
  const body = wrapped.flatMap((row) => {
    if (typeof row === "string") return row;
    return Array.from({ length: Math.max(...row.map(({ length }) => length)) }, (_, depth) =>
      line(row.map((lines) => lines[depth] ?? "")),
    );
  });
  return [
    line(
      columns.map(({ title }) => title),
      paintTitle,
    ),
    ...body,
  ];
}
