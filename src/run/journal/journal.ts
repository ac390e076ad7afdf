// The runs of one store: what each was given, and all that happened in it.

import { randomBytes } from "node:crypto";
import { existsSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { Job } from "../../../sandbox/messages.ts";
import { messageOf } from "../../common/errors.ts";
import type { Recording } from "../../common/settings.ts";
import type { Json } from "../../lab/records.ts";
import type { LabDevice, LabFile } from "../../lab-file/lab-file.ts";
import type { Implementation } from "../../trace/trace.ts";
import { RunRefusedError } from "../errors.ts";
import type { Outlook, RunEvent, RunStatus, RunSummary } from "../events.ts";
import { DurableDatabase } from "./database.ts";
import { type Lock, takeLock } from "./locks.ts";

export const DEFAULT_STORE = join(homedir(), ".lpdl");
/** Given up when the disk is full, so that the results of the commands under way can still be written. */
const RESERVE_BYTES = 4 * 2 ** 20;

const MIGRATIONS = [
  `CREATE TABLE runs (
     position INTEGER PRIMARY KEY AUTOINCREMENT,
     id TEXT NOT NULL UNIQUE,
     status TEXT NOT NULL,
     file TEXT NOT NULL,
     lab TEXT NOT NULL,
     created TEXT NOT NULL,
     setup TEXT NOT NULL
   ) STRICT;
   CREATE TABLE events (
     run TEXT NOT NULL REFERENCES runs (id), number INTEGER NOT NULL, event TEXT NOT NULL, PRIMARY KEY (run, number)
   ) STRICT, WITHOUT ROWID;
   CREATE TABLE file_answers (
     run TEXT NOT NULL REFERENCES runs (id), question TEXT NOT NULL, answer TEXT NOT NULL, PRIMARY KEY (run, question)
   ) STRICT;
   CREATE TABLE memories (
     run TEXT NOT NULL REFERENCES runs (id), device TEXT NOT NULL, state TEXT NOT NULL, PRIMARY KEY (run, device)
   ) STRICT;
   CREATE TABLE requests (run TEXT NOT NULL REFERENCES runs (id), request TEXT NOT NULL) STRICT;`,
  "CREATE TABLE outlooks (run TEXT PRIMARY KEY REFERENCES runs (id), after INTEGER NOT NULL, steps TEXT NOT NULL) STRICT;",
];

export interface RunSetup {
  lab: LabFile;
  /** Devices as they were before a resume changed their drivers. Earlier events may quote their settings. */
  formerDevices?: LabDevice[];
  /** Absolute. */
  labFile: string;
  /** Those that any path of the protocol may use. */
  devices: string[];
  /** How many times as fast as real time its clock runs. Absent for virtual time. */
  speed?: number;
  /** Absent where the commands came cell by cell. */
  protocol?: { job: Job; implementation: Implementation };
}

const STATUS_AFTER: Partial<Record<RunEvent["type"], RunStatus>> = {
  resumed: "running",
  paused: "paused",
  continued: "running",
};

const SUMMARY = "SELECT id, status, file, lab, created FROM runs";

export class Journal {
  private readonly database: DurableDatabase;

  static existsIn(folder = DEFAULT_STORE): boolean {
    return existsSync(join(folder, "runs.sqlite"));
  }

  constructor(readonly folder = DEFAULT_STORE) {
    const file = join(folder, "runs.sqlite");
    try {
      this.database = new DurableDatabase(file, MIGRATIONS);
    } catch (error) {
      throw new RunRefusedError("usage", `cannot use ${file}: ${messageOf(error)}. Choose another folder with --store`);
    }
  }

  /** Short enough to type, and in order of date. */
  static newId(): string {
    return `${new Date().toISOString().slice(0, 10).replaceAll("-", "")}-${randomBytes(3).toString("hex")}`;
  }

  /** Whoever has this lock is the one process that adds to the run. */
  claim(id: string): Lock {
    return takeLock(join(this.folder, "locks"), id, `process ${process.pid}`);
  }

  keepReserve(): void {
    const file = join(this.folder, "reserve");
    if (statSync(file, { throwIfNoEntry: false })?.size !== RESERVE_BYTES)
      writeFileSync(file, randomBytes(RESERVE_BYTES));
  }

  spendReserve(): void {
    try {
      rmSync(join(this.folder, "reserve"), { force: true });
    } catch {
      // A disk that has turned read-only or gone away has no room to give, and the run must still wind down.
    }
  }

  create({ id, file, lab, created }: Omit<RunSummary, "status">, setup: RunSetup, answers: Recording["answers"]): void {
    this.database.atomically(() => {
      this.database
        .sql("INSERT INTO runs (id, status, file, lab, created, setup) VALUES (?, 'running', ?, ?, ?, ?)")
        .run(id, file, lab, created, JSON.stringify(setup));
      this.addFileAnswers(id, answers);
    });
  }

  changeSetup(id: string, setup: RunSetup): void {
    this.database.sql("UPDATE runs SET setup = ? WHERE id = ?").run(JSON.stringify(setup), id);
  }

  /** They are on the disk when this returns: all of them or, if it throws, none. */
  append(id: string, events: readonly RunEvent[]): void {
    this.database.atomically(() => {
      for (const event of events) {
        this.database.sql("INSERT INTO events VALUES (?, ?, ?)").run(id, event.number, JSON.stringify(event));
        const status = event.type === "ended" ? event.status : STATUS_AFTER[event.type];
        if (status) this.database.sql("UPDATE runs SET status = ? WHERE id = ?").run(status, id);
      }
    });
  }

  *events(id: string, after = 0): Generator<RunEvent> {
    for (let last = after, page = this.eventsAfter(id, last); page.length > 0; page = this.eventsAfter(id, last)) {
      yield* page;
      last += page.length;
    }
  }

  eventsAfter(id: string, after: number, most = 1000): RunEvent[] {
    const query = "SELECT event FROM events WHERE run = ? AND number > ? ORDER BY number LIMIT ?";
    const rows = this.database.sql<string>(query).pluck().all(id, after, most);
    return rows.map((row) => JSON.parse(row));
  }

  lastNumber(id: string): number {
    return this.database.sql<number>("SELECT max(number) FROM events WHERE run = ?").pluck().get(id) ?? 0;
  }

  setOutlook(id: string, { after, steps }: Outlook): void {
    this.database.sql("INSERT OR REPLACE INTO outlooks VALUES (?, ?, ?)").run(id, after, JSON.stringify(steps));
  }

  /** Only if it was taken later than the event `since`. */
  outlook(id: string, since = 0): Outlook | undefined {
    const query = "SELECT after, steps FROM outlooks WHERE run = ? AND after > ?";
    const row = this.database.sql<{ after: number; steps: string }>(query).get(id, since);
    return row && { after: row.after, steps: JSON.parse(row.steps) };
  }

  addFileAnswers(id: string, answers: Recording["answers"]): void {
    for (const [question, answer] of answers)
      this.database.sql("INSERT OR IGNORE INTO file_answers VALUES (?, ?, ?)").run(id, question, answer);
  }

  fileAnswers(id: string): Recording["answers"] {
    const query = "SELECT question, answer FROM file_answers WHERE run = ? ORDER BY question";
    return this.database.sql<[string, string]>(query).raw().all(id);
  }

  remember(id: string, device: string, state: Json): void {
    this.database.sql("INSERT OR REPLACE INTO memories VALUES (?, ?, ?)").run(id, device, JSON.stringify(state));
  }

  recall(id: string, device: string): Json | undefined {
    const query = "SELECT state FROM memories WHERE run = ? AND device = ?";
    const text = this.database.sql<string>(query).pluck().get(id, device);
    return text === undefined ? undefined : JSON.parse(text);
  }

  /** Leaves word for the process that has the run. */
  request(id: string, request: object): void {
    this.database.sql("INSERT INTO requests VALUES (?, ?)").run(id, JSON.stringify(request));
  }

  takeRequests(id: string): unknown[] {
    if (!this.database.sql("SELECT 1 FROM requests WHERE run = ?").get(id)) return [];
    const taken = this.database.sql<string>("DELETE FROM requests WHERE run = ? RETURNING request").pluck().all(id);
    return taken.map((text) => JSON.parse(text));
  }

  /** The newest first, or the newest of those that began before the run `before`. */
  list(most = -1, before = ""): RunSummary[] {
    const isEarlier = "position < coalesce((SELECT position FROM runs WHERE id = ?), 1e18)";
    return this.database
      .sql<RunSummary>(`${SUMMARY} WHERE ${isEarlier} ORDER BY position DESC LIMIT ?`)
      .all(before, most)
      .map((run) => this.withTrueStatus(run));
  }

  summary(id: string): RunSummary | undefined {
    const run = this.database.sql<RunSummary>(`${SUMMARY} WHERE id = ?`).get(id);
    return run && this.withTrueStatus(run);
  }

  setup(id: string): RunSetup {
    return JSON.parse(this.database.sql<string>("SELECT setup FROM runs WHERE id = ?").pluck().get(id) as string);
  }

  close(): void {
    this.database.close();
  }

  /** A run whose process was killed could not say so. */
  private withTrueStatus(run: RunSummary): RunSummary {
    if (run.status !== "running" && run.status !== "paused") return run;
    const lock = takeLock(join(this.folder, "locks"), run.id);
    if ("holder" in lock) return run;
    // It may have ended properly a moment ago.
    const { status } = this.database.sql<RunSummary>(`${SUMMARY} WHERE id = ?`).get(run.id) ?? run;
    lock.release();
    return { ...run, status: status === "running" || status === "paused" ? "interrupted" : status };
  }
}
