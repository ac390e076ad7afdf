// `history_request`, for the cells of this kernel.
import { z } from "zod";

export const historySchema = z.object({
  output: z.boolean().nullish(),
  hist_access_type: z.enum(["range", "tail", "search"]),
  session: z.int().nullish(),
  start: z.int().nullish(),
  stop: z.int().nullish(),
  n: z.int().nullish(),
  pattern: z.string().nullish(),
  unique: z.boolean().nullish(),
});

/** No history outlives a kernel, so this is always the first. 0 means the current one. */
const SESSION = 1;

/** `*` and `?` are wildcards. Only the latest star is ever tried again, so no pattern is slow. */
function matchesGlob(text: string, pattern: string): boolean {
  let [at, place, star, resumeAt] = [0, 0, -1, 0];
  while (at < text.length) {
    if (pattern[place] === "*") [star, resumeAt] = [++place, at];
    else if (pattern[place] === "?" || pattern[place] === text[at]) [at, place] = [at + 1, place + 1];
    else if (star < 0) return false;
    else [at, place] = [++resumeAt, star];
  }
  return /^\**$/.test(pattern.slice(place));
}

export function historyFor(cells: readonly string[], request: z.infer<typeof historySchema>): unknown[] {
  const { hist_access_type: kind, session, start, stop, n, pattern, unique, output } = request;
  let found = cells.map((code, index) => ({ code, number: index + 1 }));
  if (kind === "range") {
    const isOurs = !session || session === SESSION;
    found = found.filter(({ number }) => isOurs && number >= (start ?? 1) && number < (stop || Infinity));
  } else {
    if (kind === "search") found = found.filter(({ code }) => matchesGlob(code, pattern ?? "*"));
    const latest = new Map(found.map(({ code, number }) => [code, number]));
    if (kind === "search" && unique) found = found.filter(({ code, number }) => latest.get(code) === number);
    found = found.slice(Math.max(0, found.length - (n ?? Infinity)));
  }
  return found.map(({ code, number }) => [SESSION, number, output ? [code, null] : code]);
}
