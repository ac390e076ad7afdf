export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** JSON leaves the 8-bit control characters as they are, and a terminal would obey them. */
export const jsonLine = (value: unknown): string =>
  `${JSON.stringify(value).replace(/[\x7f-\x9f\u2028\u2029]/g, escaped)}\n`;

/** JSON in printable ASCII, which reads the same in any encoding and may stand in a header. */
export const asciiJson = (value: object): string => JSON.stringify(value).replace(/[^ -~]/g, escaped);
