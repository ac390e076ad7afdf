// From a protocol's values to the liquids model's. Python holds wells and pipettes by number.
import type { LabwareDefinition } from "../../lab/geometry/definition.ts";
import type { Well } from "../../lab/liquids/labware.ts";
import type { Pipette } from "../../lab/liquids/pipette.ts";
import { unitNamed } from "../../lab/units.ts";
import {
  floatValue,
  None,
  repr,
  thread,
  typeError,
  typeName,
  type Value,
  valueError,
} from "../../python/core/index.ts";
import { asUnit, Quantity } from "../quantity.ts";
import { assumeValue } from "../readings/assumptions.ts";
import { Reading } from "../readings/reading.ts";

export const wells = new Map<Value, Well>();
export const pipettes: Pipette[] = [];
const definitions = new Map<string, LabwareDefinition>();
/** Nine litres, up to which sums of femtolitres are exact. */
const LARGEST_VOLUME = 9e6;

export function wellOf(number: Value): Well {
  const well = wells.get(number);
  if (!well) throw typeError(`expected a well, not ${repr(number)}`);
  return well;
}

export function pipetteOf(number: Value): Pipette {
  if (typeof number !== "number" || !pipettes[number]) throw typeError(`expected a pipette, not ${repr(number)}`);
  return pipettes[number];
}

export function microlitresOf(given: Value, unit: Value = None): number {
  const quantity = given instanceof Quantity || unit === None ? given : new Quantity(given, asUnit(unit));
  if (quantity instanceof Quantity && quantity.unit.dimension !== "volume")
    throw typeError(`expected a volume, but ${repr(quantity)} is a ${quantity.unit.dimension}`);
  const amount = quantity instanceof Quantity ? quantity.amountIn(unitNamed("µL")) : quantity;
  const value = amount instanceof Reading ? assumeValue(amount) : amount;
  const volume = typeof value === "boolean" ? undefined : floatValue(value);
  if (typeof value === "string")
    throw typeError(
      /^[\s\d.,+-]*$/.test(value)
        ? `a volume must be a number, not str. Text such as ${repr(value.slice(0, 40))} needs float(...) first`
        : `a volume must be a number, such as 50 or 50 * uL, not the text ${repr(value.slice(0, 40))}`,
    );
  if (volume === undefined) throw typeError(`a volume must be a number, not ${typeName(value)}`);
  if (!(volume >= 0 && volume <= LARGEST_VOLUME))
    throw valueError(`a volume must be from 0 µL to 9 L, not ${repr(value)} µL`);
  return volume;
}

/** By load name, or as namespace/loadName/version. Gives the reason if there is none. */
export function findDefinition(name: string): LabwareDefinition | string {
  const known = definitions.get(name);
  if (known) return known;
  const [, namespace, loadName = name, version] = /^([^/]+)\/([^/]+)(?:\/(\d+))?$/.exec(name) ?? [];
  const answer = thread.host.findLabware({ loadName, namespace, version: version ? Number(version) : undefined });
  for (const [file, sha256] of answer.files) thread.filesRead.set(file, sha256);
  if ("fault" in answer) return answer.fault;
  definitions.set(name, answer.definition as LabwareDefinition);
  return answer.definition as LabwareDefinition;
}
