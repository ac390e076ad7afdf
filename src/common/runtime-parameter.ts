import type { Location } from "./diagnostic.ts";
import type { Json } from "./json.ts";

export const PARAMETER_TYPES = ["int", "float", "bool", "str", "csv"] as const;

/** A value that the protocol asks its user for, described well enough to draw a form. */
export interface RuntimeParameter {
  name: string;
  label: string;
  type: (typeof PARAMETER_TYPES)[number];
  /** A CSV file has none. */
  default?: Json;
  minimum?: number;
  maximum?: number;
  choices?: { label: string; value: Json }[];
  unit?: string;
  description?: string;
  at: Location;
}

/** What spreadsheets call their text files. */
export const isTableFile = (path: string): boolean => /\.(csv|tsv|txt)$/i.test(path);

/** The file that a parameter's value names, or why it cannot be used. */
export type ParameterFile = { text: string; sha256: string; isEncodingGuessed: boolean } | { fault: string };
