// What is wrong with a definition or with a creator's options, and where.

import { didYouMean } from "../../common/nearest-name.ts";
import { quoted } from "../../common/quoted.ts";

export type JsonPath = readonly (string | number)[];

export interface Finding {
  /** `layout` is a well that could not be made as described; the others keep a file from loading. */
  code: "unreadable" | "json" | "schema" | "reference" | "layout";
  path: JsonPath;
  message: string;
}

export interface LabwareProblem {
  code: Finding["code"];
  /** Such as `wells.A1.depth`; empty for the whole. */
  path: string;
  message: string;
  at?: { file: string; line: number; column: number };
}

/** More than the densest plates have. */
export const MOST_WELLS = 10_000;
export const MOST_PROBLEMS = 50;

export const formatPath = (path: JsonPath): string =>
  path
    .map((step) => {
      if (typeof step === "number") return `[${step}]`;
      return /^[\w$]{1,60}$/.test(step) ? `.${step}` : `[${quoted(step)}]`;
    })
    .join("")
    .replace(/^\./, "");

export const formatProblem = ({ at, path, message }: LabwareProblem): string =>
  [at && `${at.file}:${at.line}:${at.column}`, path, message].filter(Boolean).join(": ");

/** A definition that cannot be found, read or created. */
export class LabwareError extends Error {
  override name = "LabwareError";

  constructor(
    message: string,
    readonly problems: readonly LabwareProblem[] = [],
  ) {
    super(message);
  }
}

export const errorFor = (problems: readonly LabwareProblem[]): LabwareError =>
  new LabwareError(problems.map(formatProblem).join("\n"), problems);

export const withoutPlace = ({ code, path, message }: Finding): LabwareProblem => ({
  code,
  path: formatPath(path),
  message,
});

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function described(value: unknown): string {
  if (typeof value === "string") return `the text ${quoted(value)}`;
  if (Array.isArray(value)) return "a list";
  return isObject(value) ? "an object" : String(value);
}

const TYPE_NAMES: Record<string, string> = {
  number: "a number",
  integer: "a whole number",
  string: "text in quotes",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  null: "null",
};

export function wrongType(types: readonly string[], value: unknown): string {
  const text = typeof value === "string" ? value.trim() : "";
  const wantsNumber = types.includes("number") || types.includes("integer");
  const isQuoted = wantsNumber ? /^-?\d+(\.\d+)?$/.test(text) : types[0] === "boolean" && /^(true|false)$/.test(text);
  const advice = isQuoted ? ". Remove the quotes" : "";
  return `must be ${types.map((type) => TYPE_NAMES[type]).join(" or ")}, not ${described(value)}${advice}`;
}

export function wrongChoice(choices: readonly unknown[], value: unknown): string {
  const nearest = typeof value === "string" ? didYouMean(value, choices.map(String)) : "";
  const listed = choices.map((choice) => JSON.stringify(choice)).join(", ");
  return `must be ${choices.length > 1 ? "one of " : ""}${listed}, not ${described(value)}${nearest}`;
}

export const unknownField = (name: string, known: readonly string[]): string =>
  `is not a known field${didYouMean(name, known)}`;

export const MISSING = "is required, and missing";
export const UNSAFE_NAME = "may hold only lower-case letters, digits, '.' and '_'";
