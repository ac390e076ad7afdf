// Putting pipettes on their mounts.
import { didYouMean } from "../../../common/nearest-name.ts";
import {
  asStr,
  isTrue,
  PyDict,
  pyError,
  repr,
  str,
  typeError,
  unwrap,
  type Value,
  valueError,
} from "../../../python/core/index.ts";
import { isAbsent } from "../arguments.ts";
import { fixedTrashOf } from "../deck/disposal.ts";
import { WidePipette } from "../deck/move-labware.ts";
import { defineApi } from "../define-api.ts";
import { refusal } from "../errors.ts";
import { Mount } from "../names.ts";
import { contextType, type Robot } from "../robot.ts";
import { doubt } from "./doubts.ts";
import { Instrument, type MountName, Mounts } from "./instrument.ts";
import { MODELS, type Model, overlapParams } from "./models.ts";
import { racksIn } from "./tip-racks.ts";
import { checkRack } from "./tip-steps.ts";

export function mountNamed(value: Value): MountName {
  const member = Object.values(Mount).find((one) => one === value);
  const name = (member?.name ?? str(value)).toLowerCase();
  if (name === "left" || name === "right") return name;
  const message = `a pipette's mount is 'left' or 'right', not ${repr(value)}`;
  throw member || typeof unwrap(value) === "string" ? valueError(message) : typeError(message);
}

function modelNamed({ type }: Robot, loadName: string): Model {
  const model = MODELS.get(loadName);
  if (model?.robot === type) return model;
  const names = [...MODELS].filter(([, { robot }]) => robot === type).map(([name]) => name);
  if (!model)
    throw valueError(
      `there is no pipette '${loadName}'${didYouMean(loadName, names) || `; the ${type} takes ${names.join(", ")}`}`,
    );
  const message = `${loadName} is a pipette of the ${model.robot}, but this protocol is for the ${type}, which takes ${names.join(", ")}`;
  throw refusal("InvalidSpecificationForRobotTypeError", message);
}

function loadInstrument(robot: Robot, ...[name, givenMount, racks, replaces = false, detects]: Value[]): Instrument {
  const loadName = asStr(name, "a pipette's name").toLowerCase();
  const model = modelNamed(robot, loadName);
  const takesBoth = model.channels === 96;
  if (isAbsent(givenMount) && !takesBoth) throw valueError(`${loadName} needs a mount, 'left' or 'right'`);
  const asked = isAbsent(givenMount) ? "left" : mountNamed(givenMount);
  const mount = takesBoth ? "left" : asked;
  const mounts = robot.part(Mounts);
  if (takesBoth && mounts.right)
    throw pyError("RuntimeError", `${loadName} needs both mounts, but ${mounts.right.title} is loaded`);
  if (mount === "right" && mounts.left?.model.channels === 96)
    doubt("constraint", `${mounts.left.title} takes up both mounts, so no robot can also have a ${loadName}`);
  const earlier = mounts[mount];
  if (earlier && !isTrue(replaces))
    throw pyError(
      "RuntimeError",
      `the ${mount} mount already has a ${earlier.loadName}; to change it, pass replace=True`,
    );
  if (!isAbsent(detects)) robot.require("liquid_presence_detection=");
  if (!isAbsent(detects) && robot.type !== "Flex") throw refusal("RobotTypeError", "only the Flex can sense liquid");
  const pipette = new Instrument(robot, loadName, model, mount);
  pipette.detectsLiquid = !isAbsent(detects) && isTrue(detects);
  if (!isAbsent(racks) && isTrue(racks)) pipette.tipRacks = racks;
  for (const rack of racksIn(pipette.tipRacks)) checkRack(pipette, rack);
  pipette.trash = fixedTrashOf(robot);
  mounts[mount] = pipette;
  if (takesBoth) robot.part(WidePipette).tipLength = () => (pipette.hasTip ? pipette.tipLength : 0);
  pipette.perform("load_pipette", { pipette_name: model.name, ...overlapParams(robot) }, 0);
  return pipette;
}

defineApi<Robot>(
  contextType,
  { "load_instrument(instrument_name, mount?, tip_racks?, replace?, liquid_presence_detection?)": loadInstrument },
  {
    loaded_instruments: (robot) => {
      const { left, right } = robot.part(Mounts);
      return PyDict.from([left, right].flatMap((pipette) => (pipette ? [[pipette.mount, pipette]] : [])));
    },
  },
);
