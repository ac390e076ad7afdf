// The files that a protocol can see. This is where the roots are enforced: the guest's word counts for nothing.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { decodeSource, UndecodableText } from "../src/common/decode-text.ts";
import { MEGABYTE } from "../src/common/limits.ts";
import type { DataFile, SourceFile } from "../src/python/core/host.ts";
import type { Job } from "./messages.ts";
import { PACKAGE_FOLDER, toGuestPath, toNativePath } from "./paths.ts";
import { send } from "./pipes.ts";
import { type Aspect, stampOf } from "./stamps.ts";

/** A watcher looks at each again and again, and a protocol can ask for any number of paths. */
const MOST_STAMPS = 5000;

const MOUNTS = new Map([
  ["/<lpdl>/library", join(PACKAGE_FOLDER, "src/python/library")],
  ["/<lpdl>/stdlib-resources", join(PACKAGE_FOLDER, "stdlib-resources")],
]);

type Entry = { kind: "file"; size: number; read(): Buffer } | { kind: "folder"; list(): string[] };

/** The part of `path` below `folder`, "" for the folder itself; undefined if it is outside, or hidden. */
function visiblePart(folder: string, path: string): string | undefined {
  const prefix = folder.endsWith("/") ? folder : `${folder}/`;
  const part = path === folder ? "" : path.startsWith(prefix) ? path.slice(prefix.length) : undefined;
  return part === undefined || /(^|\/)\./.test(part) ? undefined : part;
}

function onDisk(path: string, mayLeadTo: (real: string) => boolean): Entry | undefined {
  try {
    const real = realpathSync.native(path);
    const stats = statSync(real);
    if (!mayLeadTo(toGuestPath(real))) return undefined;
    if (stats.isDirectory()) return { kind: "folder", list: () => readdirSync(real) };
    // Devices and pipes are no files: reading one might never end.
    return stats.isFile() ? { kind: "file", size: stats.size, read: () => readFileSync(real) } : undefined;
  } catch {
    return undefined;
  }
}

function inUpload(files: Record<string, string>, path: string): Entry | undefined {
  if (Object.hasOwn(files, path))
    return {
      kind: "file",
      size: Buffer.byteLength(files[path], "base64"),
      read: () => Buffer.from(files[path], "base64"),
    };
  const below = Object.keys(files).filter((name) => name.startsWith(`${path}/`));
  return below.length > 0
    ? { kind: "folder", list: () => [...new Set(below.map((name) => name.slice(path.length + 1).split("/")[0]))] }
    : undefined;
}

export class VisibleFiles {
  private readonly stamped = new Set<string>();

  constructor(private readonly job: Job) {}

  kindOf(path: string): Entry["kind"] | undefined {
    return this.find(path)?.kind;
  }

  list(folder: string): string[] {
    const entry = this.find(folder, "names");
    try {
      return entry?.kind === "folder"
        ? entry
            .list()
            .filter((name) => this.find(`${folder}/${name}`))
            .sort()
        : [];
    } catch {
      return [];
    }
  }

  classesIn(folder: string): [className: string, moduleName: string][] {
    const classes = new Map<string, string>();
    const scan = (path: string, prefix: string): void => {
      for (const entry of this.list(path)) {
        // The other packages are dialects, whose names would be in the way of a pythonLab script's own.
        if (!entry.includes(".") && (prefix || entry === "pythonlab")) scan(`${path}/${entry}`, `${prefix}${entry}.`);
        const file = entry.endsWith(".py") ? this.readSource(`${path}/${entry}`) : undefined;
        if (!file || "fault" in file) continue;
        const moduleName = entry === "__init__.py" ? prefix.slice(0, -1) : prefix + entry.slice(0, -3);
        for (const [, name] of file.text.matchAll(/^class ([A-Z]\w*)/gm))
          if (!classes.has(name)) classes.set(name, moduleName);
      }
    };
    scan(folder, "");
    return [...classes];
  }

  readSource(path: string): SourceFile {
    return this.read(path, (bytes) => ({ text: decodeSource(bytes) }));
  }

  readData(path: string): DataFile {
    return this.read(path, (bytes) => ({ latin1: bytes.toString("latin1") }));
  }

  private read<Content>(
    path: string,
    decode: (bytes: Buffer) => Content,
  ): (Content & { sha256: string }) | { fault: string; tooLarge?: true } {
    const entry = this.find(path, "content");
    if (entry?.kind !== "file") return { fault: "there is no such file" };
    if (entry.size > this.job.limits.fileSize * MEGABYTE && !path.startsWith("/<lpdl>/"))
      return { fault: "it is too large", tooLarge: true };
    try {
      const bytes = entry.read();
      return { ...decode(bytes), sha256: createHash("sha256").update(bytes).digest("hex") };
    } catch (error) {
      return { fault: error instanceof UndecodableText ? error.message : "it cannot be read" };
    }
  }

  private stamp(aspect: Aspect, path: string): void {
    const key = `${aspect} ${path}`;
    if (this.stamped.has(key) || this.stamped.size >= MOST_STAMPS) return;
    this.stamped.add(key);
    send({ stamp: stampOf(aspect, toNativePath(path)) });
  }

  private find(written: string, aspect: Aspect = "kind"): Entry | undefined {
    const { files, mainPath, roots } = this.job;
    const path = posix.resolve("/", written);
    for (const [mount, folder] of MOUNTS) {
      const part = visiblePart(mount, path);
      if (part !== undefined) return onDisk(join(folder, part), () => true);
    }
    const isVisible = (candidate: string): boolean => roots.some((root) => visiblePart(root, candidate) !== undefined);
    if (path !== mainPath && !isVisible(path)) return undefined;
    if (this.job.isWatched && path !== mainPath) this.stamp(aspect, path);
    // A link counts as what it leads to. The main file is the exception, since the user named it.
    return files ? inUpload(files, path) : onDisk(toNativePath(path), (real) => path === mainPath || isVisible(real));
  }
}
