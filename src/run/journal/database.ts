// A SQLite file whose commits survive a power cut, and whose tables are brought up to date when it is opened.
import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import Database from "better-sqlite3";

export class DurableDatabase {
  private readonly database: Database.Database;
  private readonly statements = new Map<string, Database.Statement>();

  /** The file's version is the number of `migrations` that it has had. Add to their end; never edit one. */
  constructor(file: string, migrations: readonly string[]) {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    const database = new Database(file);
    this.database = database;
    // With these, a commit is on the disk before it returns, and what is deleted is overwritten.
    // On macOS that takes `fullfsync` too.
    for (const setting of [
      "journal_mode = WAL",
      "synchronous = FULL",
      "fullfsync = ON",
      "foreign_keys = ON",
      "secure_delete = ON",
    ])
      database.pragma(setting);
    const version = (): number => Number(database.pragma("user_version", { simple: true }));
    if (version() > migrations.length)
      throw new Error(`a later lpdl made it: its version is ${version()}, and this one knows ${migrations.length}`);
    if (version() === migrations.length) return;
    this.atomically(() => {
      for (const migration of migrations.slice(version())) database.exec(migration);
      database.pragma(`user_version = ${migrations.length}`);
    });
  }

  sql<Row>(text: string): Database.Statement<unknown[], Row> {
    if (!this.statements.has(text)) this.statements.set(text, this.database.prepare(text));
    return this.statements.get(text) as Database.Statement<unknown[], Row>;
  }

  atomically(write: () => void): void {
    this.database.transaction(write).immediate();
  }

  close(): void {
    this.database.close();
  }
}
