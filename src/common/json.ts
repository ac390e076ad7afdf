export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** JSON leaves the 8-bit control characters as they are, and a terminal would obey them. */
export const jsonLine = (value: unknown): string =>
  `${JSON.stringify(value).replace(/[\x7f-\x9f\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`)}\n`;
