/** A number as instruments write it. Anything else, such as a number with noise in it, gives undefined. */
export const numberIn = (text: string | undefined): number | undefined =>
  text !== undefined && /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i.test(text) ? Number(text) : undefined;

/** With between `fewest` and `most` decimals, and never with an exponent. */
export const written = (number: number, most: number, fewest = 0): string =>
  number.toLocaleString("en-US", {
    useGrouping: false,
    minimumFractionDigits: fewest,
    maximumFractionDigits: most,
    signDisplay: "negative",
  });
