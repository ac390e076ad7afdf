// Finds and runs modules: the built-in ones first, then the plugins, then the protocol's own roots.
import { didYouMean } from "../../common/nearest-name.ts";
import { Source } from "../../syntax/source.ts";
import { parseOrRaise, runUnit } from "../compiler/program.ts";
import {
  builtinsModule,
  findAttribute,
  itemsOf,
  limitPassed,
  None,
  PyDict,
  type PyException,
  PyList,
  PyModule,
  pyError,
  setAttribute,
  setOwnAttribute,
  thread,
  type Unit,
  unwrap,
  type Value,
  withHint,
} from "../core/index.ts";
import { fromWindows, isInternal, resolvePath } from "../files/paths.ts";
import { undecodableError } from "../types/syntax-error.ts";
import { LEFT_OUT } from "./left-out.ts";
import { OpaqueName } from "./opaque.ts";

/** The folder of the modules that we wrote in Python, as the host mounts it. */
export const LIBRARY_FOLDER = "/<lpdl>/library";
export const PLUGIN_FOLDER = "/<lpdl>/stdlib-resources";

export type NativeModule = () => Record<string, Value>;

export function importError(kind: "ImportError" | "ModuleNotFoundError", name: string, message: string): PyException {
  const error = pyError(kind, message);
  setOwnAttribute(error, "name", name);
  return error;
}

class Importer {
  /** `sys.modules`. */
  readonly modules = PyDict.from([["builtins", builtinsModule]]);
  readonly nativeModules = new Map<string, NativeModule>();
  roots: readonly string[] = [];
  /** The folder that relative paths start from. */
  workingFolder = "/";
  opaquePackages: readonly string[] = [];
  /** How users see an absolute path. */
  displayName = (path: string): string => path;
  /** The protocol's own files that have been read, and who wants to hear of the next. */
  readonly protocolUnits: Unit[] = [];
  onProtocolUnit: ((unit: Unit) => void) | undefined;
  private pluginClasses: Map<string, string> | undefined;

  load(name: string): Value {
    const known = this.modules.get(name);
    if (known === None) throw importError("ModuleNotFoundError", name, `import of ${name} halted; None in sys.modules`);
    const module = known ?? this.tryLoad(name);
    if (module !== undefined) return module;
    throw withHint(importError("ModuleNotFoundError", name, `No module named '${name}'`), () => this.adviceFor(name));
  }

  /** Undefined if there is no such module; its parent package must exist. */
  tryLoad(name: string): Value | undefined {
    const dot = name.lastIndexOf(".");
    const isOpaque = this.opaquePackages.some(
      (opaque) => `${name}.`.startsWith(`${opaque}.`) || opaque.startsWith(`${name}.`),
    );
    const parent = dot < 0 ? undefined : this.load(name.slice(0, dot));
    const loaded = this.modules.get(name);
    if (loaded !== undefined) return loaded;
    const standsIn =
      isOpaque && this.opaquePackages.some((opaque) => opaque.length <= name.length && name.startsWith(opaque));
    const module =
      (standsIn ? undefined : this.find(name, parent)) ??
      (isOpaque ? this.register(name, new OpaqueName(name)) : undefined);
    if (module !== undefined && parent instanceof PyModule) setAttribute(parent, name.slice(dot + 1), module);
    return module;
  }

  /** Reads and parses a file as the code of `module`. */
  unitFor(module: PyModule, path: string): Unit {
    const isLibrary = isInternal(path);
    const [file, shownAs] = [thread.host.readSource(path), isLibrary ? path.slice(1) : this.displayName(path)];
    if ("fault" in file) throw file.tooLarge ? limitPassed("fileSize") : undecodableError(shownAs, file.fault);
    if (!path.startsWith(LIBRARY_FOLDER)) thread.filesRead.set(shownAs, file.sha256);
    module.define({ __file__: path });
    const known = isLibrary ? thread.host.parsedAtBuild(file.sha256) : undefined;
    const program = parseOrRaise(new Source(shownAs, file.text), isLibrary, known);
    const unit = { program, globals: module.dict, isLibrary };
    if (!isLibrary) {
      this.protocolUnits.push(unit);
      this.onProtocolUnit?.(unit);
    }
    return unit;
  }

  /** A class that some plugin defines. Those need no import. */
  predefined(name: string): Value | undefined {
    const moduleName = /^[A-Z]/.test(name) ? this.indexPlugins().get(name) : undefined;
    return moduleName === undefined ? undefined : findAttribute(this.load(moduleName), name);
  }

  predefinedNames(): string[] {
    return [...this.indexPlugins().keys()];
  }

  private indexPlugins(): Map<string, string> {
    this.pluginClasses ??= new Map(thread.host.classesIn(PLUGIN_FOLDER));
    return this.pluginClasses;
  }

  /** `sys.path` and `__path__` only say where to look: the host shows nothing outside the roots. */
  private foldersFor(parent: Value | undefined): string[] {
    if (parent !== undefined) return this.foldersListed(parent, "__path__");
    const sys = this.modules.get("sys");
    const searched = sys instanceof PyModule ? this.foldersListed(sys, "path") : this.roots;
    return [LIBRARY_FOLDER, PLUGIN_FOLDER, ...searched.filter((folder) => !isInternal(folder))];
  }

  private foldersListed(module: Value, attribute: string): string[] {
    const listed = module instanceof PyModule ? module.dict.get(attribute) : undefined;
    const folders = (listed === undefined ? [] : itemsOf(listed).map(unwrap)).filter(
      (item) => typeof item === "string",
    );
    const spellings = folders.flatMap((folder) => [folder, fromWindows(folder)]);
    return [...new Set(spellings.map((folder) => resolvePath(this.workingFolder, folder)))];
  }

  private find(name: string, parent: Value | undefined): Value | undefined {
    const native = this.nativeModules.get(name);
    if (native) return this.register(name, new PyModule(name, native()));
    const last = name.slice(name.lastIndexOf(".") + 1);
    if (!/^[^/\\]+$/.test(last)) return undefined;
    const namespaceFolders: string[] = [];
    for (const folder of this.foldersFor(parent)) {
      const base = `${folder === "/" ? "" : folder}/${last}`;
      const isFolder = thread.host.kindOf(base) === "folder";
      if (isFolder && thread.host.kindOf(`${base}/__init__.py`) === "file")
        return this.run(name, `${base}/__init__.py`, base);
      if (thread.host.kindOf(`${base}.py`) === "file") return this.run(name, `${base}.py`, undefined);
      if (isFolder) namespaceFolders.push(base);
    }
    if (namespaceFolders.length === 0) return undefined;
    return this.register(name, new PyModule(name, { __package__: name, __path__: new PyList(namespaceFolders) }));
  }

  private register(name: string, module: Value): Value {
    this.modules.set(name, module);
    return module;
  }

  private run(name: string, path: string, packageFolder: string | undefined): Value {
    const module = new PyModule(name, {
      __package__: packageFolder ? name : name.slice(0, Math.max(0, name.lastIndexOf("."))),
    });
    if (packageFolder) module.define({ __path__: new PyList([packageFolder]) });
    const unit = this.unitFor(module, path);
    this.register(name, module);
    try {
      runUnit(unit);
    } catch (error) {
      this.modules.delete(name);
      throw error;
    }
    return this.modules.get(name) ?? module;
  }

  private adviceFor(name: string): string {
    const dot = name.lastIndexOf(".");
    const reason = dot < 0 ? LEFT_OUT.get(name) : undefined;
    if (reason) return `. ${reason}`;
    const parent = dot < 0 ? undefined : this.modules.get(name.slice(0, dot));
    const files = this.foldersFor(parent).flatMap((folder) => thread.host.list(folder));
    const siblings = [
      ...(dot < 0 ? this.nativeModules.keys() : []),
      ...files.map((entry) => entry.replace(/\.py$/, "")),
    ];
    const suggestion = didYouMean(
      name.slice(dot + 1),
      siblings.filter((sibling) => /^[^_.][^.]*$/.test(sibling)),
    );
    if (suggestion || dot >= 0) return suggestion;
    return `. If it is your own code, give its parent folder with --root. If it is a vendor's package that only builds parameters, pass --opaque ${name}`;
  }
}

export const importer = new Importer();
