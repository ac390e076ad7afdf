// The forms that a trace can be given in, for the command and the server alike.
import { jsonLine } from "../common/json.ts";
import type { Sources } from "./html/document.ts";
import { traceHtml } from "./html/trace.ts";
import { renderMermaid } from "./mermaid.ts";
import { renderRunLog } from "./run-log.ts";
import type { Style } from "./text/style.ts";
import { renderTrace } from "./text/trace.ts";
import type { Trace } from "./trace.ts";

interface Format {
  readonly mediaType: string;
  readonly render: (trace: Trace, style: Style, sources?: Sources) => string;
}

const FORMATS = {
  text: { mediaType: "text/plain; charset=utf-8", render: renderTrace },
  json: { mediaType: "application/json; charset=utf-8", render: jsonLine },
  runlog: { mediaType: "text/plain; charset=utf-8", render: renderRunLog },
  mermaid: { mediaType: "text/plain; charset=utf-8", render: renderMermaid },
  html: { mediaType: "text/html; charset=utf-8", render: traceHtml },
} as const satisfies Record<string, Format>;

export type TraceFormat = keyof typeof FORMATS;

export const TRACE_FORMATS: Readonly<Record<TraceFormat, Format>> = FORMATS;
