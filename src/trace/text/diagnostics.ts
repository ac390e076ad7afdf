import type { Diagnostic, Excerpt, Location, StackFrame } from "../../common/diagnostic.ts";
import type { CheckResult } from "../trace.ts";
import { counted, printable, printableLine, type Style, widthOf } from "./style.ts";

const MOST_READINGS_SHOWN = 100;

const place = ({ file, line, column }: Location): string => `${printable(file)}:${line}:${column}`;

function renderExcerpt({ text, column, length }: Excerpt, line: number, mark: Style["red"], style: Style): string[] {
  const characters = [...text];
  const widthUpTo = (end: number): number => widthOf(printableLine(characters.slice(0, end).join("")));
  const indent = widthUpTo(column - 1);
  const marker = "^".repeat(Math.max(1, widthUpTo(column - 1 + length) - indent));
  const number = String(line).padStart(5);
  return [
    `${style.dim(`${number} |`)} ${printableLine(text)}`,
    `${style.dim(`${" ".repeat(number.length)} |`)} ${" ".repeat(indent)}${mark(marker)}`,
  ];
}

function renderStack(stack: readonly StackFrame[], style: Style): string[] {
  const lines = stack
    .toReversed()
    .map((frame, depth) => `${depth === 0 ? "in" : "called from"} ${printable(frame.function)} (${place(frame)})`);
  const folded = lines.flatMap((line, index) =>
    line !== lines[index - 1] ? [line] : line === lines[index + 1] ? [] : ["… and so on, repeatedly"],
  );
  return folded.map((line) => style.dim(`        ${line}`));
}

export function renderDiagnostic(
  { severity, code, message, at, excerpt, stack = [], count, readings }: Diagnostic,
  style: Style,
): string {
  const mark = severity === "error" ? style.red : style.yellow;
  const repeats = count ? style.dim(` (${counted(count, "time")})`) : "";
  const where = code === "unreadable" || (code === "usage" && !excerpt) ? "" : `${style.bold(place(at))}: `;
  const lines = [`${where}${mark(style.bold(severity))}${style.dim(`[${code}]`)}: ${printable(message)}${repeats}`];
  if (excerpt) lines.push(...renderExcerpt(excerpt, at.line, mark, style));
  if (stack.length > 1 || (stack.length === 1 && stack[0].function !== "<module>"))
    lines.push(...renderStack(stack, style));
  if (readings) {
    const count = Object.keys(readings).length;
    lines.push(
      count > MOST_READINGS_SHOWN
        ? `        only with some readings; --format json gives the ${count} that reproduce it`
        : `        only with some readings; to reproduce it, put these in a file for --readings: ${printable(JSON.stringify(readings))}`,
    );
  }
  return `${lines.join("\n")}\n`;
}

export function renderCheck({ file, diagnostics }: CheckResult, style: Style): string {
  if (diagnostics.length === 0) return `${printable(file)}: ${style.green("no syntax errors")}\n`;
  return diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, style)).join("");
}
