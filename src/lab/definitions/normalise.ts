import {
  type LabwareDefinition,
  type Stacking,
  tidy,
  type Vector,
  type WellDefinition,
} from "../geometry/definition.ts";
import type { DefinitionFile } from "./file-format.ts";

const SLOT_DEPTH = 86;
/** Schema 2 counts a magnet's height from its home, which is this far below the labware. */
const MAGNET_HOME_TO_BOTTOM = 2.5;
/** These give the height in the half millimetres of the first magnetic module, and later versions kept the number. */
const HALF_MILLIMETRE_HEIGHTS = new Map([
  ["opentrons/biorad_96_wellplate_200ul_pcr", 18],
  ["opentrons/nest_96_wellplate_100ul_pcr_full_skirt", 20],
  ["opentrons/usascientific_96_wellplate_2.4ml_deep", 14.94],
]);

const minus = (a: Vector, b: Vector): Vector => ({ x: tidy(a.x - b.x), y: tidy(a.y - b.y), z: tidy(a.z - b.z) });

/** `corner` is the body's front left bottom corner in the file's own coordinates. */
function bodyOf(file: DefinitionFile): { corner: Vector; size: Vector; cornerOffset: Vector } {
  if ("dimensions" in file) {
    const { xDimension: x, yDimension: y, zDimension: z } = file.dimensions;
    return { corner: { x: 0, y: 0, z: 0 }, size: { x, y, z }, cornerOffset: file.cornerOffsetFromSlot };
  }
  const { backLeftBottom, frontRightTop } = file.extents.total;
  const corner = { ...backLeftBottom, y: frontRightTop.y };
  const footprint = file.features.slotFootprintAsChild;
  const slot = { x: footprint?.backLeft.x ?? 0, y: footprint?.frontRight.y ?? -SLOT_DEPTH, z: footprint?.z ?? 0 };
  return { corner, size: minus({ ...frontRightTop, y: backLeftBottom.y }, corner), cornerOffset: minus(corner, slot) };
}

function magnetOf({ parameters, namespace, $otSharedSchema }: DefinitionFile): { height?: number } {
  const height = parameters.magneticModuleEngageHeight;
  if (height === undefined) return {};
  if ($otSharedSchema) return { height };
  const isHalved = HALF_MILLIMETRE_HEIGHTS.get(`${namespace}/${parameters.loadName}`) === height;
  return { height: tidy((isHalved ? height / 2 : height) - MAGNET_HOME_TO_BOTTOM) };
}

function wellsOf(file: DefinitionFile, corner: Vector): WellDefinition[] {
  return [...new Set([...file.ordering.flat(), ...Object.keys(file.wells)])].map((name) => {
    const well = file.wells[name];
    const xSize = well.shape === "circular" ? well.diameter : well.xDimension;
    const ySize = well.shape === "circular" ? well.diameter : well.yDimension;
    const { x, y, z } = minus(well, corner);
    const { shape, depth, totalLiquidVolume: capacity } = well;
    return { name, shape, x, y, z, xSize, ySize, depth, capacity };
  });
}

const stackings = (offsets: Record<string, Vector> = {}): Stacking[] =>
  Object.entries(offsets).map(([on, overlap]) => ({ on, overlap }));

/** The file must fit its schema, and its `ordering` name only wells that it has. */
export function normalise(file: DefinitionFile): LabwareDefinition {
  const { metadata, parameters } = file;
  const { corner, size, cornerOffset } = bodyOf(file);
  const quirks = parameters.quirks ?? [];
  let index = 0;
  return {
    namespace: file.namespace,
    loadName: parameters.loadName,
    version: file.version,
    changes: file.changes,
    displayName: metadata.displayName,
    category: metadata.displayCategory,
    volumeUnit: metadata.displayVolumeUnits,
    tags: metadata.tags ?? [],
    brand: file.brand,
    format: parameters.format,
    quirks,
    roles: file.allowedRoles?.length ? file.allowedRoles : ["labware"],
    size,
    cornerOffset,
    wells: wellsOf(file, corner),
    columns: file.ordering.map((column) => column.map(() => index++)),
    groups: file.groups,
    tips: parameters.isTiprack ? { length: parameters.tipLength ?? 0, overlap: parameters.tipOverlap ?? 0 } : undefined,
    magnet: parameters.isMagneticModuleCompatible ? magnetOf(file) : undefined,
    stacking: {
      fitsSlot: parameters.isDeckSlotCompatible ?? true,
      limit: file.stackLimit ?? (quirks.includes("stackingMaxFive") ? 5 : 1),
      parents: file.compatibleParentLabware ?? [],
      onLabware: stackings(file.stackingOffsetWithLabware),
      onModules: stackings(file.stackingOffsetWithModule),
    },
    gripper: {
      force: file.gripForce,
      height: file.gripHeightFromLabwareBottom,
      offsets: Object.entries(file.gripperOffsets ?? {}).map(([name, { pickUpOffset, dropOffset }]) => ({
        name,
        pickUp: pickUpOffset,
        drop: dropOffset,
      })),
    },
  };
}
