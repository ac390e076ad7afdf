// The Gantt chart as SVG. It has attributes only, no styles and no script, so it can stand in any page.
import type { Location } from "../../common/diagnostic.ts";
import { escaped } from "../../trace/html/document.ts";
import { printable, widthOf } from "../../trace/text/style.ts";
import type { Bar, Gantt } from "../gantt.ts";

const WIDTH = 1200;
const MARGIN = 16;
const AXIS_HEIGHT = 26;
const LANE_HEIGHT = 22;
/** A row with many lines, such as a hotel's, gets thin ones. */
const TALLEST_ROW = 132;
const ROW_GAP = 8;
const CHARACTER_WIDTH = 6.8;
const LONGEST_NAME = 32;
const MOST_LEGEND_ENTRIES = 10;
const [INK, FAINT, STRIPE] = ["#1f2630", "#d5dae1", "#f5f7f9"];

const round = (pixels: number): number => Math.round(pixels * 100) / 100;
const pixelsOf = (text: string): number => widthOf(printable(text)) * CHARACTER_WIDTH;

/** Keeps the end too, where plates have their numbers. */
function shortened(name: string): string {
  const characters = [...name];
  return characters.length <= LONGEST_NAME
    ? name
    : `${characters.slice(0, 19).join("")}…${characters.slice(-12).join("")}`;
}

export interface SvgOptions {
  title?: string;
  /** Where a bar leads, given its place in the source. */
  linkTo?: (at: Location, protocol: number) => string | undefined;
}

function drawBar(bar: Bar, [x, y, width, height]: number[], { linkTo }: SvgOptions): string {
  const { kind, colour, label, title, at, protocol } = bar;
  const box = `x="${round(x)}" y="${round(y)}" width="${round(Math.max(1, width))}" height="${round(height)}"`;
  const edge = kind !== "stay" && width > 4 && height > 6 ? ' stroke="#fff" stroke-width="0.5"' : "";
  const rect = `<rect ${box} fill="${colour}"${kind === "stay" ? ' fill-opacity="0.2"' : edge}/>`;
  const fits = kind !== "stay" && height >= 14 && pixelsOf(label) + 6 <= width;
  const text = fits
    ? `<text x="${round(x + 4)}" y="${round(y + height / 2 + 4)}" fill="#fff">${escaped(label)}</text>`
    : "";
  const content = `<title>${escaped(`${title} (${at.file}:${at.line})`)}</title>${rect}${text}`;
  const [link, source] = [linkTo?.(at, protocol), `data-file="${escaped(at.file)}" data-line="${at.line}"`];
  return link === undefined ? `<g ${source}>${content}</g>` : `<a href="${escaped(link)}" ${source}>${content}</a>`;
}

function drawLegend({ legend }: Gantt, top: number): { parts: string[]; bottom: number } {
  const entries = legend.length <= MOST_LEGEND_ENTRIES ? legend : [];
  const parts: string[] = [];
  let [x, y] = [MARGIN, top];
  for (const { name, colour, opacity } of [
    ...entries.map((entry) => ({ ...entry, opacity: 1 })),
    { name: "pale: labware is on the device", colour: INK, opacity: 0.2 },
  ]) {
    const width = 32 + pixelsOf(shortened(name));
    if (x + width > WIDTH - MARGIN) [x, y] = [MARGIN, y + 20];
    parts.push(
      `<rect x="${round(x)}" y="${y}" width="12" height="12" fill="${colour}" fill-opacity="${opacity}"/>`,
      `<text x="${round(x + 17)}" y="${y + 10}">${escaped(shortened(name))}</text>`,
    );
    x += width;
  }
  return { parts, bottom: y + 12 };
}

export function ganttSvg(gantt: Gantt, options: SvgOptions = {}): string {
  const { title } = options;
  const left = MARGIN + 12 + gantt.rows.reduce((widest, { name }) => Math.max(widest, pixelsOf(shortened(name))), 40);
  const scale = (WIDTH - left - 2 * MARGIN) / (gantt.makespan || 1);
  const top = MARGIN + AXIS_HEIGHT + (title ? 22 : 0);
  const [behind, bars]: string[][] = [[], []];
  let y = top;
  for (const [index, row] of gantt.rows.entries()) {
    const lane = Math.max(1, Math.min(LANE_HEIGHT, TALLEST_ROW / row.lanes));
    const height = Math.ceil(lane * row.lanes) + ROW_GAP;
    if (index % 2 === 0)
      behind.push(`<rect x="${MARGIN}" y="${y}" width="${WIDTH - 2 * MARGIN}" height="${height}" fill="${STRIPE}"/>`);
    behind.push(`<text x="${MARGIN + 4}" y="${y + height / 2 + 4}">${escaped(shortened(row.name))}</text>`);
    for (const bar of row.bars) {
      const box = [
        left + bar.start * scale,
        y + ROW_GAP / 2 + bar.lane * lane,
        (bar.end - bar.start) * scale,
        lane * 0.92,
      ];
      bars.push(drawBar(bar, box, options));
    }
    y += height;
  }
  const axis = gantt.ticks.map(({ time, label }) => {
    const x = round(left + time * scale);
    return `<path d="M${x} ${top - 4}V${y}" stroke="${FAINT}"/><text x="${x}" y="${top - 9}" text-anchor="middle">${label}</text>`;
  });
  const legend = drawLegend(gantt, y + 14);
  const height = legend.bottom + MARGIN;
  return `${[
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}" font-family="system-ui, sans-serif" font-size="12" fill="${INK}" aria-label="Gantt chart">`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    ...(title
      ? [`<text x="${MARGIN}" y="${MARGIN + 12}" font-size="15" font-weight="600">${escaped(title)}</text>`]
      : []),
    ...behind,
    ...axis,
    ...bars,
    ...legend.parts,
    "</svg>",
  ].join("\n")}\n`;
}
