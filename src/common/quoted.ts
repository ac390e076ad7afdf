const LONGEST = 200;

/** A user's text for a message: in quotes, with control characters escaped, and cut short if it is long. */
export const quoted = (text: string): string =>
  JSON.stringify(text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text);
