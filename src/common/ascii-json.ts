/** JSON in printable ASCII, which reads the same in any encoding and may stand in a header. */
export const asciiJson = (value: object): string =>
  JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
