import { MEGABYTE } from "../common/limits.ts";
import { quoted } from "../common/quoted.ts";
import type { ServerInfo } from "./api.ts";
import { Refusal } from "./errors.ts";

export type UploadLimits = ServerInfo["upload"];

/** By relative path, with forward slashes. */
export type Files = Map<string, Buffer>;

const LONGEST_PATH = 1000;

/** What operating systems and tools leave in folders. A protocol cannot read hidden files in any case. */
export const isClutter = (path: string): boolean =>
  /(^|\/)(\.|(__MACOSX|__pycache__|Thumbs\.db|desktop\.ini)(\/|$))/.test(path);

/** macOS writes an accent as a character of its own, which the name in the protocol's text would not match. */
export const tidyPath = (written: string): string =>
  written
    .normalize("NFC")
    .split(/[\\/]/)
    .filter((part) => part !== "" && part !== ".")
    .join("/");

/** Why no uploaded file may have this name, if so. */
export function faultInPath(written: string): string | undefined {
  if (written.length > LONGEST_PATH) return `is longer than ${LONGEST_PATH} characters`;
  if (/^([\\/]|[a-z]:)/i.test(written)) return "is an absolute path";
  if (written.split(/[\\/]/).includes("..")) return "has '..' in its path";
  if (/\p{Cc}/u.test(written)) return "has a control character in its name";
  return undefined;
}

/** Gathers one request's files, within the limits. */
export class UploadedFiles {
  readonly files: Files = new Map();
  /** The folders that were taken off the front of a zip's paths. A client may still write them. */
  readonly wrappers: string[] = [];
  private count = 0;
  private size = 0;

  constructor(
    readonly limits: UploadLimits,
    /** Told of memory before it is taken, and may refuse it. */
    readonly hold: (bytes: number) => void,
  ) {}

  /** Comes before a file is unpacked, so that too much is refused at no cost. */
  makeRoom(size: number): void {
    const { files, unpacked } = this.limits;
    this.size += size;
    if (++this.count > files)
      throw new Refusal("too-large", `the upload has more than ${files} files, the server's --max-upload-files`);
    if (this.size > unpacked * MEGABYTE)
      throw new Refusal("too-large", `the upload unpacks to more than ${unpacked} MB, the server's --max-unpacked`);
  }

  add(path: string, content: Buffer): void {
    if (this.files.has(path)) throw new Refusal("bad-request", `the upload has two files named ${quoted(path)}`);
    this.files.set(path, content);
  }

  /** The path here of a file or folder that an option names. */
  locate(written: string): string {
    const path = tidyPath(written);
    const wrapper = this.wrappers.find((folder) => `${path}/`.startsWith(folder));
    return wrapper && !this.files.has(path) ? path.slice(wrapper.length) || "." : path || ".";
  }
}
