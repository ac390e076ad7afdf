import { execFile } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, ROOT } from "../support/run.ts";
import { SOCAT, without } from "./bench.ts";
import { balance, cytomat, temperatureModule } from "./firmware.ts";

/** Does not block, since the fake instruments answer from this process. */
function startRun(protocol: string, devices: object) {
  const cwd = folderWith({ "protocol.py": protocol, "lab.json": JSON.stringify({ devices }) });
  const args = ["run", "protocol.py", "--lab", "lab.json", "--store", "store", "--format", "json"];
  let child!: ReturnType<typeof execFile>;
  const ended = new Promise<{ stdout: string; stderr: string }>((end) => {
    child = execFile(process.execPath, [join(ROOT, "dist/lpdl.cjs"), ...args], { cwd }, (_, stdout, stderr) =>
      end({ stdout, stderr }),
    );
  });
  return { child, ended };
}

const outcomeIn = (stdout: string) => JSON.parse(stdout.trim().split("\n").at(-1) ?? "");

describe.skipIf(!SOCAT)("lpdl run, on serial instruments", () => {
  test("takes a plate through a Cytomat to a balance, whose reading reaches the protocol", async () => {
    const [scale, incubator] = await Promise.all([balance().plugIn(), cytomat().plugIn()]);
    // The arm is simulated, so the transfer station's sensor is scripted: a plate arrives, is stored, and is fetched.
    for (const overview of ["82", "02", "02", "82"]) incubator.next("ch:bs", `bs ${overview}\r`);
    for (const move of ["mv:ts 001", "mv:st 001"]) incubator.next(move, "ok 01\r");
    const protocol = `
      arm, scale, plate = MoverServiceResource(name="arm"), DeviceResource(name="scale"), LabwareResource(name="plate")
      incubator = IncubatorServiceResource(name="Incubator1")
      plate.set_start_position(scale)
      arm.move(plate, incubator, duration=0.01)
      incubator.incubate(plate, 0.05, temperature=310)
      arm.move(plate, scale, duration=0.01)
      print(f"{scale.weigh(plate):.1f} g, then {scale.weigh():.1f} g")
    `;
    const { stdout, stderr } = await startRun(protocol, {
      arm: { type: "MoverServiceResource", driver: { use: "simulator" } },
      Incubator1: { type: "IncubatorServiceResource", capacity: 42, driver: { use: "cytomat", port: incubator.port } },
      scale: { type: "DeviceResource", driver: { use: "mt-sics", port: scale.port } },
    }).ended;
    expect(outcomeIn(stdout), stderr).toMatchObject({ status: "completed", output: "100.0 g, then 100.0 g\n" });
    expect(scale.bytes()).toBe("I4\r\nI2\r\nI3\r\nS\r\nS\r\n");
    expect(without(/^ch:b/, incubator.commands())).toEqual(["mv:ts 001", "ch:it", "mv:st 001"]);
  });

  test("switches a heater off on Ctrl-C", async () => {
    const module = await temperatureModule().plugIn();
    const { child, ended } = startRun("TemperatureModuleResource(name='block').set_temperature(90)\n", {
      block: { driver: { use: "opentrons-temperature", port: module.port } },
    });
    module.next("M105", () => {
      child.kill("SIGINT");
      return "T:90 C:25\r\nok\r\nok\r\n";
    });
    await ended;
    expect(without(/^M105$/, module.commands())).toEqual(["M115", "M104 S90", "M18"]);
  });
});
