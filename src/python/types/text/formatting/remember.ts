const MOST_REMEMBERED = 500;
const LONGEST_REMEMBERED = 1000;

/** A protocol uses the same few formats again and again, so each is parsed once. */
export function remembering<Result>(
  parse: (text: string, context: string) => Result,
): (text: string, context?: string) => Result {
  const results = new Map<string, Result>();
  return (text, context = "") => {
    if (text.length > LONGEST_REMEMBERED) return parse(text, context);
    let result = results.get(text);
    if (result === undefined) {
      result = parse(text, context);
      if (results.size >= MOST_REMEMBERED) results.clear();
      results.set(text, result);
    }
    return result;
  };
}
