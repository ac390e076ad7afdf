// The interpreter as its embedder sees it: start it, run a main file, and report what stopped it.
import "./builtins/index.ts";
import nativeModules from "lpdl:native-modules";
import type { Diagnostic, Origin } from "../common/diagnostic.ts";
import { Halt } from "../common/limits.ts";
import type { Settings } from "../common/settings.ts";
import { language } from "./compiler/program.ts";
import {
  builtinsModule,
  currentTraceback,
  getAttribute,
  type Host,
  isError,
  limitPassed,
  None,
  originOf,
  PyException,
  PyModule,
  str,
  thread,
  typeName,
  type Unit,
} from "./core/index.ts";
import { importer } from "./imports/importer.ts";
import { syntaxDiagnostics } from "./types/syntax-error.ts";

function displayName({ mainPath, mainName }: Settings, path: string): string {
  if (path === mainPath) return mainName;
  const [from, to] = [mainPath.split("/").slice(0, -1), path.split("/")];
  const shown = mainName.split(/[\\/]/).slice(0, -1);
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  for (let up = from.length - shared; up > 0; up--) {
    if (shown.at(-1) === ".") shown.pop();
    if (shown.length > 0 && shown.at(-1) !== "..") shown.pop();
    else shown.push("..");
  }
  return [...shown, ...to.slice(shared)].join("/");
}

export function startInterpreter(host: Host, settings: Settings): void {
  Object.assign(thread, { host, limits: settings.limits, seed: settings.seed });
  language.only36 = settings.only36;
  importer.roots = settings.roots;
  importer.workingFolder = settings.mainPath.slice(0, settings.mainPath.lastIndexOf("/")) || "/";
  importer.opaquePackages = settings.opaque;
  importer.displayName = (path) => displayName(settings, path);
  for (const name in nativeModules) importer.nativeModules.set(name, nativeModules[name]);
}

/** Reads and parses the main file; `runUnit` runs it. */
export function loadMain({ mainPath, mainPackage }: Settings): Unit {
  const module = new PyModule("__main__", { __package__: mainPackage || None, __builtins__: builtinsModule });
  importer.modules.set("__main__", module);
  return importer.unitFor(module, mainPath);
}

const LONGEST_MESSAGE = 2000;

/** Runs Python code on behalf of a report, which must be made whatever that code does. */
function safely(describe: () => string, fallback: string): string {
  try {
    const text = describe();
    return text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)}…` : text;
  } catch {
    return fallback;
  }
}

function describeException(error: PyException): string {
  const text = safely(() => str(error) + (error.hint?.() ?? ""), "(its message could not be made)");
  return text ? `${typeName(error)}: ${text}` : typeName(error);
}

function exceptionDiagnostic(error: PyException, origin: Origin): Diagnostic {
  const syntax = syntaxDiagnostics.get(error);
  if (syntax)
    return origin.stack ? { ...syntax, stack: [...origin.stack, { ...syntax.at, function: "<module>" }] } : syntax;
  const earlier = error.cause ?? (error.suppressesContext ? undefined : error.context);
  const link = error.cause ? "caused by" : "while handling";
  const message = describeException(error) + (earlier ? ` (${link} ${describeException(earlier)})` : "");
  return { severity: "error", code: isError(error, "ImportError") ? "import" : "exception", message, ...origin };
}

/** V8's own bounds on the stack and on the size of a string, array, map or bigint. */
function asHalt(thrown: unknown): unknown {
  if (!(thrown instanceof RangeError)) return thrown;
  if (/call stack/.test(thrown.message))
    return new Halt("limit", "calls or data are nested more deeply than the interpreter can follow");
  return /length|size|too big|allocation/i.test(thrown.message) ? limitPassed("memory") : thrown;
}

/** The diagnostic for whatever ended a run; undefined for `sys.exit()`, which is an ordinary end. */
export function diagnose(thrown: unknown, fallback: Origin): Diagnostic | undefined {
  const failure = asHalt(thrown);
  const traceback = failure instanceof PyException ? failure.traceback : currentTraceback();
  const origin = originOf(traceback) ?? fallback;
  if (failure instanceof Halt)
    return { severity: "error", code: failure.code, message: failure.message, ...(failure.origin ?? origin) };
  if (failure instanceof PyException) {
    const isCleanExit = isError(failure, "SystemExit") && [None, 0, false].includes(getAttribute(failure, "code"));
    return isCleanExit ? undefined : exceptionDiagnostic(failure, origin);
  }
  const detail = failure instanceof Error ? failure.message : "unknown cause";
  const message = `lpdl itself failed here (${detail}). This is not the protocol's fault; please report it`;
  return { severity: "error", code: "internal", message, ...origin };
}
