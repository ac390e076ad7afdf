// The creator's state. The text of the options is the one truth: the form reads it and writes it.
import { createLabwareFromJson } from "../../lab/definitions/creators.ts";
import type { FileWithDimensions } from "../../lab/definitions/file-format.ts";
import { readJson } from "../../lab/definitions/json-file.ts";
import { isObject, type JsonPath, LabwareError, type LabwareProblem } from "../../lab/definitions/problems.ts";
import type { Kind } from "./examples.ts";

export type Options = Record<string, unknown>;

export interface Draft {
  readonly text: string;
  readonly problems: readonly LabwareProblem[];
  /** Whether the text is a JSON object, be its values right or wrong. */
  readonly isReadable: boolean;
  /** From the last text that was readable. */
  readonly options: Options;
  /** From the last text that had no problem. */
  readonly definition: FileWithDimensions | undefined;
}

export const textOf = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

export const kindOf = ({ grid }: Options): Kind => (Array.isArray(grid) ? "irregular" : "regular");

export function draftOf(text: string, earlier?: Draft): Draft {
  const file = { name: "options", bytes: new TextEncoder().encode(text) };
  let read = { isReadable: false, options: earlier?.options ?? {} };
  try {
    const { value } = readJson(file);
    if (isObject(value)) read = { isReadable: true, options: value };
    return { text, ...read, problems: [], definition: createLabwareFromJson(file) };
  } catch (error) {
    if (!(error instanceof LabwareError)) throw error;
    return { text, ...read, problems: error.problems, definition: earlier?.definition };
  }
}

const memberOf = (value: unknown, step: string | number): unknown =>
  typeof value === "object" && value !== null ? Reflect.get(value, step) : undefined;

export const valueAt = (options: unknown, path: JsonPath): unknown => path.reduce(memberOf, options);

/** A copy with one value replaced, or taken out if it is undefined. What leads to it is made where it is missing. */
export function withValue(whole: unknown, path: JsonPath, value: unknown): unknown {
  if (path.length === 0) return value;
  const [step, ...rest] = path;
  const member = withValue(memberOf(whole, step), rest, value);
  if (typeof step === "number") return Object.assign(Array.isArray(whole) ? [...whole] : [], { [step]: member });
  return { ...(isObject(whole) && whole), [step]: member };
}
