import type { Settings } from "../common/settings.ts";
import { runUnit } from "../python/compiler/program.ts";
import type { Host } from "../python/core/index.ts";
import { diagnose, loadMain, startInterpreter } from "../python/interpreter.ts";
import { run } from "./run.ts";

export function dryRun(host: Host, settings: Settings): void {
  startInterpreter(host, settings);
  run.fallback.at.file = settings.mainName;
  try {
    runUnit(loadMain(settings));
  } catch (thrown) {
    const diagnostic = diagnose(thrown, settings.mainName);
    if (diagnostic) run.ledger.reportFailure(diagnostic);
  }
}
