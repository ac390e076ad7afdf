// Values for a terminal, and labware as a picture.
import type { LabwareView, Shown } from "../../dialects/cells/messages.ts";
import { drawOutline, escaped, TIP_COLOUR } from "../../lab/geometry/drawing.ts";
import type { Liquid } from "../../lab/liquids/bench.ts";
import { coloursOf } from "../../lab/liquids/colours.ts";
import { printable, type Style } from "../../trace/text/style.ts";
import { renderTable } from "../../trace/text/table.ts";

type WellView = LabwareView["wells"][number];

const USED_TIP_COLOUR = "#b9bec7";
const PIXELS_PER_MM = { alone: 4.5, amongOthers: 2.6 };
const MOST_LIQUIDS_NAMED = 12;

/** Printed text with its lines and tabs, and nothing else that a terminal would obey. */
export const printableText = (text: string): string => text.replace(/\r\n/g, "\n").replace(/[^\n\t]+/g, printable);

const amount = (microlitres: number): string => String(Number(microlitres.toPrecision(5)));
const volumeOf = ({ contents }: WellView): number => contents.reduce((sum, [, volume]) => sum + volume, 0);
const captionOf = ({ name, model, place }: LabwareView): string => [name, model, place].filter(Boolean).join(" · ");

/** Volumes or tips by row and column. Nothing, for labware that is empty or has no such names. */
function wellMap(piece: LabwareView, style: Style): string[] {
  const markOf = (well: WellView): string =>
    well.tip ? (well.tip === "used" ? "x" : "o") : well.contents.length > 0 ? amount(volumeOf(well)) : ".";
  const rows = new Map<string, Map<string, string>>();
  for (const [index, { name }] of piece.outline.wells.entries()) {
    const [, row, column] = /^([A-Z]+)(\d+)$/.exec(name) ?? [];
    if (row === undefined) return [];
    rows.set(row, (rows.get(row) ?? new Map()).set(column, markOf(piece.wells[index])));
  }
  if (piece.wells.every((well) => markOf(well) === ".")) return [];
  const numbers = [...new Set([...rows.values()].flatMap((row) => [...row.keys()]))].sort((a, b) => +a - +b);
  const corner = { title: piece.wells.some(({ tip }) => tip) ? "tips" : "µL", paint: style.dim };
  return renderTable(
    [corner, ...numbers.map((title) => ({ title, alignsRight: true }))],
    [...rows].map(([row, marks]) => [row, ...numbers.map((number) => marks.get(number) ?? "")]),
    style.dim,
  );
}

export function valueText({ text, labware }: Shown, style: Style): string {
  const pieces = labware?.pieces ?? [];
  const maps = pieces.flatMap((piece) => {
    const lines = wellMap(piece, style);
    return lines.length > 0 && pieces.length > 1 ? [`  ${printable(captionOf(piece))}`, ...lines] : lines;
  });
  return [printableText(text), ...maps].join("\n");
}

function picture(piece: LabwareView, liquids: Liquid[], pixelsPerMm: number): string {
  const [colourOf, caption] = [coloursOf(liquids), printable(captionOf(piece))];
  return drawOutline(piece.outline, { title: caption, caption, fill: "#fff", pixelsPerMm }, (_, index) => {
    const { tip, contents } = piece.wells[index];
    if (tip) return { fill: tip === "used" ? USED_TIP_COLOUR : TIP_COLOUR, holds: `${tip} tip` };
    if (contents.length === 0) return { holds: "empty" };
    const portions = contents.map(([liquid, volume]) => `${amount(volume)} µL ${liquids[liquid].name}`);
    const more = portions.length > MOST_LIQUIDS_NAMED ? ", …" : "";
    return { fill: colourOf(contents), holds: portions.slice(0, MOST_LIQUIDS_NAMED).join(", ") + more };
  });
}

function legend({ pieces, liquids }: NonNullable<Shown["labware"]>): string {
  const present = new Set(
    pieces.flatMap(({ wells }) => wells.flatMap(({ contents }) => contents.map(([liquid]) => liquid))),
  );
  const colourOf = coloursOf(liquids);
  const keys = [...present]
    .slice(0, MOST_LIQUIDS_NAMED)
    .map(
      (liquid) => `<span style="color:${colourOf([[liquid, 1]])}">●</span> ${escaped(printable(liquids[liquid].name))}`,
    );
  return `<p>${[...keys, ...(present.size > keys.length ? [`and ${present.size - keys.length} more`] : [])].join(" &ensp; ")}</p>`;
}

/** By media type. */
export function valuePictures({ labware }: Shown): Record<string, string> {
  if (!labware) return {};
  const { pieces, liquids } = labware;
  const scale = pieces.length === 1 ? PIXELS_PER_MM.alone : PIXELS_PER_MM.amongOthers;
  const drawings = pieces.map((piece) => picture(piece, liquids, scale));
  const html = `<div class="tex2jax_ignore mathjax_ignore"><div style="display:flex;flex-wrap:wrap">${drawings.join("")}</div>${legend(labware)}</div>`;
  return { "text/html": html, ...(pieces.length === 1 && { "image/svg+xml": drawings[0] }) };
}
