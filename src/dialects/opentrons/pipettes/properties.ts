// The properties of an InstrumentContext.
import {
  builtinType,
  defineProperties,
  floatValue,
  isTrue,
  None,
  PyDict,
  PyFloat,
  PyObject,
  type PyType,
  pyError,
  repr,
  unwrap,
  type Value,
} from "../../../python/core/index.ts";
import { fromJson } from "../../json.ts";
import { positive, resolved } from "../arguments.ts";
import { defineApi } from "../define-api.ts";
import { versionOf } from "../version.ts";
import { FULL_SPEED, type Instrument, instrumentType } from "./instrument.ts";
import { wellArgument } from "./tip-racks.ts";
import { trashOf } from "./tip-steps.ts";

const STROKES = ["aspirate", "dispense", "blow_out"];

/** `flow_rate`, `speed` or `well_bottom_clearance`: a setting for each kind of stroke. */
class Settings extends PyObject {
  constructor(
    cls: PyType,
    readonly pipette: Instrument,
  ) {
    super();
    this.cls = cls;
  }
}

function settings(
  title: string,
  names: string[],
  get: (pipette: Instrument, stroke: number) => Value,
  set: (pipette: Instrument, stroke: number, value: Value) => void,
): (pipette: Instrument) => Value {
  const type = builtinType(`opentrons.protocol_api.${title}`, undefined, { hasDict: true });
  for (const [stroke, name] of names.entries()) {
    defineProperties<Settings>(type, {
      [name]: [({ pipette }) => get(pipette, stroke), ({ pipette }, value) => set(pipette, stroke, value ?? None)],
    });
  }
  const made = new Map<Instrument, Settings>();
  return (pipette) => made.get(pipette) ?? (made.set(pipette, new Settings(type, pipette)).get(pipette) as Value);
}

function rateOf(given: Value, role: string): number {
  const value = unwrap(resolved(given));
  const rate = typeof value === "string" ? Number(value) : floatValue(value);
  if (rate !== undefined && rate > 0 && Number.isFinite(rate)) return rate;
  throw pyError("AssertionError", `${role} must be a number above 0, not ${repr(given)}`);
}

const sixDecimals = (value: number): number => Number(value.toFixed(6));
const perMm = ({ model }: Instrument, stroke: number): number => model.microlitresPerMm?.[Math.min(stroke, 1)] ?? 1;

function currentVolume({ robot, held, isHeldWhole }: Instrument): Value {
  const isInt = robot.usesEngine ? held === 0 : isHeldWhole && Number.isInteger(held);
  return isInt ? held + 0 : new PyFloat(held);
}

function hardwareState(self: Instrument): Value {
  const { model, volumes, flowRates, hasTip } = self;
  return PyDict.from([
    ["name", model.name],
    ["model", model.model],
    ["display_name", model.displayName],
    ["pipette_id", None],
    ["channels", model.channels],
    ["min_volume", new PyFloat(volumes[0])],
    ["max_volume", volumes[1]],
    ["has_tip", hasTip],
    ["tip_length", new PyFloat(hasTip ? self.tipLength : 0)],
    ["return_tip_height", new PyFloat(self.returnHeight)],
    ["ready_to_aspirate", self.isPrimed],
    ["current_volume", currentVolume(self)],
    ["working_volume", fromJson(self.workingVolume)],
    ["available_volume", fromJson(self.workingVolume - self.held)],
    ...STROKES.map((name, stroke): [string, Value] => [`${name}_flow_rate`, new PyFloat(flowRates[stroke])]),
  ]);
}

defineApi<Instrument>(
  instrumentType,
  {},
  {
    api_version: ({ robot }) => versionOf(robot.level),
    name: ({ model }) => model.name,
    requested_as: ({ loadName }) => loadName,
    model: ({ model }) => model.model,
    mount: ({ mount }) => mount,
    type: ({ model }) => (model.channels === 1 ? "single" : "multi"),
    channels: ({ model }) => model.channels,
    active_channels: ({ layout }) => layout.active.length,
    min_volume: ({ volumes }) => new PyFloat(volumes[0]),
    max_volume: ({ volumes }) => volumes[1],
    current_volume: currentVolume,
    has_tip: ({ hasTip }) => hasTip,
    return_height: ({ returnHeight }) => new PyFloat(returnHeight),
    hw_pipette: hardwareState,
    flow_rate: settings(
      "FlowRates",
      STROKES,
      ({ flowRates }, stroke) => new PyFloat(flowRates[stroke]),
      ({ flowRates }, stroke, value) => {
        flowRates[stroke] = rateOf(value, "a flow rate");
      },
    ),
    speed: settings(
      "PlungerSpeeds",
      STROKES,
      (self, stroke) => new PyFloat(sixDecimals(self.flowRates[stroke] / perMm(self, stroke))),
      (self, stroke, value) => {
        self.flowRates[stroke] = sixDecimals(rateOf(value, "a speed") * perMm(self, stroke));
      },
    ),
    well_bottom_clearance: settings(
      "Clearances",
      STROKES.slice(0, 2),
      ({ clearances }, stroke) => clearances[stroke],
      ({ clearances }, stroke, value) => {
        clearances[stroke] = value;
      },
    ),
    default_speed: [
      ({ robot, speed }) => (robot.usesEngine ? fromJson(speed) : new PyFloat(speed)),
      (self, speed) => {
        self.speed = speed === None ? FULL_SPEED : positive(speed, "default_speed");
        if (self.speed < FULL_SPEED) self.robot.noteSlowedBy("default_speed");
      },
    ],
    tip_racks: [
      (self) => self.tipRacks,
      (self, racks) => {
        self.tipRacks = racks;
      },
    ],
    starting_tip: [
      (self) => self.startingTip ?? None,
      (self, well) => {
        self.startingTip = well === None ? undefined : wellArgument("starting_tip", well);
      },
    ],
    trash_container: [
      trashOf,
      (self, trash) => {
        self.trash = trash === None ? undefined : trash;
      },
    ],
    liquid_presence_detection: [
      (self) => self.detectsLiquid,
      (self, isOn) => {
        self.detectsLiquid = isTrue(isOn);
      },
    ],
  },
);
