// Where a protocol lies, and so which folders it may read.

import { accessSync, constants, existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, posix, resolve } from "node:path";
import { fileFaultOf } from "../src/common/errors.ts";
import type { Job } from "./messages.ts";
import { toGuestPath, toNativePath } from "./paths.ts";

export type Location = Pick<Job, "mainPath" | "mainPackage" | "roots" | "files" | "labwareFolders"> & { size: number };

/** What the user named cannot be used. */
export class Misplaced {
  constructor(
    readonly code: "unreadable" | "usage" | "limit",
    readonly message: string,
  ) {}
}

/** The folder that files given in memory appear to lie in. */
const UPLOAD_FOLDER = "/protocol";

export const inUploadFolder = (path: string): string =>
  UPLOAD_FOLDER + posix.resolve("/", path.replaceAll("\\", "/")).replace(/\/$/, "");

/** The file's own folder, then the parent of each package around it, up to `top`. */
function surroundings(
  mainPath: string,
  top: string,
  isPackage: (folder: string) => boolean,
): Pick<Job, "mainPackage" | "roots"> {
  const own = posix.dirname(mainPath);
  const roots = [own];
  for (let folder = own; folder !== top; folder = posix.dirname(folder))
    if (isPackage(folder)) roots.push(posix.dirname(folder));
  // A folder with a dot in its name cannot be part of a package's name.
  const packages = roots.map((root) => posix.relative(root, own)).filter((path) => !path.includes("."));
  return { roots, mainPackage: (packages.at(-1) ?? "").replaceAll("/", ".") };
}

function realFolder(flag: string, root: string): string {
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory())
    throw new Misplaced("usage", `${flag} ${root}: there is no such folder`);
  return toGuestPath(realpathSync.native(root));
}

const labwareBeside = (mainPath: string): string[] => [posix.join(mainPath, "../labware")];

export function locateOnDisk(file: string, extraRoots: readonly string[], labware?: readonly string[]): Location {
  let size: number;
  try {
    const stats = statSync(file);
    if (!stats.isFile())
      throw new Misplaced(
        "unreadable",
        `cannot read ${file}: it is ${stats.isDirectory() ? "a folder; name the protocol's .py file" : "not a regular file"}`,
      );
    accessSync(file, constants.R_OK);
    size = stats.size;
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    throw new Misplaced("unreadable", `cannot read ${file}: ${fileFaultOf(error)}`);
  }
  const mainPath = toGuestPath(join(realpathSync.native(dirname(resolve(file))), basename(file)));
  return { ...placeOnDisk(mainPath, extraRoots, labware), size };
}

function placeOnDisk(
  mainPath: string,
  extraRoots: readonly string[],
  labware?: readonly string[],
): Omit<Location, "size"> {
  const { roots, mainPackage } = surroundings(mainPath, "/", (folder) =>
    existsSync(join(toNativePath(folder), "__init__.py")),
  );
  return {
    mainPath,
    mainPackage,
    roots: [...roots, ...extraRoots.map((root) => realFolder("--root", root))],
    labwareFolders: labware?.map((folder) => realFolder("--labware", folder)) ?? labwareBeside(mainPath),
  };
}

/** For a session, which has no file. It sees what a protocol in `folder` would see. */
export function locateFolder(
  folder: string,
  extraRoots: readonly string[],
  labware?: readonly string[],
): Omit<Location, "size"> {
  return placeOnDisk(posix.join(realFolder("the folder", folder), "<cells>"), extraRoots, labware);
}

export function locateInMemory(
  file: string,
  given: Record<string, string | Uint8Array>,
  extraRoots: readonly string[],
  labware?: readonly string[],
): Location {
  const files = Object.fromEntries(
    Object.entries(given).map(([path, content]) => [inUploadFolder(path), Buffer.from(content).toString("base64")]),
  );
  const mainPath = inUploadFolder(file);
  if (!(mainPath in files)) throw new Misplaced("unreadable", `cannot read ${file}: it is not among the files given`);
  const { roots, mainPackage } = surroundings(mainPath, UPLOAD_FOLDER, (folder) => `${folder}/__init__.py` in files);
  const absent = labware?.find(
    (folder) => !Object.keys(files).some((path) => path.startsWith(`${inUploadFolder(folder)}/`)),
  );
  if (absent !== undefined) throw new Misplaced("usage", `--labware ${absent}: there is no such folder`);
  return {
    mainPath,
    mainPackage,
    roots: [...roots, ...extraRoots.map(inUploadFolder)],
    labwareFolders: labware?.map(inUploadFolder) ?? labwareBeside(mainPath),
    files,
    size: Buffer.byteLength(files[mainPath], "base64"),
  };
}
