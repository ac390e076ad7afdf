// What a dry run found on the disk, in a form that is cheap to look at again.
import { readdirSync, statSync } from "node:fs";

/** Whether a path is a file or a folder; what is in the file; the names in the folder. */
export type Aspect = "kind" | "content" | "names";

export type Stamp = [aspect: Aspect, path: string, state: string];

/** It goes by the path, so a file that an editor has put in the place of the old one is seen. */
export function stampOf(aspect: Aspect, path: string): Stamp {
  try {
    const stats = statSync(path);
    if (aspect === "kind") return [aspect, path, stats.isDirectory() ? "folder" : "file"];
    if (aspect === "content") return [aspect, path, [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join()];
    // Editors' swap files and backups come and go.
    const names = readdirSync(path).filter((name) => !/^[.~#]|~$/.test(name));
    return [aspect, path, `/${names.sort().join("/")}`];
  } catch {
    return [aspect, path, "absent"];
  }
}
