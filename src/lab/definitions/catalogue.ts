// The definitions in @opentrons/shared-data. Its entry point is 10 MB of script, so its files are read one by one.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

export const CATALOGUE_NAMESPACE = "opentrons";

let packageFolder: string | undefined;

export function labwareDataPath(...parts: string[]): string {
  packageFolder ??= dirname(createRequire(import.meta.filename).resolve("@opentrons/shared-data/package.json"));
  return join(packageFolder, "labware", ...parts);
}

let folders: Map<string, string[]> | undefined;

/** A load name may have versions in both schemas. */
function foldersByLoadName(): Map<string, string[]> {
  if (folders) return folders;
  folders = new Map();
  for (const root of ["2", "3"].map((schema) => labwareDataPath("definitions", schema))) {
    for (const name of readdirSync(root)) folders.set(name, [...(folders.get(name) ?? []), `${root}/${name}`]);
  }
  return folders;
}

export const catalogueNames = (): string[] => [...foldersByLoadName().keys()].sort();

export interface CatalogueEntry {
  version: number;
  path: string;
}

/** Oldest first. The name is only looked up; it never becomes part of a path. */
export const catalogueVersions = (loadName: string): CatalogueEntry[] =>
  (foldersByLoadName().get(loadName) ?? [])
    .flatMap((folder) =>
      readdirSync(folder)
        .filter((file) => /^\d+\.json$/.test(file))
        .map((file) => ({ version: Number.parseInt(file, 10), path: join(folder, file) })),
    )
    .sort((a, b) => a.version - b.version);

export const readPackagedJson = (path: string): unknown => JSON.parse(readFileSync(path, "utf8"));
