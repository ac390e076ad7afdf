import type { Json } from "./json.ts";

/** A place in a protocol's text. Lines and columns count from 1; columns count characters. */
export interface Location {
  file: string;
  line: number;
  column: number;
}

export interface StackFrame extends Location {
  function: string;
}

/** The source line that a diagnostic points into; `length` characters from `column` are at fault. */
export interface Excerpt {
  text: string;
  column: number;
  length: number;
}

/** Where something happened, with all that is needed to show it. */
export interface Origin {
  at: Location;
  excerpt?: Excerpt;
  /** The protocol's own calls, outermost first. */
  stack?: StackFrame[];
}

export const LIQUID_FAULT_CODES = [
  "not-enough-liquid",
  "overflow",
  "source-too-small",
  "over-tip-capacity",
  "over-pipette-capacity",
  "below-minimum",
  "not-enough-in-tip",
  "no-tip",
  "has-tip",
  "out-of-tips",
  "tip-missing",
  "tip-in-the-way",
  "in-tip-rack",
  "not-a-tip-rack",
  "through-lid",
  "cannot-reach",
  "contamination",
] as const;

export const DIAGNOSTIC_CODES = [
  "syntax",
  "import",
  "exception",
  "unsupported",
  "limit",
  "constraint",
  "infeasible",
  "unreadable",
  "usage",
  "process",
  "location",
  "lid",
  "duration",
  "keyword",
  "resource",
  "relation",
  "lab",
  "readings",
  "coverage",
  "timeout",
  "internal",
  "labware",
  "untracked",
  "driver",
  "missed-wait",
  "no-effect",
  ...LIQUID_FAULT_CODES,
] as const;

export type DiagnosticCode = (typeof DIAGNOSTIC_CODES)[number];

export interface Diagnostic extends Origin {
  severity: "error" | "warning";
  code: DiagnosticCode;
  message: string;
  /** How often this place gave this kind of fault, where that was more than once. */
  count?: number;
  /** For a fault that only some readings lead to: such readings, as `--readings` takes them. */
  readings?: Record<string, Json>;
}

export const hasErrors = (diagnostics: readonly Diagnostic[]): boolean =>
  diagnostics.some(({ severity }) => severity === "error");

/** An error about a file as a whole. */
export const fileError = (code: DiagnosticCode, file: string, message: string): Diagnostic => ({
  severity: "error",
  code,
  message,
  at: { file, line: 1, column: 1 },
});
