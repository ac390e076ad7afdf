// Definitions as their files have them.
import type {
  Brand,
  Category,
  LabwareDefinition,
  Role,
  Vector,
  VolumeUnit,
  WellGroup,
} from "../geometry/definition.ts";

export type WellShape = { depth: number; totalLiquidVolume: number } & (
  | { shape: "circular"; diameter: number }
  | { shape: "rectangular"; xDimension: number; yDimension: number }
);

export interface Dimensions {
  xDimension: number;
  yDimension: number;
  zDimension: number;
}

export interface FileParameters {
  format: LabwareDefinition["format"];
  loadName: string;
  quirks?: string[];
  isTiprack: boolean;
  tipLength?: number;
  tipOverlap?: number;
  isMagneticModuleCompatible: boolean;
  magneticModuleEngageHeight?: number;
  isDeckSlotCompatible?: boolean;
}

interface CommonFields {
  $otSharedSchema?: string;
  schemaVersion?: number;
  version: number;
  namespace: string;
  changes?: string;
  metadata: { displayName: string; displayCategory: Category; displayVolumeUnits: VolumeUnit; tags?: string[] };
  brand: Brand;
  parameters: FileParameters;
  ordering: string[][];
  wells: Record<string, WellShape & Vector>;
  groups: WellGroup[];
  allowedRoles?: Role[];
  stackingOffsetWithLabware?: Record<string, Vector>;
  stackingOffsetWithModule?: Record<string, Vector>;
  stackLimit?: number;
  compatibleParentLabware?: string[];
  gripperOffsets?: Record<string, { pickUpOffset: Vector; dropOffset: Vector }>;
  gripForce?: number;
  gripHeightFromLabwareBottom?: number;
}

/** Schema 2, and schema 3 as it was first proposed. Wells count from the front left corner. */
export interface FileWithDimensions extends CommonFields {
  dimensions: Dimensions;
  cornerOffsetFromSlot: Vector;
}

type Point = Omit<Vector, "z">;

/** Schema 3. Everything counts from an origin at the back left, so y is negative. */
interface FileWithExtents extends CommonFields {
  extents: { total: { backLeftBottom: Vector; frontRightTop: Vector } };
  features: { slotFootprintAsChild?: { backLeft: Point; frontRight: Point; z: number } };
}

export type DefinitionFile = FileWithDimensions | FileWithExtents;
