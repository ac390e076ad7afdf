// What the creator starts from.
import type { IrregularLabwareOptions, RegularLabwareOptions } from "../../lab/definitions/creator-options.ts";

const regular: RegularLabwareOptions = {
  metadata: { displayName: "My 96-well plate", displayCategory: "wellPlate" },
  parameters: { format: "96Standard", isTiprack: false, isMagneticModuleCompatible: false },
  dimensions: { xDimension: 127.76, yDimension: 85.48, zDimension: 14.35 },
  offset: { x: 14.38, y: 11.24, z: 14.35 },
  grid: { row: 8, column: 12 },
  spacing: { row: 9, column: 9 },
  well: { shape: "circular", diameter: 6.8, depth: 10.6, totalLiquidVolume: 360 },
};

const irregular: IrregularLabwareOptions = {
  metadata: { displayName: "My rack of two tube sizes", displayCategory: "tubeRack", displayVolumeUnits: "mL" },
  parameters: { format: "irregular", isTiprack: false, isMagneticModuleCompatible: false },
  dimensions: { xDimension: 127.76, yDimension: 85.48, zDimension: 124 },
  offset: [
    { x: 14, y: 17.74, z: 124 },
    { x: 72, y: 25.24, z: 120 },
  ],
  grid: [
    { row: 3, column: 2 },
    { row: 2, column: 2 },
  ],
  spacing: [
    { row: 25, column: 25 },
    { row: 35, column: 35 },
  ],
  well: [
    { shape: "circular", diameter: 15, depth: 117, totalLiquidVolume: 15_000 },
    { shape: "circular", diameter: 28, depth: 113, totalLiquidVolume: 50_000 },
  ],
  gridStart: [
    { rowStart: "A", colStart: "1", rowStride: 1, colStride: 1 },
    { rowStart: "A", colStart: "3", rowStride: 1, colStride: 1 },
  ],
};

export const EXAMPLES = { regular, irregular };
export type Kind = keyof typeof EXAMPLES;
