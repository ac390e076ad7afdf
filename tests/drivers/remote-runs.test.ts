// `lpdl run` and `lpdl resume`, from the lab file to the instrument, for each driver that talks to another program.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { folderWith, ROOT } from "../support/run.ts";
import { systemProgram } from "../support/system-programs.ts";
import { FLEX, SMALL } from "./opentrons/protocols.ts";
import { RobotServer } from "./opentrons/robot-server.ts";
import { fileHere, TestServer } from "./sila2/server.ts";

/** Does not block, because the servers live in this process. */
function start(folder: string, args = ["run", "protocol.py", "--lab", "lab.yaml"], input = "") {
  const child = spawn(
    process.execPath,
    [join(ROOT, "dist/lpdl.cjs"), ...args, "--store", "store", "--format", "json"],
    { cwd: folder },
  );
  onTestFinished(() => void child.kill("SIGKILL"));
  child.stdin.end(input);
  const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]).then(([stdout, stderr]) => ({
    ...JSON.parse(stdout.trim().split("\n").at(-1) || "{}"),
    all: stdout + stderr,
  }));
  return { child, ended };
}

const python = systemProgram("python3");

test.skipIf(!python)(
  "process: a reading decides, and an unknown parameter stops the run before it starts",
  async () => {
    const lab = `
    devices:
      block:
        type: DeviceResource
        driver: { use: process, command: ${JSON.stringify([python, "-B", join(ROOT, "samples/drivers/heater.py")])} }`;
    const protocol = `
    block = DeviceResource()
    block.heat(temperature=37)
    print("warm" if block.read_temperature() == 37 else "cold")`;
    const runOf = (source: string) => start(folderWith({ "lab.yaml": lab, "protocol.py": source })).ended;
    const [good, bad] = await Promise.all([
      runOf(protocol),
      runOf(`${protocol}\n    block.heat(temperature=40, ramp=1)`),
    ]);
    expect(good).toMatchObject({ status: "completed", output: "warm\n" });
    expect(bad.all).toContain("the program's 'heat' takes no 'ramp'");
    expect(bad.all).toContain("0 steps done");
  },
);

test("sila2: readings have the shape that pythonLab expects, and constraints are checked before the run", async () => {
  const server = await new TestServer().start();
  const lab = `
    devices:
      reader:
        type: DeviceResource
        driver:
          use: sila2
          host: 127.0.0.1
          port: ${server.port}
          ca: ${JSON.stringify(fileHere("test-only-self-signed.pem"))}
          lock: 600
          actions:
            read: { command: PlateReader.Read, parameters: { Wavelengths: $wavelengths, Mode: fast } }
            heat: { command: PlateReader.SetTemperature, parameters: { Target: $temperature } }
            sense: { property: PlateReader.Temperature, reading: all }
            filters: { property: PlateReader.Filters }`;
  const runOf = (source: string) =>
    start(folderWith({ "lab.yaml": lab, "protocol.py": `reader = DeviceResource()\n${source}` })).ended;
  const refused = await runOf("reader.read(wavelengths=[600])\nreader.heat(temperature=90)");
  expect([refused.all, server.commands]).toEqual([expect.stringContaining("Target must be at most"), []]);
  const result = await runOf(`od = reader.read(wavelengths=[600])
reader.heat(temperature=od.Response.value * 100)
print(float(od.Response.value), float(reader.sense().Temperature.value), bool(od < 0.5), str(reader.filters().Response[0].value))`);
  expect(result).toMatchObject({ status: "completed", output: "0.42 36.5 True red\n" });
  expect(server.names).toEqual(["LockServer", "Read", "SetTemperature", "UnlockServer"]);
  expect(server.commands[2][1]).toEqual({ Value: { value: 315.15 } });
});

async function robotLab(type: "OT-2" | "Flex", protocol: string) {
  const robot = await new RobotServer(type).start();
  onTestFinished(() => robot.stop());
  const lab = `
    devices:
      ${type.replace("-", "")}:
        type: OpentronsServiceResource
        capacity: 12
        driver: { use: opentrons, host: 127.0.0.1, port: ${robot.port} }`;
  return { robot, folder: folderWith({ "lab.yaml": lab, "protocol.py": protocol }) };
}

test("opentrons: a Flex protocol runs, with its pauses and its reading", async () => {
  const { robot, folder } = await robotLab("Flex", FLEX);
  const result = await start(folder, ["run", "protocol.py", "--lab", "lab.yaml", "--ask"], "done\ndone\n").ended;
  expect(result).toMatchObject({ status: "completed", output: "False\n" });
  expect(result.all).toContain("Add the enzyme");
  expect([robot.objections, robot.types.at(-1)]).toEqual([[], "home"]);
});

test("opentrons: a run that is killed goes on in the same run of the robot, and aspirates once", async () => {
  const { robot, folder } = await robotLab("OT-2", SMALL);
  const { child, ended } = start(folder);
  robot.onCommand = ({ commandType }) => commandType === "aspirate" && child.kill("SIGKILL");
  await ended;
  const { id } = await start(folder, ["runs"]).ended;
  expect(await start(folder, ["resume", id, "--ask"], "retry\n").ended).toMatchObject({ status: "completed" });
  expect([robot.runs.length, robot.types.join(" ")]).toEqual([
    1,
    "home loadLabware loadLabware loadPipette pickUpTip aspirate dispense moveToAddressableAreaForDropTip dropTipInPlace",
  ]);
});
