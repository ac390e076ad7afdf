// The set-up sheet: what to prepare, and what will be where at the end.
import { parseWellName } from "../../lab/geometry/well-names.ts";
import type { Portion, SetupSheet, SheetLabware } from "../../lab/liquids/setup-sheet.ts";
import { counted } from "./style.ts";

const MOST_LIQUIDS = 4;
const MOST_WELLS = 8;

export function formatVolume(microlitres: number): string {
  if (microlitres >= 10_000) return `${Number((microlitres / 1000).toFixed(3))} mL`;
  return `${Number(microlitres < 1 ? microlitres.toPrecision(3) : microlitres.toFixed(2))} µL`;
}

/** Wells that fill a rectangle are named by its corners. */
function describeWells(names: readonly string[]): string {
  const places = names.flatMap((name) => parseWellName(name) ?? []);
  const [first, last] = [places[0], places[places.length - 1]];
  const isRectangle =
    names.length > 2 &&
    places.length === names.length &&
    (last.row - first.row + 1) * (last.column - first.column + 1) === names.length &&
    places.every(
      ({ row, column }) => row >= first.row && row <= last.row && column >= first.column && column <= last.column,
    );
  if (isRectangle) return `${names[0]}–${names.at(-1)}`;
  const more = names.length - MOST_WELLS;
  return `${names.slice(0, MOST_WELLS).join(", ")}${more > 0 ? ` and ${more} more` : ""}`;
}

/** One line for all the wells of which the same is said. */
function byText(labware: SheetLabware, wells: readonly [well: string, text: string][]): string[] {
  const groups = new Map<string, string[]>();
  for (const [well, text] of wells) groups.get(text)?.push(well) ?? groups.set(text, [well]);
  return [...groups].map(
    ([text, names]) =>
      `${`${labware.name} ${describeWells(names)}`.trimEnd()}: ${names.length > 1 ? "each " : ""}${text}`,
  );
}

export function setupSections(sheet: SetupSheet | undefined): [label: string, lines: string[]][] {
  if (!sheet) return [];
  const mixture = (portions: readonly Portion[]): string => {
    const parts = portions
      .toSorted((a, b) => b[1] - a[1])
      .slice(0, MOST_LIQUIDS)
      .map(([liquid, volume]) => `${formatVolume(volume)} ${sheet.liquids[liquid].name}`);
    if (portions.length === 1) return parts[0];
    const [total, more] = [portions.reduce((sum, [, volume]) => sum + volume, 0), portions.length - parts.length];
    return `${formatVolume(total)} (${parts.join(", ")}${more > 0 ? ` and ${more} more` : ""})`;
  };
  const contents = (labware: SheetLabware, when: "declared" | "final"): string[] =>
    byText(
      labware,
      labware[when].map(({ well, contents }) => [well, mixture(contents)]),
    );
  const required = (labware: SheetLabware): string[] =>
    byText(
      labware,
      labware.required.map(({ well, volume }) => [well, `at least ${formatVolume(volume)}, plus dead volume`]),
    );
  const reagents = sheet.liquids.filter(({ role, volume }) => role === "reagent" && volume > 0);
  return [
    ["Reagents", reagents.map(({ name, volume }) => `${name}: ${formatVolume(volume)}`)],
    ["Fill", sheet.labware.flatMap((labware) => [...contents(labware, "declared"), ...required(labware)])],
    [
      "Tips",
      sheet.labware.flatMap(({ name, tipsNeeded }) => (tipsNeeded ? `${name}: ${counted(tipsNeeded, "tip")}` : [])),
    ],
    ["At end", sheet.labware.flatMap((labware) => contents(labware, "final"))],
    ["Waste", sheet.waste.length > 0 ? [mixture(sheet.waste)] : []],
  ];
}
