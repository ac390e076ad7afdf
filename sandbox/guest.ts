// The entry of the bundle that runs inside the isolate. Nothing that it imports may need Node.

import { fileError } from "../src/common/diagnostic.ts";
import { Halt } from "../src/common/limits.ts";
import { interruption } from "../src/dialects/cells/interruption.ts";
import { readNotebook } from "../src/dialects/cells/notebook.ts";
import { isNotebook } from "../src/dialects/cells/notebook-format.ts";
import type { GuestSession } from "../src/dialects/cells/session.ts";
import { deferred } from "../src/dialects/deferred.ts";
import { dryRun, startDialects } from "../src/dialects/dry-run.ts";
import { takeOpenReadings } from "../src/dialects/readings/live.ts";
import { takeRecordedAnswers, withRecordedFiles } from "../src/dialects/recorded-files.ts";
import { run } from "../src/dialects/run.ts";
import { type Host, thread } from "../src/python/core/index.ts";
import { SyntaxFault } from "../src/syntax/faults.ts";
import { parse, syntaxDiagnostic } from "../src/syntax/parse.ts";
import { Source } from "../src/syntax/source.ts";
import type { Progress } from "../src/trace/trace.ts";
import type { Guest, HostCall, Job, Reply } from "./messages.ts";

let reportedOutput = 0;
let reportedSources = 0;
let session: GuestSession | undefined;

function takeProgress(isLast: boolean): string {
  const progress: Progress = {
    ...run.ledger.takeChanges(),
    output: thread.output.slice(reportedOutput),
    origin: run.origin(),
    openReadings: takeOpenReadings(),
    fileAnswers: takeRecordedAnswers(),
  };
  reportedOutput = thread.output.length;
  if (isLast || thread.filesRead.size > reportedSources) {
    reportedSources = thread.filesRead.size;
    const sources = [...thread.filesRead].map(([file, sha256]) => ({ file, sha256 }));
    Object.assign(progress, { sources, process: run.process, parameters: run.parameters, defaults: run.defaults });
  }
  if (isLast && run.runtimeParameters.length > 0) progress.runtimeParameters = run.runtimeParameters;
  if (isLast && run.ledger.keepsCommands) progress.setup = run.lab.liquids.sheet();
  return JSON.stringify(progress);
}

function connect(callHost: HostCall): Host {
  const ask = (method: Parameters<HostCall>[0], argument: string, progress = "") =>
    JSON.parse(callHost(method, argument, progress)) ?? undefined;
  return {
    kindOf: (path) => ask("kindOf", path),
    list: (folder) => ask("list", folder),
    readSource: (path) => ask("readSource", path),
    readData: (path) => ask("readData", path),
    parsedAtBuild: (sha256) => ask("parsedAtBuild", sha256),
    classesIn: (folder) => ask("classesIn", folder),
    characterNamed: (name) => ask("characterNamed", name),
    findLabware: (request) => ask("findLabware", JSON.stringify(request)),
    checkpoint(wanted) {
      if (interruption.isPending && wanted === 0) return void interruption.raiseIfSafe();
      const verdict = ask("checkpoint", String(wanted), takeProgress(false));
      return verdict === "interrupt" ? void interruption.request() : verdict;
    },
    ask(question) {
      if (interruption.isPending) interruption.raise();
      const reply: Reply | undefined = ask("ask", JSON.stringify(question), takeProgress(false));
      if (!reply) throw new Halt("usage", "the protocol waits for an answer, and in a dry run nobody can give one");
      // The fuel that is left stays, so that checkpoints come however often the protocol asks.
      thread.stepsGranted = thread.fuel;
      return reply.isInterrupted ? interruption.raise() : reply.answer;
    },
  };
}

function check(host: Host, job: Job): Progress {
  const { mainPath, mainName, only36 } = job;
  if (isNotebook(mainPath)) return { diagnostics: [...readNotebook(host, job).diagnostics.entries()] };
  const file = host.readSource(mainPath);
  if ("fault" in file) return { diagnostics: [[0, fileError("syntax", mainName, file.fault)]] };
  const source = new Source(mainName, file.text);
  try {
    parse(source, { only36, characterNamed: host.characterNamed });
    return {};
  } catch (fault) {
    if (!(fault instanceof SyntaxFault)) throw fault;
    return { diagnostics: [[0, syntaxDiagnostic(fault, source)]] };
  }
}

/** For the stubs that scripts/build-guest.mjs leaves in place of what `require` holds back. */
export let loadPart: (number: number) => void;

export const start: Guest["start"] = (text, callHost, load) => {
  loadPart = load;
  const job: Job = JSON.parse(text);
  const host = job.recording ? withRecordedFiles(connect(callHost), job.recording) : connect(callHost);
  if (job.kind === "check") return JSON.stringify(check(host, job));
  if (job.kind === "session") {
    startDialects(host, job);
    session = new (deferred.session().GuestSession)(job);
  } else dryRun(host, job);
  return takeProgress(true);
};

export const salvage: Guest["salvage"] = () => takeProgress(true);

export const serve: Guest["serve"] = (request) => {
  [thread.output, reportedOutput] = ["", 0];
  return JSON.stringify(session?.serve(JSON.parse(request)));
};

export const recover: Guest["recover"] = () => JSON.stringify(session?.recover());

export const report: Guest["report"] = () => takeProgress(false);
