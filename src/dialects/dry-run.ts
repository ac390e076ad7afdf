// Runs the main file, and then the process that it defines.
import { isNotebook } from "./cells/notebook-format.ts";
import "./readings/methods.ts";
import type { Diagnostic } from "../common/diagnostic.ts";
import { Halt } from "../common/limits.ts";
import type { Settings } from "../common/settings.ts";
import type { LabRules } from "../lab/bounds.ts";
import { runUnit } from "../python/compiler/program.ts";
import { builtinsModule, type Host, thread, type Unit } from "../python/core/index.ts";
import { importer } from "../python/imports/importer.ts";
import { diagnose, loadMain, startInterpreter } from "../python/interpreter.ts";
import { reportAll } from "./cells/magics.ts";
import { notebookUnit, readNotebook } from "./cells/notebook.ts";
import { timesRunByHand } from "./cells/processes.ts";
import { deferred } from "./deferred.ts";
import { hasWorkflow, runWorkflow } from "./linq/workflows.ts";
import { hasApiLevel, hasRunFunction, isMeantForOpentrons, opentrons } from "./opentrons-entry.ts";
import { Parameters } from "./parameters.ts";
import { adviceOnUnit, PREDEFINED } from "./pythonlab/constraints.ts";
import { checkLabTypes } from "./pythonlab/lab-types.ts";
import { pythonlabModule } from "./pythonlab/module.ts";
import { runProcess } from "./pythonlab/process.ts";
import { syncAllResources } from "./pythonlab/resources.ts";
import { startSearchPath } from "./readings/assumptions.ts";
import { giveReadings, reportUnusedKeys } from "./readings/given.ts";
import { letLibraryTakeReadings } from "./readings/library.ts";
import { goLive } from "./readings/live.ts";
import { run } from "./run.ts";

const HOW_TO_START = "Define a subclass of PLProcess, or call a device's methods at the top level of the file";

/** Undefined for a notebook that cannot run, whose faults have been reported. */
function loadProtocol(settings: Settings): Unit | undefined {
  if (!isNotebook(settings.mainPath)) return loadMain(settings);
  const { diagnostics, whole } = readNotebook(thread.host, settings);
  reportAll(diagnostics);
  return whole && notebookUnit(whole);
}

function runMain(settings: Settings & { lab?: LabRules }): void {
  const unit = loadProtocol(settings);
  if (!unit) return;
  const { body } = unit.program.module;
  if (body.length === 0) throw new Halt("process", `the file is empty. ${HOW_TO_START}`);
  const parameters = new Parameters(settings.params);
  const protocol = hasRunFunction(body) && hasApiLevel(body) ? opentrons().readProtocol(unit) : undefined;
  runUnit(unit, undefined, parameters.applyToConstants(body));
  const isWorkflow = timesRunByHand === 0 && hasWorkflow(settings.process);
  if (isWorkflow) runWorkflow(settings.process, parameters);
  const hasProcess = isWorkflow || timesRunByHand > 0 || runProcess(unit, settings.process, parameters);
  const isIdle = !hasProcess && run.ledger.commandCount === 0;
  const isOpentrons = isIdle && isMeantForOpentrons(unit);
  if (isOpentrons) (protocol ?? opentrons().readProtocol(unit)).run(parameters);
  parameters.refuseUnknown();
  // A workflow's instruments have the types of its own workcell.
  if (settings.lab && !isWorkflow && !settings.live) checkLabTypes(settings.lab);
  if (!isIdle || isOpentrons) return;
  // A file that only prints has still done something.
  run.ledger.report(
    thread.output ? "warning" : "error",
    "process",
    `the file has no process class and makes no steps. ${HOW_TO_START}`,
  );
}

function warnOfSleep(): void {
  if (run.ledger.commandCount === 0) return;
  run.ledger.report(
    "warning",
    "duration",
    "time.sleep() does not hold back any step. To let labware rest, call its min_wait(seconds)",
  );
}

function warnOfLostFile(path: string): void {
  if (path.startsWith("/dev/")) return;
  const advice = "To keep results, print them, or export the readings with lpdl runs ID --format csv";
  run.ledger.report("warning", "unsupported", `${path} will not be saved: a protocol writes only to memory. ${advice}`);
}

export function startDialects(host: Host, settings: Settings & { lab?: LabRules }): void {
  startInterpreter(host, settings);
  importer.nativeModules.set("_pythonlab", pythonlabModule);
  importer.nativeModules.set("_linq", () => deferred.linq().linqModule());
  importer.nativeModules.set("_liquids", () => deferred.liquids().liquidsModule());
  importer.nativeModules.set("_biohit", () => deferred.biohit().biohitModule());
  importer.nativeModules.set("opentrons", () => opentrons().opentronsPackage());
  importer.nativeModules.set("_opentrons", () => opentrons().serviceModule());
  thread.onSleep = warnOfSleep;
  thread.adviceOnName = adviceOnUnit;
  run.fallback = { at: { file: settings.mainName, line: 1, column: 1 } };
  for (const [name, value] of PREDEFINED) builtinsModule.dict.set(name, value);
  run.parameterFiles = new Map(settings.parameterFiles);
  if (settings.lab) run.lab.holdTo(settings.lab);
  letLibraryTakeReadings();
  giveReadings(settings.readings ?? {});
  run.ledger.keepsCommands = !settings.omitsCommands;
  run.isForARun = settings.recording !== undefined || settings.live !== undefined;
  if (run.isForARun) thread.onWrite = warnOfLostFile;
  if (settings.live) goLive(settings.live);
  if (settings.isSearching) startSearchPath(settings.readings ?? {});
}

export function dryRun(host: Host, settings: Settings & { lab?: LabRules }): void {
  startDialects(host, settings);
  let failure: Diagnostic | undefined;
  try {
    runMain(settings);
    syncAllResources();
  } catch (thrown) {
    failure = diagnose(thrown, run.fallback);
  }
  if (failure) run.ledger.reportFailure(failure);
  if (!settings.isSearching && !settings.live) reportUnusedKeys(!failure);
}
