// Ties the Python objects of stdlib-resources/ to the lab model's devices and labware.
import { didYouMean } from "../../common/nearest-name.ts";
import { Device, Labware, type Spot } from "../../lab/places.ts";
import type { Json, Resource } from "../../lab/records.ts";
import {
  asStr,
  findAttribute,
  forEachEntry,
  getAttribute,
  intValue,
  isTrue,
  None,
  ownAttribute,
  PyInstance,
  PyType,
  protocolFrame,
  pyError,
  str,
  thread,
  typeError,
  typeName,
  typeOf,
  type Unit,
  unwrap,
  type Value,
  valueError,
} from "../../python/core/index.ts";
import type { Node } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/source.ts";
import { pathTo } from "../../syntax/walk.ts";
import { type JsonContext, toParams } from "../json.ts";
import { assumeValue, valueIfGiven } from "../readings/assumptions.ts";
import { Reading } from "../readings/reading.ts";
import { run } from "../run.ts";
import { warnOfIdleStatements } from "./idle-statements.ts";
import { WAITS } from "./service-method.ts";

const KINDS: readonly Resource["kind"][] = ["labware", "device", "substance", "data"];
/** Where labware stands whose start position names no device. */
const BENCH = "bench";

const declared = new Map<Value, Device | Labware | { resource: Resource }>();
const variableNames = new WeakMap<Span, { stem: string | undefined; isAlone: boolean }>();
const inService = new Set<Value>();
const nextNumbers = new Map<string, number>();
const protocolFiles = new Set<Unit>();

/** Notes the protocol's own files among the calls that are under way. */
export function noteProtocolFiles(): void {
  for (let { frame } = thread; frame; frame = frame.caller)
    if (!frame.fn.code.unit.isLibrary) protocolFiles.add(frame.fn.code.unit);
}

const flag = (object: Value, name: string): boolean => isTrue(findAttribute(object, name) ?? false);
export const isPosition = (value: Value): boolean => typeOf(value).lookup("_is_position") === true;

function nameIn(target: Node | undefined): string | undefined {
  if (target?.kind === "Subscript") return nameIn(target.object);
  return target?.kind === "Name" ? target.id : target?.kind === "Attribute" ? target.name.id : undefined;
}

/** The variable that the resource being made is about to be assigned to. `isAlone`: it is not one of several there. */
function variableBeingAssigned(object: Value): { stem: string | undefined; isAlone: boolean } {
  let frame = protocolFrame();
  // Step out of the constructors of the protocol's own resource classes.
  while (frame?.caller && frame.fn.code.name === "__init__" && frame.slots[0] === object) frame = frame.caller;
  if (!frame) return { stem: undefined, isAlone: false };
  let found = variableNames.get(frame.at);
  if (!found) {
    const path = pathTo(frame.fn.code.scope.node, frame.at);
    const statement = path.findLast(({ kind }) => kind === "Assign" || kind === "AnnotatedAssign");
    let target: Node | undefined =
      statement?.kind === "Assign"
        ? statement.targets[0]
        : statement?.kind === "AnnotatedAssign"
          ? statement.target
          : undefined;
    let value = statement && path[path.indexOf(statement) + 1];
    if (target?.kind === "Tuple" && value?.kind === "Tuple") {
      const index = value.items.findIndex((item) => path.includes(item));
      [target, value] = [target.items[index], value.items[index]];
    }
    found = { stem: nameIn(target), isAlone: value === frame.at && target?.kind !== "Subscript" };
    variableNames.set(frame.at, found);
  }
  return found;
}

function inventName(object: Value): string {
  const {
    stem = typeName(object)
      .replace(/(Service)?Resource$/, "")
      .toLowerCase() || "resource",
    isAlone,
  } = variableBeingAssigned(object);
  if (isAlone && !run.lab.hasName(stem)) return stem;
  let number = nextNumbers.get(stem) ?? (isAlone ? 2 : 0);
  while (run.lab.hasName(`${stem}_${number}`)) number++;
  nextNumbers.set(stem, number + 1);
  return `${stem}_${number}`;
}

/** Returns the resource's name. */
export function declare(object: Value, givenName: Value, isPool: boolean): string {
  const kind = KINDS.find((known) => known === getAttribute(object, "kind"));
  if (!kind) throw valueError(`a resource's kind must be one of ${KINDS.join(", ")}`);
  noteProtocolFiles();
  const name = givenName === None ? inventName(object) : asStr(givenName, "a resource's name");
  const resource: Resource = {
    name,
    kind,
    class: typeName(object),
    at: run.location(),
    properties: {},
    ...(isPool && { pool: true }),
  };
  if (kind === "device") {
    const [reachesAnywhere, needsLidOff, keepsOrder] = ["reaches_anywhere", "needs_lid_off", "keeps_order"].map(
      (trait) => flag(object, trait),
    );
    declared.set(
      object,
      run.lab.addDevice(resource, {
        classes: typeOf(object).mro.map((type) => type.name),
        reachesAnywhere,
        needsLidOff,
        keepsOrder,
      }),
    );
  } else if (kind === "labware") declared.set(object, run.lab.addLabware(resource, flag(object, "is_fetched")));
  else {
    declared.set(object, { resource });
    run.ledger.noteResource(resource);
  }
  return name;
}

function resourceJson(value: PyInstance): Json | undefined {
  if (typeOf(value).lookup("_is_well") === true) return str(value);
  if (!isPosition(value)) return declared.get(value)?.resource.name;
  const { device, position = null } = spotOf(value);
  return { device: device.resource.name, position };
}

export const jsonContext = (readings?: number[]): JsonContext => ({ readings, special: resourceJson, valueIfGiven });

/** Protocols assign to `lidded` and `kwargs` freely, so the model reads them when they begin to matter. */
function sync(object: Value, withProperties: boolean): void {
  const model = declared.get(object);
  if (!model) return;
  const { resource } = model;
  const lidded = model instanceof Labware && flag(object, "lidded");
  if (model instanceof Labware && (lidded !== model.lidded || !resource.lidded)) run.lab.places.setLid(model, lidded);
  const assigned = model instanceof Labware && WAITS.find((name) => ownAttribute(object, name) !== undefined);
  if (assigned)
    run.ledger.report(
      "error",
      "relation",
      `${resource.name}.${assigned} was assigned to, which has no effect; call it: ${assigned}(...)`,
      { at: resource.at },
    );
  if (!withProperties) return;
  const entries: [string, Value][] = [];
  for (const name of ["capacity", "priority", "filled", "outside_cost", "direction", "data_type"])
    entries.push([name, ownAttribute(object, name) ?? None]);
  forEachEntry(getAttribute(object, "kwargs"), (key, value) => entries.push([str(key), value]));
  resource.properties = {
    ...resource.properties,
    ...toParams(
      entries.filter(([, value]) => value !== None),
      jsonContext(),
    ),
  };
  run.ledger.noteResource(resource);
}

export function syncAllResources(): void {
  for (const object of declared.keys()) sync(object, true);
  run.lab.waits.warnOfLastWaits();
  warnOfIdleStatements(protocolFiles, new Set(declared.keys()));
}

function wrongKind(value: Value, wanted: string): never {
  const model = declared.get(value);
  if (model)
    throw typeError(
      `expected ${wanted}, but ${model.resource.name} is ${model.resource.kind === "device" ? "a device" : model.resource.kind}`,
    );
  const isResource = value instanceof PyInstance && value.cls.mro.some(({ name }) => name === "Resource");
  if (isResource) throw pyError("RuntimeError", `${typeName(value)}.__init__ must call super().__init__(proc, name)`);
  if (value instanceof PyType)
    throw typeError(`expected ${wanted}, not the class ${value.name}. To make one, write ${value.name}()`);
  if (typeOf(value).lookup("_is_well") === true) throw typeError(`expected ${wanted}, but ${str(value)} is one well`);
  throw typeError(`expected ${wanted}, not ${typeName(value)}`);
}

export const isLabware = (value: Value): boolean => declared.get(value) instanceof Labware;

/** Without reading the object's attributes, which may hold readings. */
export function declaredLabware(value: Value): Labware {
  const model = declared.get(value);
  return model instanceof Labware ? model : wrongKind(value, "labware");
}

export function labwareOf(value: Value): Labware {
  const model = declaredLabware(value);
  sync(value, !model.isInUse);
  return model;
}

export function deviceOf(value: Value): Device {
  const model = typeof value === "string" ? run.lab.deviceNamed(value) : declared.get(value);
  if (model instanceof Device) {
    // A session has no end at which to sync, and a run needs a device's capacity by its first step.
    if (run.isLive && !inService.has(value)) {
      inService.add(value);
      sync(value, true);
    }
    return model;
  }
  if (typeof value === "string")
    throw valueError(`there is no device named '${value}'${didYouMean(value, run.lab.deviceNames())}`);
  return wrongKind(value, "a device");
}

function bench(): Device {
  const resource: Resource = {
    name: BENCH,
    kind: "device",
    class: "DeviceResource",
    at: run.location(),
    properties: {},
  };
  return run.lab.addDevice(resource, {
    classes: ["DeviceResource"],
    reachesAnywhere: false,
    needsLidOff: false,
    keepsOrder: false,
    isInvented: true,
  });
}

function positionOf(value: Value): Spot["position"] {
  if (value === None) return undefined;
  const given = unwrap(value instanceof Reading ? assumeValue(value) : value);
  const position = typeof given === "string" ? given : intValue(given);
  if (position === undefined || typeof position === "bigint" || typeof given === "boolean")
    throw typeError(`a position must be a whole number or a name, not ${typeName(value)}`);
  if (typeof position === "number" && position < 0) throw valueError(`a position cannot be negative (${position})`);
  return position;
}

/** From a device, a device's name or a `Position`, and perhaps a position on it. */
export function spotOf(place: Value, position: Value = None): Spot {
  if (!isPosition(place)) return { device: deviceOf(place), position: positionOf(position) };
  const resource = getAttribute(place, "resource");
  return {
    device: resource === None ? bench() : deviceOf(resource),
    position: positionOf(position === None ? getAttribute(place, "position") : position),
  };
}
