import { checkFile, type LabwareCheck } from "../lab/definitions/check.ts";
import { readLabwareFile, readLabwareFolder } from "../lab/definitions/folder.ts";
import type { NamedBytes } from "../lab/definitions/json-file.ts";
import { type LabwareChoice, LabwareShelf } from "../lab/definitions/shelf.ts";
import type { LabwareDefinition } from "../lab/geometry/definition.ts";

export type { IrregularLabwareOptions, RegularLabwareOptions } from "../lab/definitions/creator-options.ts";
export { createIrregularLabware, createRegularLabware } from "../lab/definitions/creators.ts";
export { LabwareError, type LabwareProblem } from "../lab/definitions/problems.ts";
export { drawLabware } from "../lab/geometry/drawing.ts";
export { type NozzleLayout, nozzleLayout } from "../lab/geometry/nozzles.ts";
export { type Reach, wellsEntered } from "../lab/geometry/reach.ts";
export type { LabwareCheck, LabwareDefinition, LabwareShelf, NamedBytes };

export interface LabwareSources {
  /** Folders whose `.json` files are definitions. */
  folders?: readonly string[];
  files?: readonly NamedBytes[];
}

/** The catalogue together with custom definitions. */
export const labwareShelf = ({ folders = [], files = [] }: LabwareSources = {}): LabwareShelf =>
  new LabwareShelf([...folders.flatMap(readLabwareFolder), ...files]);

/** Throws a `LabwareError` if the name is unknown or its file is at fault. */
export const loadLabware = (loadName: string, options: LabwareChoice & LabwareSources = {}): LabwareDefinition =>
  labwareShelf(options).find(loadName, options);

/** Checks a definition, given as a path or as bytes. Whatever is wrong with it is in the result. */
export const checkLabware = (file: string | NamedBytes): LabwareCheck =>
  typeof file === "string" ? checkFile(file, () => readLabwareFile(file)) : checkFile(file.name, () => file);
