/** Row 0 is A, 25 is Z and 26 is AA. */
export const rowName = (row: number): string =>
  (row >= 26 ? rowName(Math.floor(row / 26) - 1) : "") + String.fromCharCode(65 + (row % 26));

export const rowIndex = (letters: string): number =>
  [...letters].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1;

/** Rows and columns count from 0. */
export const wellName = (row: number, column: number): string => `${rowName(row)}${column + 1}`;

export function parseWellName(name: string): { row: number; column: number } | undefined {
  const match = /^([A-Z]{1,3})([1-9]\d{0,3})$/.exec(name);
  return match ? { row: rowIndex(match[1]), column: Number(match[2]) - 1 } : undefined;
}
