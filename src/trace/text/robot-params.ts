// An Opentrons command holds all that the robot's own API asks for. A reader needs less, and in fewer words.
import type { Command, Json, Params } from "../../lab/records.ts";

type Step = Pick<Command, "action" | "params">;

export const isRecord = (value: Json | undefined): value is Params =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const isRobotCommand = ({ action, params }: Step): boolean =>
  params.mount === "left" ||
  params.mount === "right" ||
  /^(comment|wait_for_(duration|resume)|(load|move)_labware)$/.test(action) ||
  (typeof params.module === "string" && /^load_module$|\//.test(action));

/** Such as "+1" for a height alone, or " x+2 z-1". */
function shift(offset: Json | undefined): string {
  const moved = Object.entries(isRecord(offset) ? offset : {}).filter(([, mm]) => typeof mm === "number" && mm !== 0);
  const signed = (mm: Json): string => `${Number(mm) > 0 ? "+" : ""}${Number(Number(mm).toFixed(2))}`;
  if (moved.length === 1 && moved[0][0] === "z") return signed(moved[0][1]);
  return moved.map(([axis, mm]) => ` ${axis}${signed(mm)}`).join("");
}

function seat(location: Json): string | undefined {
  if (!isRecord(location)) return undefined;
  const { slot_name: slot, addressable_area_name: area, module, labware, off_deck: isOffDeck } = location;
  if (isOffDeck) return "off the deck";
  if (typeof (slot ?? area) === "string")
    return /Chute/.test(String(area)) ? "the waste chute" : `slot ${slot ?? area}`;
  return typeof (module ?? labware) === "string" ? String(module ?? labware) : undefined;
}

function profile(elements: Json): string | undefined {
  if (!Array.isArray(elements) || !elements.every(isRecord)) return undefined;
  const hold = (step: Json): string => (isRecord(step) ? `${step.celsius} °C ${step.hold_seconds} s` : "");
  return elements
    .map((one) => (Array.isArray(one.steps) ? `${one.repetitions} × (${one.steps.map(hold).join(", ")})` : hold(one)))
    .join(", ");
}

const STRATEGIES = new Map<Json, string>([
  ["using_gripper", "by gripper"],
  ["manual_move_with_pause", "by hand"],
  ["manual_move_without_pause", "by hand, with no pause"],
]);

const plain = (value: Json): string | undefined => (typeof value === "string" ? value : undefined);
const amount =
  (unit: string, lead = "") =>
  (value: Json): string | undefined =>
    typeof value === "number" ? `${lead}${Number(value.toFixed(3))} ${unit}` : undefined;
const unsaid = (): string => "";
const USUAL_SPEED = 400;

/** In the order of showing. An empty text hides the parameter; undefined leaves it to the usual form. */
const WORDS = new Map<string, (value: Json, params: Params) => string | undefined>([
  ["message", plain],
  ["module", plain],
  ["model", plain],
  ["load_name", plain],
  ["pipette_name", plain],
  ["tip_overlap_not_after_version", () => ""],
  [
    "well_name",
    (name, { well_location: at }) => {
      const isAtTop = isRecord(at) && at.origin === "top" && !shift(at.offset);
      return isRecord(at) ? `${name}${isAtTop ? "" : ` ${at.origin}${shift(at.offset)}`}` : undefined;
    },
  ],
  ["well_location", (_, { well_name: name }) => (name === undefined ? undefined : "")],
  ["addressable_area_name", (name, { offset }) => `${name}${shift(offset)}`],
  ["offset", (_, { addressable_area_name: name }) => (name === undefined ? undefined : "")],
  ["volume", amount("µL")],
  ["flow_rate", amount("µL/s")],
  ["push_out", (volume) => (volume === 0 ? "" : amount("µL", "push out ")(volume))],
  ["speed", (speed) => (speed === USUAL_SPEED ? "" : amount("mm/s")(speed))],
  ["celsius", amount("°C")],
  ["profile_elements", profile],
  ["block_max_volume_ul", amount("µL", "up to ")],
  ["location", (location) => seat(location)?.replace(/^(?!off)/, "on ")],
  ["new_location", (location) => seat(location)?.replace(/^(?!off)/, "to ")],
  ["strategy", (strategy) => STRATEGIES.get(strategy)],
  ["mount", plain],
  ["seconds", amount("s")],
  ...["namespace", "version", "display_name", "alternate_drop_location", "ignore_tip_configuration"].map(
    (name) => [name, unsaid] as const,
  ),
]);

/** The parameters that have words of their own, by name. Empty for any other kind of command. */
export function robotWords(command: Step): Map<string, string> {
  const words = new Map<string, string>();
  if (!isRobotCommand(command)) return words;
  const { params } = command;
  for (const [name, describe] of WORDS) {
    const text = Object.hasOwn(params, name) ? describe(params[name], params) : undefined;
    if (text !== undefined) words.set(name, text);
  }
  return words;
}

/** A module's command names the module in its parameters, and a bin is the only place to go for dropping a tip. */
export const shortAction = (command: Step): string =>
  isRobotCommand(command)
    ? command.action.replace(/^\w+\/|_for_drop_tip$/, "").replace("_addressable_", "_")
    : command.action;
