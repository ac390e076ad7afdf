// Faults that a schema cannot see.
import { quoted } from "../../common/quoted.ts";
import { type LabwareDefinition, tidy, type Vector, type WellDefinition } from "../geometry/definition.ts";
import type { DefinitionFile } from "./file-format.ts";
import { type Finding, type JsonPath, MOST_PROBLEMS } from "./problems.ts";

/** Makers' drawings are rounded, so this many mm too many is no fault. */
const TOLERANCE = 0.1;

/** What would leave the internal form without a meaning. */
export function referenceFindings(file: DefinitionFile): Finding[] {
  const findings: Finding[] = [];
  const add = (path: JsonPath, message: string) => findings.push({ code: "reference", path, message });
  const ordered = new Set<string>();
  for (const [column, names] of file.ordering.entries()) {
    for (const [row, name] of names.entries()) {
      if (!Object.hasOwn(file.wells, name)) add(["ordering", column, row], `${quoted(name)} is not in 'wells'`);
      else if (ordered.has(name)) add(["ordering", column, row], `${quoted(name)} is listed twice`);
      ordered.add(name);
    }
  }
  if (file.parameters.isTiprack && file.parameters.tipLength === undefined)
    add(["parameters", "tipLength"], "is required for a tip rack, and missing");
  if ("extents" in file) {
    const { backLeftBottom: from, frontRightTop: to } = file.extents.total;
    if (to.x < from.x || to.y > from.y || to.z < from.z)
      add(["extents", "total"], "frontRightTop must be right of, in front of (a lower y) and above backLeftBottom");
  }
  return findings;
}

/** How far two wells reach into each other, seen from above. Each is a rectangle, or a point, grown by a radius. */
function overlapOf(a: WellDefinition, b: WellDefinition): number {
  const radius = (a.shape === "circular" ? a.xSize / 2 : 0) + (b.shape === "circular" ? b.xSize / 2 : 0);
  const gapX = Math.abs(a.x - b.x) - (a.xSize + b.xSize) / 2 + radius;
  const gapY = Math.abs(a.y - b.y) - (a.ySize + b.ySize) / 2 + radius;
  return radius - (gapX > 0 && gapY > 0 ? Math.hypot(gapX, gapY) : Math.max(gapX, gapY));
}

function* overlaps(wells: readonly WellDefinition[]): Generator<[WellDefinition, string]> {
  const leftOf = (well: WellDefinition) => well.x - well.xSize / 2;
  const sorted = wells.toSorted((a, b) => leftOf(a) - leftOf(b));
  for (const [index, well] of sorted.entries()) {
    for (let next = index + 1; next < sorted.length && leftOf(sorted[next]) < leftOf(well) + well.xSize; next++) {
      const depth = overlapOf(well, sorted[next]);
      if (depth <= TOLERANCE) continue;
      yield [well, `overlaps well ${quoted(sorted[next].name)} by ${Number(depth.toFixed(2))} mm`];
      break;
    }
  }
}

function protrusion(well: WellDefinition, size: Vector): string | undefined {
  const sides: [string, number][] = [
    ["left side", well.xSize / 2 - well.x],
    ["right side", well.x + well.xSize / 2 - size.x],
    ["front", well.ySize / 2 - well.y],
    ["back", well.y + well.ySize / 2 - size.y],
    ["bottom", -well.z],
    ["top", well.z + well.depth - size.z],
  ];
  const side = sides.find(([, excess]) => tidy(excess) > TOLERANCE);
  return side && `lies outside the body: ${Number(side[1].toFixed(2))} mm beyond its ${side[0]}`;
}

export function layoutFindings({ wells, columns, size, groups }: LabwareDefinition): Finding[] {
  const findings: Finding[] = [];
  const add = (path: JsonPath, message: string) => findings.push({ code: "layout", path, message });
  for (const { name } of wells.slice(columns.flat().length)) add(["wells", name], "is missing from 'ordering'");
  const names = new Set(wells.map(({ name }) => name));
  for (const [group, { wells: members }] of groups.entries()) {
    for (const [index, name] of members.entries())
      if (!names.has(name)) add(["groups", group, "wells", index], `${quoted(name)} is not in 'wells'`);
  }
  for (const well of wells) {
    const message = protrusion(well, size);
    if (message) add(["wells", well.name], message);
  }
  for (const [well, message] of overlaps(wells)) if (add(["wells", well.name], message) > MOST_PROBLEMS) break;
  return findings;
}
