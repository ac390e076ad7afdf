import type { LabwareDefinition } from "../geometry/definition.ts";
import { layoutFindings, referenceFindings } from "./consistency.ts";
import type { DefinitionFile } from "./file-format.ts";
import { type JsonFile, type NamedBytes, readJson } from "./json-file.ts";
import { normalise } from "./normalise.ts";
import { LabwareError, type LabwareProblem, MOST_PROBLEMS } from "./problems.ts";
import { schemaFindings } from "./schema.ts";

export interface LabwareCheck {
  file: string;
  ok: boolean;
  problems: readonly LabwareProblem[];
  /** There are more problems than those listed. */
  hasMore?: true;
  /** Present if the file loads, which it does despite `layout` problems, as it would on a robot. */
  definition?: LabwareDefinition;
}

export function checkJson(file: string, { value, place }: JsonFile, checksLayout = true): LabwareCheck {
  let findings = schemaFindings(value);
  if (findings.length === 0) findings = referenceFindings(value as DefinitionFile);
  const definition = findings.length === 0 ? normalise(value as DefinitionFile) : undefined;
  if (definition && checksLayout) findings = layoutFindings(definition);
  const problems = findings.slice(0, MOST_PROBLEMS).map(place);
  return {
    file,
    ok: problems.length === 0,
    problems,
    hasMore: findings.length > MOST_PROBLEMS || undefined,
    definition,
  };
}

/** Whatever keeps `read` from giving JSON is a problem like any other. */
export function checkFile(file: string, read: () => NamedBytes): LabwareCheck {
  try {
    return checkJson(file, readJson(read()));
  } catch (error) {
    if (!(error instanceof LabwareError)) throw error;
    return { file, ok: false, problems: error.problems };
  }
}
