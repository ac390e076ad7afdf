import { formatProblem } from "../../lab/definitions/problems.ts";
import { uriOf, type WellDefinition } from "../../lab/geometry/definition.ts";
import { NOZZLE_PITCH } from "../../lab/geometry/nozzles.ts";
import { type LabwareCheck, type LabwareDefinition, nozzleLayout, wellsEntered } from "../../library/labware.ts";
import { counted, printable, type Style } from "../../trace/text/style.ts";
import { renderTable } from "../../trace/text/table.ts";

export interface Listed extends Pick<LabwareDefinition, "loadName" | "namespace" | "displayName" | "category"> {
  versions: number[];
  wells: number;
}

const lines = (texts: readonly string[]): string => `${texts.join("\n")}\n`;

export function renderList(listed: readonly Listed[], style: Style): string {
  if (listed.length === 0) return "No labware matches.\n";
  const columns = [
    { title: "Category" },
    { title: "Wells", alignsRight: true },
    { title: "Namespace" },
    { title: "Versions" },
    { title: "Load name" },
  ];
  const rows = listed.map((one) => [one.category, `${one.wells}`, one.namespace, one.versions.join(" "), one.loadName]);
  return lines([...renderTable(columns, rows, style.dim), "", counted(listed.length, "definition")]);
}

export function renderCheck({ file, ok, problems, hasMore }: LabwareCheck, style: Style): string {
  if (ok) return `${printable(file)}: ${style.green("ok")}\n`;
  const count = `${hasMore ? "more than " : ""}${counted(problems.length, "problem")}`;
  return lines([...problems.map((one) => printable(formatProblem(one))), `${printable(file)}: ${style.red(count)}`]);
}

const someOf = (names: readonly string[]): string =>
  names.length > 6 ? `${names.slice(0, 3).join(", ")} … ${names.at(-1)} (${names.length})` : names.join(", ");

function describeWells(wells: readonly WellDefinition[]): string[] {
  const kinds = new Map<string, string[]>();
  for (const { name, shape, xSize, ySize, depth, capacity } of wells) {
    const opening = shape === "circular" ? `${xSize} mm across` : `${xSize} × ${ySize} mm`;
    const kind = `${capacity} µL, ${opening}, ${depth} mm deep`;
    if (!kinds.get(kind)?.push(name)) kinds.set(kind, [name]);
  }
  return [...kinds].map(([kind, names]) => `${someOf(names)}: ${kind}`);
}

function describeReach(definition: LabwareDefinition, channels: 8 | 96): string {
  const layout = nozzleLayout(channels);
  // With the first nozzle at the back left, only wells that leave room for the others can be starting points.
  const [width, depth] = [layout.columns - 1, layout.rows - 1].map((gaps) => gaps * NOZZLE_PITCH);
  const names = definition.wells
    .filter((well) => well.y + well.ySize / 2 >= depth && well.x - well.xSize / 2 + width <= definition.size.x)
    .map(({ name }) => name);
  const reached = names.filter((name) => wellsEntered(definition, name, layout).reachable);
  return reached.length > 0 ? `at ${someOf(reached)}` : "cannot reach";
}

export function renderDefinition(definition: LabwareDefinition, style: Style): string {
  const { size, brand, wells, tips, magnet, stacking, gripper } = definition;
  const hasWells = wells.length > 0;
  const facts: [string, string | false | undefined][] = [
    ["Definition", uriOf(definition)],
    ["Changes", definition.changes],
    ["Category", definition.category],
    ["Roles", definition.roles.join(", ")],
    ["Brand", [brand.brand, someOf(brand.brandId ?? [])].filter(Boolean).join(": ")],
    ["Size", `${size.x} × ${size.y} × ${size.z} mm`],
    ...describeWells(wells).map((kind, index): [string, string] => [index > 0 ? "" : "Wells", kind]),
    ["Tips", tips && `${tips.length} mm long, ${tips.overlap} mm of it on the nozzle`],
    ["8 channels", hasWells && describeReach(definition, 8)],
    ["96 channels", hasWells && describeReach(definition, 96)],
    ["Magnet", magnet?.height !== undefined && `engages ${magnet.height} mm above the labware's bottom`],
    ["Stacks on", [...stacking.onLabware, ...stacking.onModules].map(({ on }) => on).join(", ")],
    ["Grip force", gripper.force !== undefined && `${gripper.force} N`],
    ["Grip height", gripper.height !== undefined && `${gripper.height} mm`],
  ];
  const rows = facts.flatMap(([label, value]) => (value ? [[label, value]] : []));
  const table = renderTable(
    [
      { title: "", paint: style.dim },
      { title: "", widest: 100 },
    ],
    rows,
    style.dim,
  );
  return lines([style.bold(printable(definition.displayName)), ...table.slice(1)]);
}
