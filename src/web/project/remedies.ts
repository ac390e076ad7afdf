// Where a diagnostic asks for a command-line flag, the page offers to do the same.
import type { Diagnostic } from "../../common/diagnostic.ts";
import { type Project, withOpaque, withOptions, withParam, withProtocol } from "./project.ts";

export interface Remedy {
  readonly label: string;
  readonly apply: (project: Project) => Project;
}

function importRemedies(name: string, { files, options }: Project): Remedy[] {
  const isModule = (path: string): boolean => path.endsWith(`/${name}.py`) || path.endsWith(`/${name}/__init__.py`);
  const own = [...files.keys()].find(isModule);
  if (!own) return [{ label: `Stand in for ${name}`, apply: (project) => withOpaque(project, name) }];
  const root = own.slice(0, own.lastIndexOf(`/${name}`));
  const roots = [...(options.roots ?? []), root];
  return [{ label: `Import from ${root}`, apply: (project) => withOptions(project, { roots }) }];
}

export function remediesFor({ code, message }: Diagnostic, project: Project): Remedy[] {
  const { main = "" } = project.options;
  // Where lpdl says why it cannot load a package, such as pandas, a stand-in would not help.
  const missing = /No module named '([^'.]+)'(?:\. (?:If it is|Did you mean)|$)/.exec(message)?.[1];
  if (code === "import" && missing) return importRemedies(missing, project);
  const classes = /process classes: (.*?)\. Choose one/.exec(message)?.[1];
  if (code === "process" && classes)
    return classes.split(", ").map((name) => ({ label: `Run ${name}`, apply: (it) => withProtocol(it, main, name) }));
  if (code !== "usage") return [];
  if (message.startsWith("--process ")) return [{ label: "Forget this choice", apply: (it) => withProtocol(it, main) }];
  const param = /^--param ([^=:]+)/.exec(message)?.[1];
  return param ? [{ label: `Reset ${param}`, apply: (it) => withParam(it, param, undefined) }] : [];
}

/** Parameters that have no default, which the trace names only in its complaint. */
export const missingParameters = (diagnostics: readonly Diagnostic[]): string[] =>
  diagnostics.flatMap(({ code, message }) =>
    code === "process" ? (/has no default for (.*?)\. Give/.exec(message)?.[1].split(/, | and /) ?? []) : [],
  );
