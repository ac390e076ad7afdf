// Turning off the heaters and shakers of a protocol's modules.

import { randomUUID } from "node:crypto";
import { messageOf } from "../../common/errors.ts";
import { milliseconds } from "../../common/timers.ts";
import { DeviceFault } from "../driver.ts";
import { type AttachedModule, kindOf } from "./equipment.ts";
import type { Http } from "./http.ts";
import { failureOf, isUnderWay, type RobotRun, type Sent } from "./robot-run.ts";

const HEATERS_OFF = new Map([
  ["temperatureModule", ["temperatureModule/deactivate"]],
  ["thermocyclerModule", ["thermocycler/deactivateBlock", "thermocycler/deactivateLid"]],
  ["heaterShakerModule", ["heaterShaker/deactivateHeater"]],
]);

/** `earlier` has the serial numbers of the modules that earlier protocols of this run have used. */
export async function makeModulesSafe(http: Http, run: RobotRun, earlier: string[]): Promise<void> {
  const { modules: loaded } = await run.state();
  const serials = [...earlier, ...loaded.map(({ serialNumber }) => serialNumber)];
  const modules = (await http.get<AttachedModule[]>("/modules")).filter(({ serialNumber }) =>
    serials.includes(serialNumber),
  );
  const faults: string[] = [];
  const attempt = (work: () => Promise<void>) => work().catch((error) => faults.push(messageOf(error)));
  // Outside the run, where they would queue behind a command that is waiting for its temperature.
  for (const { id, moduleModel } of modules)
    for (const commandType of HEATERS_OFF.get(kindOf(moduleModel)) ?? [])
      await attempt(async () => {
        const path = `/commands?waitUntilComplete=true&timeout=${milliseconds(http.timeout / 2)}`;
        const sent = await http.post<Sent>(path, { commandType, params: { moduleId: id } });
        if (sent.status !== "succeeded")
          throw new Error(isUnderWay(sent) ? `${commandType} has not finished` : failureOf(sent));
      });
  // Inside it, because the robot stops a shaker only where it knows that the latch is closed.
  for (const { serialNumber, data } of modules) {
    if ((data?.speedStatus ?? "idle") === "idle") continue;
    await attempt(async () => {
      const moduleId = loaded.find((one) => one.serialNumber === serialNumber)?.id;
      if (!moduleId)
        throw new Error(`an earlier protocol left Heater-Shaker ${serialNumber} shaking; stop it in the Opentrons App`);
      const stop = { commandType: "heaterShaker/deactivateShaker", params: { moduleId } };
      await run.perform([stop], randomUUID(), AbortSignal.timeout(milliseconds(http.timeout))).catch((error) => {
        throw new Error(`Heater-Shaker ${serialNumber} may still be shaking: ${messageOf(error)}`);
      });
    });
  }
  await attempt(async () => {
    const busy = (await run.recent()).find((one) => isUnderWay(one) && one.commandType.startsWith("thermocycler/"));
    if (busy)
      throw new Error(
        `the robot cannot break off its ${busy.commandType}, and may heat again. Restart the robot to end it`,
      );
  });
  if (faults.length > 0) throw new DeviceFault(faults.join("; "), "unknown");
}
