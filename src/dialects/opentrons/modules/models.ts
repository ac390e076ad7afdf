// The models of module, and where each may stand.
import { didYouMean } from "../../../common/nearest-name.ts";
import { asStr, repr, type Value, valueError } from "../../../python/core/index.ts";
import MODELS from "./models.json";

interface KindFacts {
  readonly title: string;
  /** As `ModuleContext.type` gives it. */
  readonly type: string;
  /** What the robot's commands for it begin with. */
  readonly prefix: string;
  readonly serialNumber?: string;
  /** Patterns of the slots' names, with the same in words. */
  readonly slots: { readonly "OT-2"?: readonly [RegExp, string]; readonly Flex?: readonly [RegExp, string] };
}

const ANY_BUT_THE_TRASH = [/^(?!12)/, "slots 1 to 11"] as const;
const AT_THE_SIDES = [/[13]$/, "columns 1 and 3"] as const;

const FACTS = {
  temperature: {
    title: "Temperature Module",
    type: "temperatureModuleType",
    prefix: "temperature_module",
    serialNumber: "dummySerialTD",
    slots: { "OT-2": ANY_BUT_THE_TRASH, Flex: AT_THE_SIDES },
  },
  magnetic: {
    title: "Magnetic Module",
    type: "magneticModuleType",
    prefix: "magnetic_module",
    serialNumber: "dummySerialMD",
    slots: { "OT-2": ANY_BUT_THE_TRASH },
  },
  thermocycler: {
    title: "Thermocycler",
    type: "thermocyclerModuleType",
    prefix: "thermocycler",
    serialNumber: "dummySerialTC",
    slots: { "OT-2": [/^7$/, "slot 7"], Flex: [/^B1$/, "slot B1"] },
  },
  heaterShaker: {
    title: "Heater-Shaker",
    type: "heaterShakerModuleType",
    prefix: "heater_shaker",
    serialNumber: "dummySerialHS",
    slots: { "OT-2": ANY_BUT_THE_TRASH, Flex: AT_THE_SIDES },
  },
  magneticBlock: {
    title: "Magnetic Block",
    type: "magneticBlockType",
    prefix: "magnetic_block",
    slots: { Flex: [/[123]$/, "columns 1 to 3"] },
  },
  absorbanceReader: {
    title: "Absorbance Reader",
    type: "absorbanceReaderType",
    prefix: "absorbance_reader",
    serialNumber: "dummySerialAR",
    slots: { Flex: [/3$/, "column 3"] },
  },
} satisfies Record<string, KindFacts>;

export type Kind = keyof typeof FACTS;
export const KINDS: Record<Kind, KindFacts> = FACTS;

/** A seat is the [x, y, z] from the slot's corner to that of the labware. */
export interface Model {
  readonly id: string;
  readonly kind: Kind;
  readonly displayName: string;
  readonly aliases?: readonly string[];
  readonly height: number;
  /** How far it stands up above its labware. */
  readonly overLabware?: number;
  readonly seat: readonly number[];
  /** In the OT-2's right column it faces the other way. */
  readonly turnedSeat?: readonly number[];
  /** Below level 2.14. */
  readonly earlySeat?: readonly number[];
  /** Only models that fit a Flex have this. */
  readonly flexSeat?: readonly number[];
}

export function modelNamed(given: Value): Model {
  const name = asStr(given, "a module's name");
  const models = Object.entries(MODELS).map(([id, facts]) => ({ id, ...facts }) as Model);
  const model = models.find(({ id, aliases }) => id === name || aliases?.includes(name.toLowerCase()));
  if (model) return model;
  const names = models.flatMap(({ id, aliases = [] }) => [id, ...aliases]);
  const hint = didYouMean(name, names) || `. The models are ${Object.keys(MODELS).join(", ")}`;
  throw valueError(`there is no module named ${repr(given)}${hint}`);
}
