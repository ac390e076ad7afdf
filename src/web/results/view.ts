// What every tab of the result pane is given.
import type { Location } from "../../common/diagnostic.ts";
import type { Trace } from "../../trace/trace.ts";
import type { DryRun } from "../client.ts";
import { baseName } from "../project/project.ts";

/** A line of the source, and the one step or decision that was picked, if it was not the line itself. */
export interface Selection {
  readonly at: Location;
  readonly command?: number;
  readonly decision?: number;
}

export interface ViewProps {
  run: DryRun;
  selection: Selection | undefined;
  onSelect: (selection: Selection | undefined) => void;
}

export const isOnSelectedLine = (at: Location, selection: Selection | undefined): boolean =>
  at.line === selection?.at.line && at.file === selection.at.file;

export const lineOf = ({ file, line }: Location, trace: Trace): string =>
  file === trace.file ? String(line) : `${baseName(file)}:${line}`;

export const withCommas = (count: number): string => count.toLocaleString("en");
