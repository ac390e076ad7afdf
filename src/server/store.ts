// Protocols and traces in SQLite. A file's content is kept once, however many traces it is part of.

import { createHash } from "node:crypto";
import { join } from "node:path";
import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { messageOf } from "../common/errors.ts";
import { DurableDatabase } from "../run/journal/database.ts";
import type { TracePage, TraceSummary } from "./api.ts";
import { StartError } from "./errors.ts";
import type { Outcome } from "./runner.ts";
import type { Upload } from "./upload.ts";

const MIGRATIONS = [
  `CREATE TABLE contents (sha256 TEXT PRIMARY KEY, bytes BLOB NOT NULL) STRICT;
   CREATE TABLE traces (
     position INTEGER PRIMARY KEY AUTOINCREMENT,
     id TEXT NOT NULL UNIQUE,
     summary TEXT NOT NULL,
     options TEXT NOT NULL,
     gzipped BLOB NOT NULL
   ) STRICT;
   CREATE TABLE files (
     trace TEXT NOT NULL REFERENCES traces (id) ON DELETE CASCADE,
     path TEXT NOT NULL,
     sha256 TEXT NOT NULL REFERENCES contents,
     PRIMARY KEY (trace, path)
   ) STRICT;
   CREATE INDEX files_by_content ON files (sha256);
   CREATE TRIGGER drop_unused_content AFTER DELETE ON files
   WHEN NOT EXISTS (SELECT 1 FROM files WHERE sha256 = old.sha256)
   BEGIN DELETE FROM contents WHERE sha256 = old.sha256; END;`,
];

const hashOf = (content: string | Buffer): string => createHash("sha256").update(content).digest("hex");

function open(folder: string): DurableDatabase {
  const file = join(folder, "traces.sqlite");
  try {
    return new DurableDatabase(file, MIGRATIONS);
  } catch (error) {
    throw new StartError(`cannot use ${file}: ${messageOf(error)}. Choose another folder with --store`);
  }
}

export class Store {
  private readonly database: DurableDatabase;

  constructor(folder: string) {
    this.database = open(folder);
  }

  /** Returns the id, which is the same for the same files, options and trace. */
  async add({ files, options }: Upload, { json, summary }: Outcome): Promise<string> {
    const hashes = [...files.keys()].sort().map((path) => [path, hashOf(files.get(path) ?? "")]);
    const id = hashOf(JSON.stringify([hashes, options, hashOf(json)]));
    const gzipped = await promisify(gzip)(json, { level: 1 });
    const listed: TraceSummary = { id, created: new Date().toISOString(), ...summary };
    this.database.atomically(() => {
      const { changes } = this.database
        .sql("INSERT OR IGNORE INTO traces (id, summary, options, gzipped) VALUES (?, ?, ?, ?)")
        .run(id, JSON.stringify(listed), JSON.stringify(options), gzipped);
      if (changes === 0) return;
      for (const [path, hash] of hashes) {
        this.database.sql("INSERT OR IGNORE INTO contents VALUES (?, ?)").run(hash, files.get(path));
        this.database.sql("INSERT INTO files VALUES (?, ?, ?)").run(id, path, hash);
      }
    });
    return id;
  }

  list(limit: number, after = Number.MAX_SAFE_INTEGER): TracePage {
    const rows = this.database
      .sql<{ position: number; summary: string }>(
        "SELECT position, summary FROM traces WHERE position < ? ORDER BY position DESC LIMIT ?",
      )
      .all(after, limit + 1);
    return {
      traces: rows.slice(0, limit).map(({ summary }) => JSON.parse(summary)),
      next: rows.length > limit ? rows[limit - 1].position : null,
    };
  }

  /** As JSON text. */
  async trace(id: string): Promise<string | undefined> {
    const row = this.database.sql<{ gzipped: Buffer }>("SELECT gzipped FROM traces WHERE id = ?").get(id);
    return row && (await promisify(gunzip)(row.gzipped)).toString();
  }

  upload(id: string): Upload | undefined {
    const row = this.database.sql<{ options: string }>("SELECT options FROM traces WHERE id = ?").get(id);
    const files = this.database
      .sql<{ path: string; bytes: Buffer }>(
        "SELECT path, bytes FROM files JOIN contents USING (sha256) WHERE trace = ? ORDER BY path",
      )
      .all(id);
    return row && { options: JSON.parse(row.options), files: new Map(files.map(({ path, bytes }) => [path, bytes])) };
  }

  /** Whether there was such a trace. */
  delete(id: string): boolean {
    if (this.database.sql("DELETE FROM traces WHERE id = ?").run(id).changes === 0) return false;
    // SQLite overwrites what is deleted only in a new copy of each page. The old copies go with its log.
    this.database.sql("PRAGMA wal_checkpoint(TRUNCATE)").get();
    return true;
  }

  close(): void {
    this.database.close();
  }
}
