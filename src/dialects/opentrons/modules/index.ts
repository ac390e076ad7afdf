// Loading modules.
import "./module-api.ts";
import { isTrue, PyDict, repr, type Value, valueError } from "../../../python/core/index.ts";
import { isAbsent } from "../arguments.ts";
import { checkModulePlacement } from "../deck/rules.ts";
import { defineApi } from "../define-api.ts";
import { contextType, type Robot } from "../robot.ts";
import { type Slot, slotNamed } from "../seats.ts";
import { AbsorbanceReader } from "./absorbance-reader.ts";
import { HeaterShaker } from "./heater-shaker.ts";
import { MagneticBlock, MagneticModule } from "./magnetic.ts";
import { KINDS, type Model, modelNamed } from "./models.ts";
import { type Module, Modules } from "./module.ts";
import { TemperatureModule } from "./temperature.ts";
import { Thermocycler } from "./thermocycler.ts";

const CLASSES = {
  temperature: TemperatureModule,
  magnetic: MagneticModule,
  thermocycler: Thermocycler,
  heaterShaker: HeaterShaker,
  magneticBlock: MagneticBlock,
  absorbanceReader: AbsorbanceReader,
};

const THERMOCYCLER_SLOT = 7;

function slotFor(robot: Robot, { kind, displayName, flexSeat }: Model, location: Value | undefined): Slot {
  const { title, slots } = KINDS[kind];
  const allowed = robot.type === "Flex" && !flexSeat ? undefined : slots[robot.type];
  if (!allowed) throw valueError(`the ${displayName} does not fit the ${robot.type}`);
  const [pattern, where] = allowed;
  if (isAbsent(location) && kind !== "thermocycler")
    throw valueError(`load_module() needs a location for a ${title}, which can stand in ${where}`);
  const slot = slotNamed(robot, isAbsent(location) ? THERMOCYCLER_SLOT : location);
  if (slot.isStaging || !pattern.test(slot.name))
    throw valueError(`a ${title} cannot stand in slot ${slot.name}, only in ${where}`);
  return slot;
}

function configure(thermocycler: Thermocycler, configuration: Value | undefined): void {
  const { robot, slot } = thermocycler;
  if (!isAbsent(configuration) && configuration !== "semi" && configuration !== "full")
    throw valueError(`a Thermocycler's configuration is 'full' or 'semi', not ${repr(configuration)}`);
  thermocycler.isSemi = configuration === "semi";
  const columns = robot.type === "Flex" || thermocycler.isSemi ? 1 : 2;
  thermocycler.footprint = robot.slots.filter(({ row, column }) => row >= slot.row && column < columns);
}

function loadModule(robot: Robot, name: Value, location?: Value, configuration?: Value): Module {
  if (configuration !== undefined && isTrue(configuration))
    robot.require("the configuration argument of load_module()");
  const model = modelNamed(name);
  if (model.kind === "magneticBlock") robot.require("the Magnetic Block");
  if (model.kind === "absorbanceReader") robot.require("the Absorbance Reader");
  const module = new CLASSES[model.kind](robot, model, slotFor(robot, model, location));
  if (module instanceof Thermocycler) configure(module, configuration);
  checkModulePlacement(module);
  for (const slot of robot.usesEngine ? module.footprint : [module.slot]) slot.module = module;
  const { loaded, onDeck } = robot.part(Modules);
  loaded.push(module);
  onDeck.push(module);
  robot.perform("load_module", { module: module.name, model: model.id, location: module.slot.location }, 0);
  return module;
}

defineApi<Robot>(
  contextType,
  { "load_module(module_name, location?, configuration?)": loadModule },
  {
    loaded_modules: (robot) =>
      PyDict.from(robot.part(Modules).loaded.map((module) => [module.slot.number ?? 0, module])),
  },
);
