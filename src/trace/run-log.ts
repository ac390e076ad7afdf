// The run log as the Opentrons simulator prints it.
import { renderDiagnostic } from "./text/diagnostics.ts";
import { printable, type Style } from "./text/style.ts";
import type { Trace } from "./trace.ts";

/** Tabs and line ends are the log's layout. Anything else that could steer a terminal is escaped. */
const keepingLayout = (text: string): string =>
  text.replace(/[^\P{Cc}\t\n\r]|\r(?!\n)|[\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, printable);

export const renderRunLog = ({ runLog }: Trace): string => (runLog ? keepingLayout(`${runLog.join("\n")}\n`) : "");

/** What the log has no place for: the protocol's own output, and the diagnostics. */
export const renderBesideRunLog = ({ output, diagnostics }: Trace, style: Style): string =>
  keepingLayout(output) + diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, style)).join("");
