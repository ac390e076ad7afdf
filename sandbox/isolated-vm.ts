// Loads the release of isolated-vm that fits this Node, and says what we use of it.
import { createRequire } from "node:module";

export interface Reference {
  applySync(receiver: undefined, args: unknown[], options?: { timeout: number }): unknown;
}

export interface Context {
  evalSync(code: string, options: { reference: true }): Reference;
}

export interface Script {
  runSync(context: Context): unknown;
  cachedData?: unknown;
}

export interface Isolate {
  readonly isDisposed: boolean;
  createContextSync(): Context;
  compileScriptSync(
    code: string,
    options: { filename: string; cachedData?: unknown; produceCachedData?: boolean },
  ): Script;
  getHeapStatisticsSync(): { used_heap_size: number; externally_allocated_size: number };
  dispose(): void;
}

export interface IsolatedVm {
  Isolate: new (options: { memoryLimit: number }) => Isolate;
  Callback: new (run: (...args: never[]) => unknown) => unknown;
  ExternalCopy: new (value: object) => { copyInto(): unknown };
}

const NODE_MAJOR = Number.parseInt(process.versions.node, 10);
const RELEASES =
  NODE_MAJOR >= 24 ? ["isolated-vm-7", "isolated-vm-6"] : NODE_MAJOR >= 22 ? ["isolated-vm-6"] : ["isolated-vm-5"];

export function loadIsolatedVm(): IsolatedVm {
  const load = createRequire(import.meta.filename);
  const causes: string[] = [];
  for (const name of RELEASES) {
    try {
      return load(name);
    } catch (error) {
      causes.push(error instanceof Error ? error.message.split("\n")[0] : String(error));
    }
  }
  const buildTools =
    NODE_MAJOR < 22
      ? " On Node 20 it is compiled during the install, which needs python3, make and a C++ compiler."
      : "";
  throw new Error(
    `the sandbox's native module, isolated-vm, cannot be loaded on Node ${process.versions.node} (${causes[0]}), and lpdl never runs a protocol without it.\n` +
      `Install lpdl again with this Node, with optional dependencies and install scripts allowed: npm install --include=optional --ignore-scripts=false.${buildTools}\n` +
      "Node 20, 22 and 24 are supported.",
  );
}
