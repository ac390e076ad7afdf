// What the robot has, and whether that will do for a command.
import type { Params } from "../../lab/records.ts";
import { own } from "../remote.ts";
import type { Http } from "./http.ts";
import { areasOf, type Fixture, type RobotCommand, type RobotType } from "./vendor-data.ts";

const TYPES = new Map<unknown, RobotType>([
  ["OT-2 Standard", "OT-2"],
  ["OT-3 Standard", "Flex"],
]);
const IDENTITY = {
  name: "name",
  model: "robot_model",
  serial: "robot_serial",
  software: "api_version",
  firmware: "fw_version",
};
const EARLIEST_SOFTWARE = "8.2";

export interface AttachedModule {
  id: string;
  serialNumber: string;
  moduleModel: string;
  data?: { speedStatus?: string; lidStatus?: string };
}

/** Such as heaterShakerModule. */
export const kindOf = (model: string): string => model.replace(/V\d+$/, "");

export interface Equipment {
  type: RobotType;
  identity: Params;
  mounts: string[];
  moduleKinds: string[];
  areas: Set<string>;
}

export async function equipmentOf(http: Http): Promise<Equipment> {
  // Not repeated, so that a wrong address shows at once.
  const health = await http.send("GET", "/health");
  const [type, software] = [TYPES.get(own(health, "robot_model")), String(own(health, "api_version"))];
  if (!type) throw new Error(`${http.url.origin} is not an OT-2 or a Flex`);
  // The vendor's development builds count from 0.
  if (!software.startsWith("0.") && software.localeCompare(EARLIEST_SOFTWARE, "en", { numeric: true }) < 0)
    throw new Error(`the robot's software is ${software}, and ${EARLIEST_SOFTWARE} or later is needed`);
  const instruments =
    await http.get<{ mount: string; instrumentName?: string; serialNumber?: string }[]>("/instruments");
  const modules = await http.get<AttachedModule[]>("/modules");
  const { cutoutFixtures } = await http.get<{ cutoutFixtures: Fixture[] }>("/deck_configuration");
  const identity: Params = {
    ...Object.fromEntries(Object.entries(IDENTITY).map(([key, field]) => [key, own(health, field) ?? null])),
    instruments: instruments.map(({ mount, instrumentName = null, serialNumber = null }) => ({
      mount,
      name: instrumentName,
      serial: serialNumber,
    })),
    modules: modules.map(({ moduleModel, serialNumber }) => ({ model: moduleModel, serial: serialNumber })),
  };
  const moduleKinds = modules.map(({ moduleModel }) => kindOf(moduleModel));
  return {
    type,
    identity,
    mounts: instruments.map(({ mount }) => mount),
    moduleKinds,
    areas: areasOf(type, cutoutFixtures),
  };
}

/** The robot lets some models stand in for others, so it judges those itself, when they are loaded. */
export function lackFor(
  { commandType, params }: RobotCommand,
  { mounts, moduleKinds, areas }: Equipment,
): string | undefined {
  if (commandType === "loadPipette")
    return mounts.includes(String(params.mount)) ? undefined : `the robot has no pipette on its ${params.mount} mount`;
  if (commandType === "loadModule") {
    const kind = kindOf(String(params.model));
    // A magnetic block has no cable.
    return kind === "magneticBlock" || moduleKinds.includes(kind)
      ? undefined
      : `no ${params.model} is connected to the robot`;
  }
  if (params.strategy === "usingGripper" && !mounts.includes("extension")) return "the robot has no gripper";
  const place = params.location ?? params.newLocation ?? params;
  const area = own(place, "addressableAreaName") ?? own(place, "slotName");
  return area === undefined || areas.has(String(area)) ? undefined : `the robot's deck configuration has no ${area}`;
}
