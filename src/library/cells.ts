import type { SessionOptions } from "../cells/options.ts";
import type { Session } from "../cells/session.ts";

export type { CellOptions, CellResult } from "../cells/cell.ts";
export { SessionError } from "../cells/options.ts";
export type { Completeness } from "../cells/session.ts";
export type { Session, SessionOptions };

/** Starts a sandboxed interpreter that keeps its state from cell to cell. It keeps the program alive until it is closed. */
export async function openSession(options: SessionOptions = {}): Promise<Session> {
  return (await import("../cells/session.ts")).Session.open(options);
}
