// The vendor's command schema and decks, from @opentrons/shared-data.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Ajv, type ErrorObject, type SchemaObject } from "ajv";
import type { Params } from "../../lab/records.ts";

/** That of robot software 8.2, the first with all that the dialect uses. */
const COMMAND_SCHEMA = "command/schemas/10.json";
const DECKS = { "OT-2": "deck/definitions/5/ot2_standard.json", Flex: "deck/definitions/5/ot3_standard.json" };

export type RobotType = keyof typeof DECKS;

export interface RobotCommand {
  commandType: string;
  params: Params;
}

const read = (path: string) =>
  JSON.parse(readFileSync(createRequire(import.meta.filename).resolve(`@opentrons/shared-data/${path}`), "utf8"));

export const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

function explain({ instancePath, keyword, params, message }: ErrorObject): string {
  const path = snakeCase(instancePath.slice(1).replaceAll("/", "."));
  const inside = (name: string) => `${path && `${path}.`}${snakeCase(name)}`;
  if (keyword === "additionalProperties") return `takes no '${inside(params.additionalProperty)}'`;
  if (keyword === "required") return `needs '${inside(params.missingProperty)}'`;
  return `needs a '${path}' that ${keyword === "enum" ? `is one of ${params.allowedValues.join(", ")}` : message}`.replace(
    "must be",
    "is",
  );
}

export class CommandSchema {
  private readonly ajv = new Ajv({ strict: false, validateSchema: false });
  /** For each type of command, where its parameters' schema is. */
  private readonly references = new Map<string, string>();

  constructor() {
    const { definitions } = read(COMMAND_SCHEMA) as { definitions: Record<string, SchemaObject> };
    for (const definition of Object.values(definitions)) {
      const { properties } = definition;
      // The robot ignores a parameter that it does not know.
      if (properties) definition.additionalProperties = false;
      if (properties?.commandType) this.references.set(properties.commandType.default, properties.params.$ref);
    }
    this.ajv.addSchema({ definitions }, "commands");
  }

  get types(): string[] {
    return [...this.references.keys()];
  }

  /** The rest of a sentence about the command, if it is not valid. */
  faultIn({ commandType, params }: RobotCommand): string | undefined {
    const validate = this.ajv.getSchema(`commands${this.references.get(commandType)}`);
    if (!validate) return "is not one of its commands";
    if (validate(params)) return undefined;
    // Of the faults in each branch of a choice, the deepest is in the branch that was meant.
    const depth = ({ instancePath }: ErrorObject) => instancePath.split("/").length;
    return explain((validate.errors ?? []).toSorted((a, b) => depth(b) - depth(a))[0]);
  }
}

export interface Fixture {
  cutoutId: string;
  cutoutFixtureId: string;
}

/** The slots, bins and chutes that a robot has with this deck configuration. */
export function areasOf(type: RobotType, configuration: Fixture[]): Set<string> {
  const known: { id: string; providesAddressableAreas: Record<string, string[]> }[] = read(DECKS[type]).cutoutFixtures;
  return new Set(
    configuration.flatMap(
      ({ cutoutId, cutoutFixtureId }) =>
        known.find(({ id }) => id === cutoutFixtureId)?.providesAddressableAreas[cutoutId] ?? [],
    ),
  );
}
