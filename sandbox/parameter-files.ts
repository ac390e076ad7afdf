// The tables that parameters name. They travel with the job, so a file outside the roots widens nothing.
import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { dirname, posix, resolve } from "node:path";
import { decodeText, UndecodableText } from "../src/common/decode-text.ts";
import { type Limits, limitMessage, MEGABYTE } from "../src/common/limits.ts";
import { isTableFile, type ParameterFile } from "../src/common/runtime-parameter.ts";
import { inUploadFolder } from "./location.ts";
import type { Job } from "./messages.ts";

type Found = { size: number; read(): Buffer } | undefined;

export const placesOfTable = (path: string, mainName: string): string[] => [
  resolve(path),
  resolve(dirname(mainName), path),
];

function findOnDisk(path: string, mainName: string): Found {
  for (const candidate of placesOfTable(path, mainName)) {
    const stats = statSync(candidate, { throwIfNoEntry: false });
    if (stats?.isFile()) return { size: stats.size, read: () => readFileSync(candidate) };
  }
  return undefined;
}

function findInUpload(path: string, mainName: string, files: Record<string, string>): Found {
  const content = files[inUploadFolder(path)] ?? files[inUploadFolder(posix.join(posix.dirname(mainName), path))];
  if (content === undefined) return undefined;
  return { size: Buffer.byteLength(content, "base64"), read: () => Buffer.from(content, "base64") };
}

/** The tables share the room of one file, so that many spellings of a path cannot swell a job. */
function readTable(find: () => Found, limits: Limits, room: { bytes: number }): ParameterFile {
  try {
    const found = find();
    if (!found) return { fault: "there is no such file" };
    if (found.size > room.bytes) return { fault: limitMessage("fileSize", limits) };
    room.bytes -= found.size;
    const bytes = found.read();
    const text = decodeText(bytes);
    // Only the fallback, Windows-1252, makes a character of each byte beyond ASCII.
    const isEncodingGuessed = text.length === bytes.length && /\P{ASCII}/u.test(text);
    return { text, sha256: createHash("sha256").update(bytes).digest("hex"), isEncodingGuessed };
  } catch (error) {
    return { fault: error instanceof UndecodableText ? error.message : "the file cannot be read" };
  }
}

/** A path counts from the working folder or the top of the upload, else from the protocol's folder. */
export function readParameterFiles({
  params,
  mainName,
  files,
  limits,
}: Pick<Job, "params" | "mainName" | "files" | "limits">): Job["parameterFiles"] {
  const room = { bytes: limits.fileSize * MEGABYTE };
  return [...new Set(Object.values(params))]
    .filter(isTableFile)
    .map((path) => [
      path,
      readTable(() => (files ? findInUpload(path, mainName, files) : findOnDisk(path, mainName)), limits, room),
    ]);
}
