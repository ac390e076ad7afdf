// `_linq`, through which stdlib-resources/linq/ reaches the lab model. Its stub file there describes each function.
import { DIAGNOSTIC_CODES } from "../../common/diagnostic.ts";
import { Halt } from "../../common/limits.ts";
import { didYouMean } from "../../common/nearest-name.ts";
import { Footprint } from "../../lab/holds.ts";
import type { Labware, Spot } from "../../lab/places.ts";
import type { Resource } from "../../lab/records.ts";
import { Slots } from "../../lab/slots.ts";
import {
  asFloat,
  asSize,
  call,
  isTrue,
  itemsOf,
  None,
  nativeFunctions,
  PyFloat,
  PyList,
  PyTuple,
  str,
  typeName,
  typeOf,
  type Value,
  valueError,
  variadic,
} from "../../python/core/index.ts";
import { toParams } from "../json.ts";
import { keywordsOf, returningNone } from "../pythonlab/module.ts";
import { deviceOf, jsonContext } from "../pythonlab/resources.ts";
import { secondsOf, timingOf } from "../pythonlab/timing.ts";
import { routineFor, transport } from "../pythonlab/transport.ts";
import { measure } from "../pythonlab/units.ts";
import { assumeSide } from "../readings/assumptions.ts";
import { nameStep } from "../readings/given.ts";
import { confinedBy } from "../readings/influence.ts";
import { noteFirstReading } from "../readings/library.ts";
import { Measured, Reading } from "../readings/reading.ts";
import { currentSite } from "../readings/sites.ts";
import { run } from "../run.ts";
import { callAtLine, keepLine, lineNumber } from "./lines.ts";
import { workflows } from "./workflows.ts";

const idsOf = (ids: Value): number[] => itemsOf(ids).map(asSize);
const labelOf = (label: Value) => (label === None ? undefined : str(label));
const codeOf = (name: Value) => DIAGNOSTIC_CODES.find((code) => code === name) ?? "internal";
const spotAt = (device: Value, slot: Value): Spot => ({
  device: deviceOf(device),
  position: slot === None ? undefined : typeof slot === "string" ? slot : asSize(slot),
});

const resourceOf = (name: Value, kind: Resource["kind"], type: string, properties: Value): Resource => ({
  name: str(name),
  kind,
  class: type,
  at: run.location(),
  properties: toParams([...keywordsOf(properties)].filter(([, value]) => value !== None)),
});

function addDevice(name: Value, service: Value, pools: Value, isPool: boolean, properties: Value): void {
  if (run.lab.hasName(str(name))) throw valueError(`the name '${str(name)}' is already taken`);
  const resource = resourceOf(name, "device", isPool ? str(name) : typeName(service), properties);
  if (isPool) resource.pool = true;
  const own = isPool ? [] : typeOf(service).mro.map((type) => type.name);
  run.lab.addDevice(resource, {
    classes: [...own, ...itemsOf(pools).map(str)],
    reachesAnywhere: typeOf(service).lookup("reaches_anywhere") === true,
    needsLidOff: false,
    keepsOrder: false,
    isInvented: resource.properties.implied === true,
  });
}

export function linqModule(): Record<string, Value> {
  const pieces: Labware[] = [];
  const slots = new Slots(run.ledger, (later, earlier) => transport.waitsFor(later, earlier));
  const routineOf = (service: Value, action: Value) => (action === None ? undefined : routineFor(service, str(action)));

  const perform = (...[name, service, action, expands, handles, inputs, seconds, label, waits]: Value[]): Value => {
    const [device, labware, after] = [deviceOf(name), idsOf(handles).map((index) => pieces[index]), idsOf(waits)];
    const routine = routineOf(service, isTrue(expands) ? action : None);
    const readings: number[] = [];
    const measured = measure(service, str(action), keywordsOf(inputs), jsonContext(readings));
    const step = { device, action: routine?.action ?? str(action), labware, label: labelOf(label) };
    const first = run.ledger.commandCount + 1;
    const id = transport.work(device, labware, routine, after, () => {
      const chores = run.ledger.commandCount < first ? [] : [run.ledger.commandCount];
      return transport.perform({ ...step, ...measured, duration: asFloat(seconds) }, [
        ...after,
        ...readings,
        ...chores,
      ]);
    });
    noteFirstReading();
    nameStep(id, { ...step, device: device.resource.name, labware: labware.map(({ resource }) => resource.name) });
    return new PyTuple([first, id, run.ledger.commandCount, new Measured(id, currentSite())]);
  };

  return nativeFunctions({
    "here()": keepLine,
    "is_for_a_run()": () => run.isForARun,
    "line_number(line)": (line) => lineNumber(asSize(line)),
    "call_at(*args)": variadic(([line, callee, ...args]) => callAtLine(asSize(line), callee, args)),
    "note_workflow(workflow)": returningNone((workflow) => workflows.push(workflow)),
    "report(severity, code, message)": returningNone((severity, code, message) =>
      run.ledger.report(severity === "error" ? "error" : "warning", codeOf(code), str(message)),
    ),
    "halt(message)": (message) => {
      throw new Halt("process", str(message), run.origin());
    },
    "did_you_mean(name, names)": (name, names) => didYouMean(str(name), itemsOf(names).map(str)),
    "seconds(role, value)": (role, value) => new PyFloat(secondsOf(str(role), value)),
    "add_data(name, kind, properties)": returningNone((name, kind, properties) =>
      run.ledger.noteResource(resourceOf(name, "data", str(kind), properties)),
    ),
    "add_device(name, service, pools, is_pool, properties)": returningNone((name, service, pools, isPool, properties) =>
      addDevice(name, service, pools, isTrue(isPool), properties),
    ),
    "add_labware(name, device, slot, properties)": (name, device, slot, properties) => {
      const labware = run.lab.addLabware(resourceOf(name, "labware", "Labware", properties), false);
      run.lab.places.setStart(labware, spotAt(device, slot));
      slots.note(labware);
      return pieces.push(labware) - 1;
    },
    "carry(labware, mover, action, device, slot, seconds, label, after, service, reason)": (
      ...[handle, mover, action, device, slot, seconds, label, after, service, reason]
    ) => {
      const labware = pieces[asSize(handle)];
      const trip = {
        labware,
        target: spotAt(device, slot),
        mover: deviceOf(mover),
        action: str(action),
        duration: asFloat(seconds),
        isEstimated: false,
        label: labelOf(label),
        after: idsOf(after),
      };
      const id = transport.carry(trip, routineOf(service, reason)?.entry);
      slots.note(labware, id);
      return id;
    },
    "perform(device, service, action, expands, labware, inputs, seconds, label, after)": perform,
    "constrain(kind, amount, first, from_start, second, to_end)": returningNone(
      (kind, amount, first, fromStart, second, toEnd) =>
        run.ledger.addConstraint({
          ...(kind === "direct_after" ? { kind } : timingOf(str(kind), amount)),
          from: asSize(first),
          fromEdge: isTrue(fromStart) ? "start" : undefined,
          to: asSize(second),
          toEdge: isTrue(toEnd) ? "end" : undefined,
          at: run.location(),
        }),
    ),
    "reserve(first, last)": returningNone((first, last) => transport.reserve("use", asSize(first), asSize(last))),
    "waits_for(later, earlier)": (later, earlier) => transport.waitsFor(asSize(later), asSize(earlier)),
    "decide(condition, is_expected, confine)": (condition, isExpected, confine) => {
      if (!(condition instanceof Reading)) return isTrue(condition);
      const confineTo = (readings: readonly number[]): string | undefined => {
        const reason = call(confine, [new PyList([...readings])]);
        return reason === None ? undefined : str(reason);
      };
      return confinedBy(confineTo, () => assumeSide(condition, isTrue(isExpected) || undefined));
    },
    "hold(readings, labware, devices)": returningNone((readings, handles, devices) => {
      const [footprint, labware] = [new Footprint(), idsOf(handles).map((index) => pieces[index])];
      for (const name of itemsOf(devices)) footprint.add(deviceOf(name), labware, []);
      run.lab.holds.hold(idsOf(readings), footprint);
    }),
    "hold_everything(readings)": returningNone((readings) => run.lab.holds.holdEverything(idsOf(readings))),
    "report_slot_clashes()": returningNone(() => slots.reportClashes()),
  });
}
