import { once } from "node:events";
import { availableParallelism } from "node:os";
import type { CheckResult } from "../index.ts";

export const EXIT = { fine: 0, faulty: 1, usage: 2 } as const;

export function exitCodeFor({ ok, diagnostics }: Omit<CheckResult, "file">): number {
  if (ok) return EXIT.fine;
  return diagnostics.some(({ code }) => code === "unreadable" || code === "usage") ? EXIT.usage : EXIT.faulty;
}

/** See no-color.org. */
export const wantsColour = (): boolean => process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";

export { jsonLine } from "../common/json.ts";

/** Works on a few files at once, prints each result in the order given, and sets the exit code to the worst. */
export async function printEach<Result extends CheckResult>(
  files: readonly string[],
  work: (file: string) => Promise<Result>,
  render: (result: Result, index: number) => string,
): Promise<void> {
  const pending: Promise<Result>[] = [];
  let [started, worst] = [0, 0];
  for (let index = 0; index < files.length; index++) {
    while (started < files.length && pending.length < 4 * availableParallelism()) {
      const result = work(files[started++]);
      // It is awaited in its turn; until then a failure must not count as unhandled.
      result.catch(() => undefined);
      pending.push(result);
    }
    const result = await (pending.shift() as Promise<Result>);
    worst = Math.max(worst, exitCodeFor(result));
    process.exitCode = worst;
    if (!process.stdout.write(render(result, index))) await once(process.stdout, "drain");
  }
}
