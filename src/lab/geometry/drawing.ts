// A labware from above, as SVG whose unit is the millimetre.
import type { Outline } from "../liquids/labware.ts";
import { type LabwareDefinition, tidy } from "./definition.ts";

type WellOutline = Outline["wells"][number];

/** How a well is painted, and what its tooltip says after its name. */
export type LookOf = (well: WellOutline, index: number) => { fill?: string; holds: string };

export const TIP_COLOUR = "#fde9b8";
const MARGIN = 2;
const CAPTION_HEIGHT = 8;
const PIXELS_PER_MM = 6;
/** Of a sans-serif character, as a share of the font's size. */
const CHARACTER_WIDTH = 0.66;

/** XML has no way to write most control characters, so they are replaced. */
export const escaped = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd").replace(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

function drawWell(well: WellOutline, bodyDepth: number, { fill, holds }: ReturnType<LookOf>): string {
  const [x, y, name] = [well.x, tidy(bodyDepth - well.y), escaped(well.name)];
  const [tag, place] =
    well.shape === "circular"
      ? ["circle", `cx="${x}" cy="${y}" r="${well.xSize / 2}"`]
      : [
          "rect",
          `x="${tidy(x - well.xSize / 2)}" y="${tidy(y - well.ySize / 2)}" width="${well.xSize}" height="${well.ySize}"`,
        ];
  return `<${tag} data-well="${name}" ${place}${fill ? ` fill="${fill}"` : ""}><title>${name}: ${escaped(holds)}</title></${tag}>`;
}

function labelWell(well: WellOutline, bodyDepth: number): string {
  const width = Math.max(3, well.name.length) * CHARACTER_WIDTH;
  const size = tidy(Math.min(4, (0.75 * Math.min(well.xSize, well.ySize)) / width));
  const baseline = tidy(bodyDepth - well.y + 0.35 * size);
  return `<text x="${well.x}" y="${baseline}" font-size="${size}">${escaped(well.name)}</text>`;
}

/** Each well's shape has its name in `data-well`, for a page to colour. */
export function drawLabware(definition: LabwareDefinition): string {
  const { size, displayName, tips } = definition;
  const caption = `${displayName} · ${size.x} × ${size.y} × ${size.z} mm`;
  return drawOutline(definition, { title: displayName, caption, fill: tips ? TIP_COLOUR : "#fff" });
}

export function drawOutline(
  { size, wells }: Outline,
  {
    title,
    caption,
    fill,
    pixelsPerMm = PIXELS_PER_MM,
  }: { title: string; caption: string; fill: string; pixelsPerMm?: number },
  lookOf: LookOf = ({ capacity }) => ({ holds: `${capacity} µL` }),
): string {
  const [width, height] = [tidy(size.x + 2 * MARGIN), tidy(size.y + 2 * MARGIN + CAPTION_HEIGHT)];
  const captionSize = tidy(Math.min(3.2, size.x / (caption.length * CHARACTER_WIDTH)));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="${-MARGIN} ${-MARGIN} ${width} ${height}" width="${Math.round(width * pixelsPerMm)}" height="${Math.round(height * pixelsPerMm)}" font-family="sans-serif" text-anchor="middle">`,
    `<title>${escaped(title)}</title>`,
    `<rect x="${-MARGIN}" y="${-MARGIN}" width="${width}" height="${height}" fill="#fff"/>`,
    `<rect width="${size.x}" height="${size.y}" rx="2" fill="#eef1f5" stroke="#475569" stroke-width="0.4"/>`,
    `<g fill="${fill}" stroke="#475569" stroke-width="0.2">`,
    ...wells.map((well, index) => drawWell(well, size.y, lookOf(well, index))),
    `</g><g fill="#334155" pointer-events="none">`,
    ...wells.map((well) => labelWell(well, size.y)),
    `<text x="${size.x / 2}" y="${tidy(size.y + 6)}" font-size="${captionSize}">${escaped(caption)}</text>`,
    "</g></svg>\n",
  ].join("\n");
}
