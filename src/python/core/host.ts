import type { Json } from "../../common/json.ts";
import type { Module } from "../../syntax/ast.ts";

/** A Python file as the host decoded it, or the reason why it is not text. */
export type SourceFile = { text: string; sha256: string } | { fault: string; tooLarge?: true };

/** A file's content, one character a byte. */
export type DataFile = { latin1: string; sha256: string } | { fault: string; tooLarge?: true };

export interface LabwareRequest {
  loadName: string;
  namespace?: string;
  version?: number;
  /** Without a `version`, the one to prefer in the catalogue. The answer then has the parts of the file that a robot needs. */
  catalogueVersion?: number;
  /** The text of a definition to read, in place of looking for one. */
  file?: string;
}

/** The interpreter knows nothing of labs, so the definition's type is left to the dialects. `files` were read to find it. */
export type LabwareAnswer = ({ definition: unknown } | { fault: string }) & { files: [name: string, sha256: string][] };

/**
 * All that the interpreter can ask of the world. Paths are absolute, with forward slashes.
 * Whatever lies outside the roots does not exist, as far as these answers go.
 */
export interface Host {
  kindOf(path: string): "file" | "folder" | undefined;
  list(folder: string): string[];
  readSource(path: string): SourceFile;
  readData(path: string): DataFile;
  /** The AST of one of our own files, if the build saw that content. A cold parser would be most of a short run. */
  parsedAtBuild(sha256: string): Module | undefined;
  /** Which module of a folder of plugins defines which class, found without running any of them. */
  classesIn(folder: string): [className: string, moduleName: string][];
  characterNamed(name: string): string | undefined;
  findLabware(request: LabwareRequest): LabwareAnswer;
  /** Called every so many steps, and before `wanted` bytes are allocated at once. Names the limit that is passed, if any. */
  checkpoint(wanted: number): "time" | "memory" | undefined;
  /**
   * Hands on the run's progress, and waits for the answer. The limits on time and steps then start afresh.
   * Only a run that is held in a conversation may ask; any other is halted.
   */
  ask(question: Json): Json;
}
