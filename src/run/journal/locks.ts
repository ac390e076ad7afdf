// Locks between processes. They are SQLite's, because the system frees those when their holder dies, even by kill -9.
import { createHash } from "node:crypto";
import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  fchmodSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "better-sqlite3";
import { RunRefusedError } from "../errors.ts";

/** The same for every user, whatever their TMPDIR. */
export const DEVICE_LOCKS = join(process.platform === "win32" ? tmpdir() : "/tmp", "lpdl-devices");
/** Long enough to outlast somebody who only looks. */
const PATIENCE_MS = 250;

export type Lock = { release(): void } | { holder: string };

function quietly(act: () => void): void {
  try {
    act();
  } catch {
    // It is another user's, who has already opened it to all.
  }
}

/** Any user can leave a link in the shared folder, and we must not write to what it leads to. */
function refuseLink(path: string): void {
  if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink())
    throw new RunRefusedError("usage", `${path} is a link, so it cannot be used to lock a device. Remove it`);
}

function noteHolder(file: string, holder: string, isShared: boolean): void {
  const { O_WRONLY, O_CREAT, O_TRUNC, O_NOFOLLOW } = constants;
  const note = openSync(file, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW);
  try {
    writeFileSync(note, holder);
    if (isShared) fchmodSync(note, 0o666);
  } finally {
    closeSync(note);
  }
}

/** `holder` is what a rival is told. Without one, this only looks, and does not wait. */
export function takeLock(folder: string, name: string, holder?: string): Lock {
  const isShared = folder === DEVICE_LOCKS;
  const file = join(folder, createHash("sha256").update(name).digest("hex").slice(0, 32));
  mkdirSync(folder, { recursive: true });
  if (isShared) for (const path of [folder, `${file}.lock`]) refuseLink(path);
  const database = new Database(`${file}.lock`, { timeout: holder === undefined ? 0 : PATIENCE_MS });
  try {
    // SQLite opens a file that it may not write all the same, and then its lock would keep nobody out.
    if (holder !== undefined) accessSync(`${file}.lock`, constants.W_OK);
    database.pragma("journal_mode = MEMORY");
    database.exec("BEGIN EXCLUSIVE");
  } catch (error) {
    database.close();
    if (!(error instanceof Database.SqliteError && error.code === "SQLITE_BUSY")) throw error;
    let rival = "another run";
    quietly(() => {
      rival = readFileSync(`${file}.txt`, "utf8") || rival;
    });
    return { holder: rival };
  }
  if (holder !== undefined) quietly(() => noteHolder(`${file}.txt`, holder, isShared));
  if (isShared) {
    quietly(() => chmodSync(folder, 0o777));
    quietly(() => chmodSync(`${file}.lock`, 0o666));
  }
  return { release: () => database.close() };
}
