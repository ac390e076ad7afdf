// What is doubtful in the drivers that a lab file gives. No driver is made here, and none of a user's own is loaded.
import type { Diagnostic } from "../../common/diagnostic.ts";
import { didYouMean } from "../../common/nearest-name.ts";
import { faultInEntry } from "../../drivers/registry.ts";
import { namesOf, scriptedNames } from "../../drivers/simulator.ts";
import type { Command } from "../../lab/records.ts";
import { Turns } from "../../lab/turns.ts";
import type { LabDevice, LabFile } from "../../lab-file/lab-file.ts";
import { driverOf, NO_USE } from "./driver-entry.ts";

const warningAt = ({ at }: LabDevice, message: string): Diagnostic => ({
  severity: "warning",
  code: "driver",
  message,
  at,
});

/** What would stop a run that needs one of the devices. */
export async function driverWarnings({ devices }: Pick<LabFile, "devices">): Promise<Diagnostic[]> {
  const warnings: Diagnostic[] = [];
  for (const device of devices.filter(({ driver }) => driver !== undefined && driver !== null)) {
    const chosen = driverOf(device);
    const fault = chosen ? await faultInEntry(chosen.use, chosen.settings) : NO_USE;
    if (fault !== undefined) warnings.push(warningAt(device, `the driver of ${device.name}: ${fault}`));
  }
  return warnings;
}

/**
 * Simulators' readings and faults that name no step. A lab file serves many protocols, so a device that this one
 * gives no step is passed over.
 */
export function unusedScripts(
  lab: LabFile,
  path: readonly Command[],
  otherSides: readonly Command[],
  membersOf: (device: string) => string[],
): Diagnostic[] {
  const [turns, names] = [new Turns(), new Map<string, Set<string>>()];
  for (const command of [...path, ...otherSides]) {
    const { key } = turns.next(command);
    // A decision shifts the turns after it, so then only the name before the @ can be checked.
    const own = namesOf({ ...command, key: otherSides.length > 0 ? key.replace(/\d+$/, "") : key });
    for (const device of membersOf(command.device)) {
      const known = names.get(device) ?? new Set();
      for (const name of own) known.add(name);
      names.set(device, known);
    }
  }
  return lab.devices.flatMap((device) => {
    const [known, driver] = [names.get(device.name), driverOf(device)];
    if (!known || driver?.use !== "simulator") return [];
    return scriptedNames(driver.settings)
      .filter(([, name]) => !known.has(name) && !known.has(name.replace(/@\d+$/, "@")))
      .map(([setting, name]) =>
        warningAt(
          device,
          `the simulator of ${device.name} has '${name}' in its ${setting}, which names none of its steps in this protocol${didYouMean(name, known)}`,
        ),
      );
  });
}
