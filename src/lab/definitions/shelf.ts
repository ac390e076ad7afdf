import { didYouMean } from "../../common/nearest-name.ts";
import type { LabwareDefinition } from "../geometry/definition.ts";
import { CATALOGUE_NAMESPACE, catalogueNames, catalogueVersions, readPackagedJson } from "./catalogue.ts";
import { checkJson } from "./check.ts";
import type { DefinitionFile } from "./file-format.ts";
import { type JsonFile, type NamedBytes, readJson } from "./json-file.ts";
import { normalise } from "./normalise.ts";
import { errorFor, formatProblem, isObject, LabwareError, type LabwareProblem } from "./problems.ts";

export interface LabwareChoice {
  namespace?: string;
  /** The newest, unless given. */
  version?: number;
  /** In place of the newest of the catalogue, if that has it. */
  catalogueVersion?: number;
}

export interface ShelvedLabware {
  definition: LabwareDefinition;
  source: DefinitionFile;
  isCustom: boolean;
}

interface Candidate {
  namespace: string;
  version: number;
  /** The name of a custom file. */
  file?: string;
  load(): ShelvedLabware;
}

const listed = (values: readonly (string | number)[]): string => [...new Set(values)].join(", ");

/** The catalogue never changes, and a worker is asked for the same few files again and again. */
const packaged = new Map<string, ShelvedLabware>();

function packagedLabware(path: string): ShelvedLabware {
  let found = packaged.get(path);
  if (!found) {
    const source = readPackagedJson(path) as DefinitionFile;
    found = { definition: normalise(source), source, isCustom: false };
    packaged.set(path, found);
  }
  return found;
}

export function customLabware(name: string, json: JsonFile): ShelvedLabware {
  const { definition, problems } = checkJson(name, json, false);
  if (!definition) throw errorFor(problems);
  return { definition, source: json.value as DefinitionFile, isCustom: true };
}

/** The catalogue and a user's own files. A file is checked only when it is asked for, so one bad file stops no other. */
export class LabwareShelf {
  private readonly custom = new Map<string, Candidate[]>();
  /** Of the files that are too broken to say which labware they define. */
  readonly unnamed: LabwareProblem[] = [];

  constructor(files: readonly NamedBytes[] = []) {
    for (const file of files) {
      try {
        this.add(file);
      } catch (error) {
        if (!(error instanceof LabwareError)) throw error;
        this.unnamed.push(error.problems[0]);
      }
    }
  }

  loadNames(): string[] {
    return [...new Set([...this.custom.keys(), ...catalogueNames()])].sort();
  }

  /** Each namespace that has this load name, with its versions. */
  versionsOf(loadName: string): Map<string, number[]> {
    const versions = new Map<string, number[]>();
    for (const { namespace, version } of this.candidates(loadName))
      versions.set(namespace, [...new Set(versions.get(namespace)).add(version)]);
    return versions;
  }

  /** A user's file goes before the catalogue. Throws a `LabwareError` that says what there is instead. */
  find(name: string, choice: LabwareChoice = {}): LabwareDefinition {
    return structuredClone(this.findWithSource(name, choice).definition);
  }

  /** The result is shared, and must not be changed. */
  findWithSource(name: string, { namespace, version, catalogueVersion }: LabwareChoice): ShelvedLabware {
    const loadName = name.toLowerCase();
    const named = this.candidates(loadName);
    if (named.length === 0) throw this.unknown(name);
    const inNamespace = named.filter((one) => namespace === undefined || one.namespace === namespace.toLowerCase());
    if (inNamespace.length === 0) {
      const namespaces = listed(named.map((one) => one.namespace));
      throw new LabwareError(`'${loadName}' is not in the namespace '${namespace}', but in: ${namespaces}`);
    }
    const matching = inNamespace.filter((one) => version === undefined || one.version === version);
    if (matching.length === 0) {
      const versions = listed(inNamespace.map((one) => one.version));
      throw new LabwareError(`'${loadName}' has no version ${version}; it has: ${versions}`);
    }
    const own = matching.filter(({ file }) => file !== undefined);
    const chosen =
      own.at(-1) ?? matching.find((one) => one.version === catalogueVersion) ?? matching[matching.length - 1];
    const found = chosen.load();
    for (const other of own) {
      if (other === chosen || (other.namespace === chosen.namespace && other.version !== chosen.version)) continue;
      if (JSON.stringify(other.load().definition) === JSON.stringify(found.definition)) continue;
      const remedy = other.namespace === chosen.namespace ? "Remove one, or raise its version" : "Name the namespace";
      throw new LabwareError(`${other.file} and ${chosen.file} both define '${loadName}', and differ. ${remedy}`);
    }
    return found;
  }

  private candidates(loadName: string): Candidate[] {
    const versions = catalogueVersions(loadName).map(({ version, path }) => ({
      namespace: CATALOGUE_NAMESPACE,
      version,
      load: () => packagedLabware(path),
    }));
    return [...versions, ...(this.custom.get(loadName) ?? [])].sort((a, b) => a.version - b.version);
  }

  private add(file: NamedBytes): void {
    const json = readJson(file);
    let loaded: ShelvedLabware | undefined;
    const load = (): ShelvedLabware => {
      loaded ??= customLabware(file.name, json);
      return loaded;
    };
    const { parameters, namespace, version } = isObject(json.value) ? json.value : ({} as Record<string, unknown>);
    const written = isObject(parameters) ? parameters.loadName : undefined;
    // Without a name the file cannot load, and trying gives the reason.
    const loadName = typeof written === "string" ? written.toLowerCase() : load().definition.loadName;
    const candidates = this.custom.get(loadName) ?? [];
    candidates.push({
      namespace: typeof namespace === "string" ? namespace.toLowerCase() : "",
      version: typeof version === "number" ? version : 1,
      file: file.name,
      load,
    });
    this.custom.set(loadName, candidates);
  }

  private unknown(name: string): LabwareError {
    const skipped = this.unnamed.slice(0, 5).map((problem) => `\nThis file was left out: ${formatProblem(problem)}`);
    return new LabwareError(`no labware is named '${name}'${didYouMean(name, this.loadNames())}${skipped.join("")}`);
  }
}
