import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { type Files, isClutter, tidyPath } from "./uploaded-files.ts";

/** All of one of the product's own folders, read once, so that no request ever names a path on the disk. */
export function readFolder(folder: string): Files {
  if (!statSync(folder, { throwIfNoEntry: false })) return new Map();
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).map(tidyPath).sort();
  return new Map(
    paths
      .filter((path) => !isClutter(path) && statSync(join(folder, path)).isFile())
      .map((path) => [path, readFileSync(join(folder, path))]),
  );
}
