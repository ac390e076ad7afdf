import { useMemo } from "preact/hooks";
import { printableLine } from "../../trace/text/style.ts";
import type { ViewProps } from "./view.ts";

export function Output({ run: { trace } }: ViewProps) {
  const text = useMemo(() => trace.output.split(/\r?\n/).map(printableLine).join("\n"), [trace.output]);
  return <pre class="output">{text}</pre>;
}
