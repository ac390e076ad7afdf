// The vendor's private attributes that published protocols lean on. Any other is named in an error that ends the run:
// if the protocol could catch it, it would take a path that it does not take on a robot.
import {
  builtinType,
  callMethod,
  defineMethods,
  defineProperties,
  forEachEntry,
  None,
  nativeFunctions,
  noAttributeError,
  PyDict,
  PyFloat,
  PyObject,
  type PyType,
  str,
  unsupported,
  type Value,
} from "../../../python/core/index.ts";
import { finite, isAbsent } from "../arguments.ts";
import { setRailLights } from "../context.ts";
import { refusal } from "../errors.ts";
import { asWell } from "../labware/well.ts";
import { Mount } from "../names.ts";
import { type Instrument, instrumentType, Mounts } from "../pipettes/instrument.ts";
import { mountNamed } from "../pipettes/load.ts";
import { contextType, type Robot } from "../robot.ts";

const KNOWN = "Of the private API it has is_simulator, the lights, a pipette's mount and its pick_up_current";
const lacks = (name: string) => unsupported(`${name}, which is private to the Opentrons software. ${KNOWN}`);

type Members = Record<string, Value>;

/** One of the vendor's inner objects, with only the members that we have. */
class Inner extends PyObject {
  constructor(
    readonly path: string,
    readonly members: Members,
  ) {
    super();
  }
}

defineMethods<Inner>(builtinType("opentrons.Private", Inner), {
  "__getattr__(name, /)": (self, given) => {
    const name = str(given);
    if (Object.hasOwn(self.members, name)) return self.members[name];
    throw name.startsWith("__") ? noAttributeError(self, name) : lacks(`${self.path}.${name}`);
  },
  "__setattr__(name, value, /)": (self, name) => {
    throw lacks(`assigning to ${self.path}.${str(name)}`);
  },
});

const mountOf = ({ mount }: Instrument): Value => (mount === "left" ? Mount.LEFT : Mount.RIGHT);

function configure(pipette: Instrument, name: Value, value: Value): void {
  if (str(name) !== "pick_up_current") throw lacks(`the pipette setting '${str(name)}'`);
  // One release took a current for each number of tips.
  const current = finite(
    value instanceof PyDict ? (value.get(pipette.layout.active.length) ?? None) : value,
    "pick_up_current",
  );
  pipette.pickUpCurrent = current === pipette.model.pickUpCurrent ? undefined : current;
}

function hardwarePipette(pipette: Instrument): Value {
  const settings = { pick_up_current: new PyFloat(pipette.pickUpCurrent ?? pipette.model.pickUpCurrent) };
  return new Inner("the hardware's pipette", {
    config: new Inner("a pipette's config", settings),
    ...nativeFunctions({
      "update_config_item(elem_name, elem_val?)": (first, second) => {
        if (typeof first === "string") configure(pipette, first, second ?? None);
        else forEachEntry(first, (name, value) => configure(pipette, name, value));
        return None;
      },
    }),
  });
}

function hardware(robot: Robot): Value {
  const mounts = robot.part(Mounts);
  const attached = ({ left, right }: Mounts): Value =>
    PyDict.from([
      [Mount.LEFT, left ? hardwarePipette(left) : None],
      [Mount.RIGHT, right ? hardwarePipette(right) : None],
    ]);
  return new Inner("hardware", {
    is_simulator: callMethod(robot, "is_simulating"),
    get _attached_instruments() {
      return attached(mounts);
    },
    get hardware_instruments() {
      return attached(mounts);
    },
    ...nativeFunctions({
      "get_pipette(mount)": (mount) => {
        const pipette = mounts[mountNamed(mount)];
        if (pipette) return hardwarePipette(pipette);
        throw refusal("PipetteNotAttachedError", `the ${mountNamed(mount)} mount has no pipette`);
      },
      "set_lights(button?, rails?)": (_, rails) => {
        if (!isAbsent(rails)) setRailLights(robot, rails);
        return None;
      },
    }),
  });
}

const manager = (robot: Robot): Value => new Inner("_hw_manager", { hardware: hardware(robot) });

const contextCore = (robot: Robot): Value =>
  new Inner("the protocol's _core", {
    _hw_manager: manager(robot),
    _sync_hardware: hardware(robot),
    ...nativeFunctions({ "get_hardware()": () => hardware(robot) }),
  });

const pipetteCore = (pipette: Instrument): Value =>
  new Inner("a pipette's _core", nativeFunctions({ "get_mount()": () => mountOf(pipette) }));

function refuseOthers(type: PyType, names: string): void {
  for (const name of names.split(" ")) {
    defineProperties(type, {
      [name]: () => {
        throw lacks(`${type.name}.${name}`);
      },
    });
  }
}

defineProperties<Robot>(contextType, { _hw_manager: manager, _core: contextCore, _implementation: contextCore });
defineProperties<Instrument>(instrumentType, {
  _core: pipetteCore,
  _implementation: pipetteCore,
  _has_tip: (self) => self.hasTip,
  _tip_racks: (self) => self.tipRacks,
  _last_tip_picked_up_from: [
    (self) => self.tipOrigin ?? None,
    (self, well) => {
      self.tipOrigin = asWell(well);
    },
  ],
});
refuseOthers(
  contextType,
  "_api_version _broker _commands _core_map _instruments _robot _fixed_trash _params broker robot",
);
refuseOthers(
  instrumentType,
  "_api_version _broker _ctx _protocol_core _starting_tip _user_specified_trash _well_bottom_clearances broker",
);
