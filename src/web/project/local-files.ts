// Files from the user's computer: dropped, picked, or saved back to it.
import { MEGABYTE } from "../../common/limits.ts";
import type { ServerInfo } from "../../server/api.ts";
import { counted } from "../../trace/text/style.ts";
import type { Bytes, Files } from "./project.ts";

export type LocalFiles = AsyncIterable<[path: string, file: File]> | Iterable<[path: string, file: File]>;

/** What a working folder collects besides the lab's code. It can outnumber that code a thousand times. */
const isClutter = (name: string): boolean => /^(\..*|__pycache__|__MACOSX|node_modules|venv|site-packages)$/.test(name);

async function* walk(entries: readonly FileSystemEntry[]): AsyncGenerator<[string, File]> {
  for (const entry of entries) {
    if (entry.isFile) {
      const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
      yield [entry.fullPath.slice(1), file];
      continue;
    }
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    // A folder is listed in batches, and an empty one marks the end.
    for (;;) {
      const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
      if (batch.length === 0) break;
      yield* walk(batch.filter(({ name }) => !isClutter(name)));
    }
  }
}

const withPaths = (files: FileList | null): [string, File][] =>
  [...(files ?? [])].flatMap((file) => {
    const path = file.webkitRelativePath || file.name;
    return path.split("/").slice(1).some(isClutter) ? [] : [[path, file]];
  });

/** Must be called during the drop event, after which the browser empties the transfer. */
export function droppedFiles({ items, files }: DataTransfer): LocalFiles {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  return entries.length > 0 ? walk(entries) : withPaths(files);
}

export function pickFiles(what: "files" | "folder" | "table", onPicked: (files: LocalFiles) => void): void {
  const input = document.createElement("input");
  Object.assign(input, { type: "file", multiple: what !== "table", webkitdirectory: what === "folder" });
  if (what === "table") input.accept = ".csv,.tsv,.txt";
  input.addEventListener("change", () => onPicked(withPaths(input.files)));
  input.click();
}

/** Refuses what the server would refuse, before any of it is read. */
export async function readFiles(source: LocalFiles, limits: ServerInfo["upload"]): Promise<Files> {
  const found: [string, File][] = [];
  let size = 0;
  for await (const [path, file] of source) {
    size += file.size;
    if (found.push([path, file]) > limits.files)
      throw new Error(`This server takes at most ${counted(limits.files, "file")} at once. Choose a smaller folder.`);
    if (size > limits.size * MEGABYTE)
      throw new Error(`This server takes at most ${limits.size} MB at once, and ${path} goes past that.`);
  }
  if (found.length === 0) throw new Error("There are no files in that folder.");
  const read = async ([path, file]: [string, File]): Promise<[string, Bytes]> => [
    path,
    new Uint8Array(await file.arrayBuffer()),
  ];
  return new Map(await Promise.all(found.map(read)));
}

export function saveFile(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  // The download starts later, and nothing reports when.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
