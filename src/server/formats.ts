import { styleFor } from "../trace/text/style.ts";
import { renderTrace } from "../trace/text/trace.ts";
import type { TraceFormat } from "./api.ts";

/** Each starts from the trace's JSON text. */
export const TRACE_RENDERINGS: Record<TraceFormat, { type: string; render(json: string): string | Promise<string> }> = {
  json: { type: "application/json", render: (json) => json },
  text: { type: "text/plain", render: (json) => renderTrace(JSON.parse(json), styleFor(false)) },
};
