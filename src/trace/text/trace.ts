import type { Trace } from "../trace.ts";
import { renderDiagnostic } from "./diagnostics.ts";
import type { Style } from "./style.ts";

export const renderTrace = (trace: Trace, style: Style): string =>
  trace.output + trace.diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, style)).join("");
