// Locks between processes. They are SQLite's, because the system frees those when their holder dies, even by kill -9.
import { createHash } from "node:crypto";
import { chmodSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "better-sqlite3";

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

/** `holder` is what a rival is told. Without one, this only looks, and does not wait. */
export function takeLock(folder: string, name: string, holder?: string): Lock {
  const isShared = folder === DEVICE_LOCKS;
  const file = join(folder, createHash("sha256").update(name).digest("hex").slice(0, 32));
  mkdirSync(folder, { recursive: true });
  const database = new Database(`${file}.lock`, { timeout: holder === undefined ? 0 : PATIENCE_MS });
  try {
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
  if (holder !== undefined) quietly(() => writeFileSync(`${file}.txt`, holder));
  if (isShared) {
    quietly(() => chmodSync(folder, 0o777));
    for (const ending of ["lock", "txt"]) quietly(() => chmodSync(`${file}.${ending}`, 0o666));
  }
  return { release: () => database.close() };
}
