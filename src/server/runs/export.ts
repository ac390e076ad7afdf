// A whole run as text. This runs in a thread of its own.
import { exportRun } from "../../run/archive/archive.ts";
import { runCsv } from "../../run/archive/csv.ts";
import { Journal } from "../../run/journal/journal.ts";
import { Discretion } from "./discretion.ts";

export function renderExport(id: string, store: string, format: "json" | "csv"): string {
  const journal = new Journal(store);
  const discretion = Discretion.of(journal.setup(id));
  journal.close();
  const exported = exportRun(id, { store }, (event) => discretion.event(event));
  return format === "csv" ? runCsv(exported) : JSON.stringify(exported);
}
