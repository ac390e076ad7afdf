// Which definition a protocol means, by the vendor's rules.
import type { FileParameters } from "../../../lab/definitions/file-format.ts";
import { type LabwareDefinition, uriOf } from "../../../lab/geometry/definition.ts";
import type { Json } from "../../../lab/records.ts";
import {
  asStr,
  intValue,
  isMapping,
  type LabwareRequest,
  pyError,
  thread,
  typeError,
  typeName,
  type Value,
  valueError,
} from "../../../python/core/index.ts";
import { toJson } from "../../json.ts";
import { isAbsent, textIfGiven } from "../arguments.ts";
import { refusal } from "../errors.ts";
import type { Robot } from "../robot.ts";
import SECOND_VERSIONS from "./second-versions.json";

export interface Found {
  readonly definition: LabwareDefinition;
  readonly parameters: FileParameters;
  /** The whole file, unless it is in the catalogue. A robot has to be sent this. */
  readonly custom?: Json;
}

const answers = new Map<string, Found>();

/** The definitions that the protocol has passed to a `..._from_definition` method, by URI. */
class Given {
  readonly byUri = new Map<string, Found>();
}

function ask(request: LabwareRequest): Found | string {
  const key = JSON.stringify(request);
  const known = answers.get(key);
  if (known) return known;
  const answer = thread.host.findLabware(request);
  for (const [file, sha256] of answer.files) thread.filesRead.set(file, sha256);
  if ("fault" in answer) return answer.fault;
  const found = answer as unknown as Found;
  answers.set(key, found);
  return found;
}

export function definitionNamed(robot: Robot, name: Value, namespace?: Value, version?: Value): Found {
  const loadName = asStr(name, "a load name").toLowerCase();
  const number = isAbsent(version) ? undefined : (intValue(version) ?? Number(asStr(version, "a version")));
  const wanted = { namespace: textIfGiven(namespace), version: number === undefined ? undefined : Number(number) };
  const given = [...robot.part(Given).byUri.values()].filter(
    ({ definition }) =>
      definition.loadName === loadName &&
      (wanted.namespace ?? definition.namespace) === definition.namespace &&
      (wanted.version ?? definition.version) === definition.version,
  );
  if (given.length > 1)
    throw refusal("AmbiguousLoadLabwareParamsError", `several definitions are named '${loadName}'; give its version`);
  const catalogueVersion = robot.usesEngine && SECOND_VERSIONS.includes(loadName) ? 2 : 1;
  const found = given[0] ?? ask({ loadName, ...wanted, catalogueVersion });
  if (typeof found === "string") throw pyError("FileNotFoundError", found);
  return found;
}

/** From a dict. Later loads can ask for it by name. */
export function definitionFrom(robot: Robot, value: Value): Found {
  if (!isMapping(value))
    throw typeError(`a labware definition must be a dict, as json.load() gives it, not ${typeName(value)}`);
  const found = ask({ loadName: "", file: JSON.stringify(toJson(value)) });
  if (typeof found === "string") throw valueError(found);
  robot.part(Given).byUri.set(uriOf(found.definition), found);
  return found;
}
