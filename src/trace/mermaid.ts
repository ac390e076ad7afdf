import { type GraphNode, workflowGraph } from "./graph.ts";
import { printable } from "./text/style.ts";
import type { Trace } from "./trace.ts";

const BRACKETS: Record<GraphNode["kind"], [string, string]> = {
  step: ["[", "]"],
  decision: ["{", "}"],
  end: ["([", "])"],
  fault: ["([", "])"],
  unchecked: ["([", "])"],
};

/** Mermaid finds maths, icons and `\n` even in entities, so an invisible word joiner goes between their characters. */
const disarmed = (text: string): string => text.replace(/\$(?=\$)|\\(?=n)|:(?=fa-)/g, "$&\u2060");

/** Mermaid reads HTML, Markdown, maths and directives inside a label, so all but the plainest characters become entities. */
const escaped = (text: string): string =>
  disarmed(printable(text)).replace(
    /[^\p{L}\p{N} _.,=+/()[\]°→-]|\b_|_\b/gu,
    (character) => `#${character.codePointAt(0)};`,
  );

export function renderMermaid(trace: Trace): string {
  const { nodes, edges } = workflowGraph(trace);
  const lines = [
    ...nodes.map(({ id, kind, lines, isAssumed }) => {
      const style = kind === "fault" ? ":::fault" : isAssumed ? "" : ":::other";
      return `${id}${BRACKETS[kind][0]}"${lines.map(escaped).join("<br/>")}"${BRACKETS[kind][1]}${style}`;
    }),
    ...edges.map(
      ({ from, to, kind, label }) =>
        `${from} ${kind === "reading" ? "-.->" : "-->"}${label ? `|"${escaped(label)}"|` : ""} ${to}`,
    ),
    ...trace.diagnostics.flatMap(({ severity, message, at }, index) =>
      severity === "error" ? `error${index + 1}["${escaped(`line ${at.line}: ${message}`)}"]:::fault` : [],
    ),
    "classDef other stroke-dasharray: 4 3",
    "classDef fault stroke:#c00,stroke-width:2px",
  ];
  return `flowchart TD\n${lines.map((line) => `  ${line}\n`).join("")}`;
}
