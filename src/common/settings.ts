import type { Json } from "./json.ts";
import type { Limits } from "./limits.ts";
import type { ParameterFile } from "./runtime-parameter.ts";

export type LiveReading = {
  value?: Json;
  /** In place of a value, where a simulator was given none: what was assumed for each part, such as `#.Response.value`. */
  assumed?: Record<string, Json>;
  isSimulated?: true;
};

/** For a run on instruments. It ends at the first error, before the faulty command is recorded. */
export interface LiveSettings {
  /** By each command's key. */
  readings: [key: string, reading: LiveReading][];
  /** Whether to wait for any other reading. A forecast assumes it instead. */
  waits: boolean;
}

/** What the protocol has been told of files, each as JSON text. Further answers are reported, unless it is sealed. */
export interface Recording {
  answers: [question: string, answer: string][];
  isSealed: boolean;
}

/** All that a run in the sandbox is told. */
export interface Settings {
  /** Absolute, like the roots. */
  mainPath: string;
  /** How the user named the main file. Other files are shown relative to it. */
  mainName: string;
  /** The dotted name of the package that holds the main file, or "". */
  mainPackage: string;
  roots: string[];
  /** Absolute. Their `.json` files are labware definitions. */
  labwareFolders?: string[];
  opaque: string[];
  only36: boolean;
  seed: number;
  limits: Limits;
  process: string | undefined;
  /** As typed after `--param`. */
  params: Record<string, string>;
  /** The tables that values in `params` name. */
  parameterFiles?: [path: string, file: ParameterFile][];
  /** Values for readings, by the keys of a readings file. */
  readings?: Record<string, Json>;
  /** The run is one path of the search, and so looks for readings that lead elsewhere. */
  isSearching?: boolean;
  /** The commands are checked and counted, but not handed on. */
  omitsCommands?: boolean;
  live?: LiveSettings;
  recording?: Recording;
}
