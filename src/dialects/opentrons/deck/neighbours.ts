import type { Slot } from "../seats.ts";

/** To the left or right. */
export const isBeside = (a: Slot, b: Slot): boolean => a.row === b.row && Math.abs(a.column - b.column) === 1;

/** In front or behind. */
export const isInLine = (a: Slot, b: Slot): boolean => a.column === b.column && Math.abs(a.row - b.row) === 1;

/** Corners count too. */
export const isAround = (a: Slot, b: Slot): boolean =>
  a !== b && Math.abs(a.row - b.row) <= 1 && Math.abs(a.column - b.column) <= 1;
