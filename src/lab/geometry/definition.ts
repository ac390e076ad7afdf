// The one form that every labware definition takes, whichever schema its file was in. It is plain JSON.
// Lengths are mm and volumes µL. The origin is the body's front left bottom corner: x runs right, y back and z up.

export interface Vector {
  x: number;
  y: number;
  z: number;
}

export interface Brand {
  brand: string;
  brandId?: string[];
  links?: string[];
}

export const CATEGORIES = [
  "wellPlate",
  "tubeRack",
  "tipRack",
  "reservoir",
  "trash",
  "aluminumBlock",
  "adapter",
  "lid",
  "system",
  "other",
] as const;
export const FORMATS = ["96Standard", "384Standard", "trough", "irregular", "trash"] as const;
export const VOLUME_UNITS = ["µL", "mL", "L"] as const;
export const BOTTOM_SHAPES = ["flat", "u", "v"] as const;

export type Category = (typeof CATEGORIES)[number];
export type VolumeUnit = (typeof VOLUME_UNITS)[number];
export type Role = "labware" | "adapter" | "fixture" | "maintenance" | "lid" | "system";

/** `x`, `y` and `z` give the centre of the well's bottom. */
export interface WellDefinition extends Vector {
  name: string;
  shape: "circular" | "rectangular";
  /** Both are the diameter of a circular well. */
  xSize: number;
  ySize: number;
  depth: number;
  capacity: number;
}

export interface GroupMetadata {
  displayName?: string;
  displayCategory?: Category;
  wellBottomShape?: (typeof BOTTOM_SHAPES)[number];
}

export interface WellGroup {
  wells: string[];
  metadata: GroupMetadata;
  brand?: Brand;
}

/** How far a labware sinks into the labware or module named `on`. The name "default" stands for any. */
export interface Stacking {
  on: string;
  overlap: Vector;
}

export interface LabwareDefinition {
  namespace: string;
  loadName: string;
  version: number;
  /** What this version corrects. */
  changes?: string;
  displayName: string;
  category: Category;
  volumeUnit: VolumeUnit;
  tags: string[];
  brand: Brand;
  format: (typeof FORMATS)[number];
  quirks: string[];
  roles: Role[];
  size: Vector;
  /** From the front left corner of the slot to the origin. */
  cornerOffset: Vector;
  /** Column by column, as the file orders them. */
  wells: WellDefinition[];
  /** Indexes into `wells`. */
  columns: number[][];
  groups: WellGroup[];
  /** Only a tip rack has this. */
  tips?: { length: number; overlap: number };
  /** Only labware that fits a magnetic module has this. The height counts from the labware's bottom, and may be negative. */
  magnet?: { height?: number };
  stacking: { fitsSlot: boolean; limit: number; parents: string[]; onLabware: Stacking[]; onModules: Stacking[] };
  gripper: {
    /** Newtons. */
    force?: number;
    /** From the labware's bottom. */
    height?: number;
    offsets: { name: string; pickUp: Vector; drop: Vector }[];
  };
}

export const uriOf = ({ namespace, loadName, version }: LabwareDefinition): string =>
  `${namespace}/${loadName}/${version}`;

/** Takes away what binary fractions add to sums of lengths. */
export const tidy = (length: number): number => Math.round(length * 1e6) / 1e6 + 0;

/** Whether a point, seen from above, lies in a well's opening. */
export function isInWell(well: WellDefinition, x: number, y: number): boolean {
  const dx = Math.abs(x - well.x);
  const dy = Math.abs(y - well.y);
  return (
    dx < well.xSize / 2 && dy < well.ySize / 2 && (well.shape !== "circular" || Math.hypot(dx, dy) < well.xSize / 2)
  );
}
