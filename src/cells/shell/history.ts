// What was typed in earlier shells. It is a convenience, so a file that cannot be used is passed over.
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

export const MOST_LINES = 1000;
const PRIVATE = { mode: 0o600 };

const historyFile = (): string => process.env.LPDL_HISTORY ?? join(homedir(), ".lpdl_history");

/** The newest line first. */
export function readHistory(): string[] {
  try {
    const lines = readFileSync(historyFile(), "utf8").split(/\r?\n/).filter(Boolean);
    const kept = lines.slice(-MOST_LINES);
    if (lines.length > 2 * MOST_LINES) writeFileSync(historyFile(), `${kept.join("\n")}\n`, PRIVATE);
    return kept.reverse();
  } catch {
    return [];
  }
}

/** Line by line, so that shells which are open together lose nothing. */
export function addToHistory(line: string): void {
  try {
    if (line.trim()) appendFileSync(historyFile(), `${line}\n`, PRIVATE);
  } catch {
    // The line is still in this shell's own history.
  }
}
