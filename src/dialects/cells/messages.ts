// What a session's host and its guest say to each other.
import type { Diagnostic } from "../../common/diagnostic.ts";
import type { Liquid } from "../../lab/liquids/bench.ts";
import type { Outline } from "../../lab/liquids/labware.ts";
import type { Portion } from "../../lab/liquids/setup-sheet.ts";

/** A piece of labware as it is now. */
export interface LabwareView {
  name: string;
  /** Its definition's display name. */
  model?: string;
  place?: string;
  outline: Outline;
  /** In the outline's order. */
  wells: { contents: Portion[]; tip?: "fresh" | "used" }[];
}

/** A value, ready to be shown. */
export interface Shown {
  /** Its `repr`. */
  text: string;
  /** Present if the value is labware, or holds some. */
  labware?: { pieces: LabwareView[]; liquids: Liquid[] };
}

export interface CellEnd {
  failure?: Diagnostic;
  value?: Shown;
  /** Advice for someone who may expect the cell to have done more. */
  note?: string;
  /** The cell called `exit()`. */
  exitCode?: number;
}

/** Each request that the host may make, with its result. */
export interface Requests {
  run: (cell: { name: string; firstLine: number; code: string }) => CellEnd;
  parses: (code: string) => boolean;
  /** The names that the text's last word may be the start of. */
  complete: (textBeforeCursor: string) => string[];
  inspect: (subject: { dottedName: string; withSource: boolean }) => string | null;
}

export type Request = {
  [Kind in keyof Requests]: [kind: Kind, argument: Parameters<Requests[Kind]>[0]];
}[keyof Requests];

/** What a running cell may ask. `input` is answered with a line, or with null if there is none. */
export type CellQuestion = { display: Shown } | { input: string };

/** On instruments: for a command's reading, or only whether it has given one. */
export type LiveQuestion = { reading: number } | { hasValue: number };
