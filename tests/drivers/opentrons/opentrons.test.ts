import { describe, expect, onTestFinished, test } from "vitest";
import opentrons from "../../../src/drivers/opentrons/index.ts";
import type { Params } from "../../../src/lab/records.ts";
import { errorsOf, ROOT, traceOf } from "../../support/run.ts";
import { contextIn, exhaustPatience, faultOf, NEVER, step } from "../remote-support.ts";
import { FLEX, OT2, SMALL } from "./protocols.ts";
import { RobotServer } from "./robot-server.ts";

const traces = new Map<string, ReturnType<typeof traceOf>>();

async function bench(source: string, settings: Params = {}, type: "OT-2" | "Flex" = source === FLEX ? "Flex" : "OT-2") {
  if (!traces.has(source)) traces.set(source, traceOf(source));
  const trace = await (traces.get(source) as ReturnType<typeof traceOf>);
  expect(errorsOf(trace)).toEqual([]);
  const [robot, context] = [await new RobotServer(type).start(), contextIn(ROOT, trace.resources)];
  onTestFinished(() => robot.stop());
  const newDriver = () => opentrons({ host: "127.0.0.1", port: robot.port, ...settings }, context);
  const driver = newDriver();
  const steps = trace.commands.map((command) => ({ ...command, key: `step@${command.id}`, round: 1 }));
  /** Carries out the steps before the first with this action, and gives that one. */
  const runUpTo = async (action?: string) => {
    await driver.connect();
    for (const command of steps) {
      if (command.action === action) return command;
      await driver.execute(command, NEVER);
    }
    return steps[0];
  };
  const refusals = () => [...new Set(steps.flatMap((command) => driver.refuses?.(command) ?? []))];
  const paramsOf = (type: string) =>
    robot.commands.filter(({ commandType }) => commandType === type).map(({ params }) => params);
  return { robot, context, driver, newDriver, runUpTo, refusals, paramsOf };
}

describe("every action becomes valid commands", () => {
  test("on a Flex", async () => {
    const offset = { labware: "opentrons/nest_96_wellplate_200ul_flat/2", slot: "D2", x: 1, y: 0, z: 0 };
    const { robot, context, runUpTo, paramsOf } = await bench(FLEX, { offsets: [offset] });
    await runUpTo();
    expect(robot.objections).toEqual([]);
    expect([...new Set(robot.types)].join(" ")).toMatchInlineSnapshot(
      `"home loadLabware loadModule reloadLabware heaterShaker/closeLabwareLatch loadPipette setRailLights comment configureForVolume pickUpTip liquidProbe aspirate touchTip dispense blowout prepareToAspirate moveToCoordinates aspirateInPlace moveToAddressableAreaForDropTip dispenseInPlace moveToAddressableArea blowOutInPlace moveToWell dropTipInPlace dropTip configureNozzleLayout temperatureModule/setTargetTemperature temperatureModule/waitForTemperature temperatureModule/deactivate heaterShaker/setTargetTemperature heaterShaker/waitForTemperature heaterShaker/setAndWaitForShakeSpeed heaterShaker/deactivateShaker heaterShaker/deactivateHeater heaterShaker/openLabwareLatch thermocycler/closeLid thermocycler/setTargetLidTemperature thermocycler/waitForLidTemperature thermocycler/setTargetBlockTemperature thermocycler/waitForBlockTemperature thermocycler/runExtendedProfile thermocycler/deactivateBlock thermocycler/deactivateLid thermocycler/openLid absorbanceReader/closeLid absorbanceReader/initialize absorbanceReader/openLid moveLabware absorbanceReader/read"`,
    );
    expect(paramsOf("dispense")).toEqual([
      {
        pipetteId: "left",
        labwareId: "cold",
        wellName: "B2",
        wellLocation: { origin: "top", offset: { x: 0, y: 0, z: -2 } },
        volume: 10,
        flowRate: expect.any(Number),
        pushOut: 0,
      },
    ]);
    expect(paramsOf("comment")).toEqual([{ message: 'say "µ_a"' }]);
    expect(paramsOf("loadPipette")[0]).toEqual({
      pipetteId: "left",
      mount: "left",
      pipetteName: "p50_single_flex",
      tipOverlapNotAfterVersion: "v3",
    });
    expect(paramsOf("moveLabware").at(-1)).toEqual({
      labwareId: "cold",
      newLocation: "offDeck",
      strategy: "manualMoveWithoutPause",
    });
    expect([context.waits, context.asked]).toEqual([[0.01], ["wait_for_resume", "move_labware"]]);
    expect(robot.runs.map(({ labwareOffsets }) => labwareOffsets)).toEqual([
      [
        { definitionUri: offset.labware, location: { slotName: "D2" }, vector: { x: 1, y: 0, z: 0 } },
        {
          definitionUri: "opentrons/nest_96_wellplate_100ul_pcr_full_skirt/2",
          location: {
            slotName: "C1",
            moduleModel: "temperatureModuleV2",
            definitionUri: "opentrons/opentrons_96_well_aluminum_block/1",
          },
          vector: { x: 0.1, y: 0.2, z: -0.3 },
        },
      ],
    ]);
  });

  test("on an OT-2 of level 2.13, with its fixed trash, custom labware and a deleted slot", async () => {
    const { robot, runUpTo, paramsOf } = await bench(OT2);
    await runUpTo();
    expect([robot.objections, robot.runs[0].definitions]).toEqual([[], ["custom_beta/own_rack/1"]]);
    expect(robot.types.join(" ")).toMatchInlineSnapshot(
      `"home loadLabware loadLabware moveLabware loadLabware loadModule magneticModule/engage magneticModule/disengage loadModule thermocycler/openLid loadPipette pickUpTip aspirate moveToAddressableAreaForDropTip dispenseInPlace moveToAddressableAreaForDropTip blowOutInPlace prepareToAspirate moveToAddressableAreaForDropTip aspirateInPlace moveToAddressableAreaForDropTip dropTipInPlace home"`,
    );
    expect(paramsOf("moveToAddressableAreaForDropTip")[0]).toMatchObject({
      addressableAreaName: "fixedTrash",
      offset: { x: 0, y: 0, z: -5 },
    });
  });

  test("each protocol of a process has a run of its own", async () => {
    const { robot, runUpTo } = await bench(`${SMALL.replace("run(", "fill(").replace("requirements", "unused")}
  robot = OpentronsServiceResource()
  for _ in range(2):
      robot.run_protocol(fill, api_level="2.20")`);
    await runUpTo();
    const [first, second] = robot.runs.map(({ commands }) => commands.map(({ commandType }) => commandType));
    expect([robot.objections, robot.runs.length, second]).toEqual([[], 2, first]);
  });
});

describe("before the run", () => {
  test("connecting gives the robot's identity and changes nothing", async () => {
    const { robot, driver } = await bench(SMALL);
    expect(await driver.connect()).toMatchObject({
      name: "bench",
      model: "OT-2 Standard",
      serial: "R1",
      software: "8.2.0",
    });
    expect(robot.posts).toEqual([]);
    robot.addRun().status = "running";
    expect(await faultOf(driver.connect())).toBe("none: the robot has another run, which is running");
    robot.software = "7.10.1";
    expect(await faultOf(driver.connect())).toBe("none: the robot's software is 7.10.1, and 8.2 or later is needed");
    robot.stop();
    expect(await faultOf(driver.connect())).toMatch(/^none: .*nothing listens there/);
  });

  test("what the robot cannot take is refused", async () => {
    const { driver } = await bench(SMALL);
    const aspirate = { mount: "left", well_name: "A1", volume: 5, flow_rate: 1 };
    const refusals = [
      step("aspirat", aspirate),
      step("aspirate", { ...aspirate, slowly: true }),
      step("aspirate", { ...aspirate, volume: -1 }),
      step("aspirate", { ...aspirate, well_location: { offset: { w: 1 } } }),
      step("aspirate", { mount: "left", well_name: "A1", volume: 5 }),
      step("aspirate", { ...aspirate, well_location: { origin: "bottom", offset: { z: -0.5 } } }),
    ].map((command) => driver.refuses?.(command));
    expect(refusals).toMatchInlineSnapshot(`
      [
        "the robot has no command 'aspirat'. Did you mean 'aspirate'?",
        "the robot's aspirate takes no 'slowly'",
        "the robot's aspirate needs a 'volume' that is >= 0",
        "the robot's aspirate takes no 'well_location.offset.w'",
        "the robot's aspirate needs 'flow_rate'",
        "the robot's HTTP API takes no place below the bottom of a well",
      ]
    `);
  });

  test.each([
    ["presses", "pipette.pick_up_tip(presses=3)"],
    ["max_speeds", "ctx.max_speeds['Z'] = 10"],
    ["default_speed", "pipette.default_speed = 50"],
  ])("%s is refused, unless the lab file lets it go", async (name, line) => {
    const source = `${SMALL.replace("2.20", "2.13")}\n      ${line}`;
    expect((await bench(source)).refusals()).toEqual([expect.stringContaining(`cannot take '${name}'`)]);
    expect((await bench(source, { ignore: [name] })).refusals()).toEqual([]);
  });

  test("what the robot lacks is refused once it is connected", async () => {
    const { robot, driver, refusals } = await bench(FLEX);
    robot.mounts = ["left"];
    expect(refusals()).toEqual([]);
    await driver.connect();
    expect(refusals()).toEqual(["the robot has no pipette on its right mount", "the robot has no gripper"]);
    const toBin = step(
      "move_to_addressable_area",
      { mount: "left", addressable_area_name: "movableTrashD1" },
      { labware: [] },
    );
    expect(driver.refuses?.(toBin)).toBe("the robot's deck configuration has no movableTrashD1");
    const other = await bench(SMALL, {}, "Flex");
    await other.driver.connect();
    expect(other.refusals()).toEqual(["the protocol is for the OT-2, but this robot is of the type Flex"]);
  });
});

describe("nothing is sent twice", () => {
  test("when the answer is lost and the robot is away for a while", async () => {
    const { robot, driver, runUpTo, paramsOf } = await bench(SMALL);
    const aspirate = await runUpTo("aspirate");
    robot.onCommand = (command) => {
      command.status = "running";
      robot.stop();
      setTimeout(() => robot.start(), 50);
      setTimeout(() => Object.assign(command, { status: "succeeded" }), 400);
    };
    await driver.execute(aspirate, NEVER);
    expect([paramsOf("aspirate").length, robot.commands.at(-1)?.status]).toEqual([1, "succeeded"]);
  });

  test("when a resumed run retries a command that the robot has", async () => {
    const { robot, driver, newDriver, runUpTo, paramsOf } = await bench(SMALL);
    const [aspirate, stop] = [await runUpTo("aspirate"), new AbortController()];
    robot.onCommand = (command) => {
      command.status = "running";
      stop.abort();
    };
    expect(await faultOf(driver.execute(aspirate, stop.signal))).toMatch(/^unknown/);
    const resumed = newDriver();
    await resumed.connect();
    const retry = resumed.execute(aspirate, NEVER);
    Object.assign(robot.commands.at(-1) ?? {}, { status: "succeeded" });
    await retry;
    expect([robot.runs.length, paramsOf("home").length, paramsOf("aspirate").length]).toEqual([1, 1, 1]);
  });

  test("when the robot has finished it, and is busy with a later one", async () => {
    const { robot, driver, newDriver, runUpTo, paramsOf } = await bench(SMALL);
    const aspirate = await runUpTo("aspirate");
    await driver.execute(aspirate, NEVER);
    const { commands } = robot.runs[0];
    commands.push({ ...commands[0], id: "later", key: "later", status: "running" });
    const resumed = newDriver();
    await resumed.connect();
    await resumed.execute(aspirate, NEVER);
    expect(paramsOf("aspirate")).toHaveLength(1);
  });

  test("but a retry sends again what the robot has failed", async () => {
    const { robot, driver, runUpTo, paramsOf } = await bench(SMALL);
    const pickUp = await runUpTo("pick_up_tip");
    robot.onCommand = (command) => Object.assign(command, { status: "failed", error: { detail: "No tip\x1b" } });
    expect(await faultOf(driver.execute(pickUp, NEVER))).toBe("unknown: the robot's pickUpTip failed: No tip");
    robot.onCommand = () => {};
    await driver.execute(pickUp, NEVER);
    expect(paramsOf("pickUpTip")).toHaveLength(2);
  });
});

test("a fault has no effect only if the command cannot have started", async () => {
  const { robot, driver, runUpTo } = await bench(SMALL);
  const aspirate = await runUpTo("aspirate");
  robot.door = "open";
  expect(await faultOf(driver.execute(aspirate, NEVER))).toBe("none: the robot's door is open");
  robot.door = "closed";
  robot.runs[0].current = false;
  expect(await faultOf(driver.execute(aspirate, NEVER))).toMatch(
    /^none: the robot answers HTTP 409: .* not the current run/,
  );
  expect(await faultOf(driver.connect())).toMatch(/^none: its run run-1 has ended/);
  robot.runs[0].current = true;
  robot.onCommand = () => robot.stop();
  exhaustPatience();
  expect(await faultOf(driver.execute(aspirate, NEVER))).toMatch(/^unknown: no answer from/);
  expect(robot.types.filter((type) => type === "aspirate")).toHaveLength(1);
});

test("the safe state turns off this run's heaters and shakers, and tells of what it cannot stop", async () => {
  const { robot, driver, runUpTo } = await bench(FLEX);
  await driver.makeSafe?.();
  expect(robot.posts).toEqual([]);
  await runUpTo("heater_shaker/deactivate_shaker");
  await driver.makeSafe?.();
  expect(robot.stateless.map(({ commandType, params }) => `${commandType} ${params.moduleId}`)).toEqual([
    "temperatureModule/deactivate id of temperatureModuleV2",
    "thermocycler/deactivateBlock id of thermocyclerModuleV2",
    "thermocycler/deactivateLid id of thermocyclerModuleV2",
    "heaterShaker/deactivateHeater id of heaterShakerModuleV1",
  ]);
  expect([robot.isShaking, robot.objections]).toEqual([false, []]);
  robot.runs[0].commands.push({
    id: "x",
    commandType: "thermocycler/runExtendedProfile",
    params: {},
    status: "running",
  });
  expect(await faultOf(driver.makeSafe?.())).toMatch(/^unknown: the robot cannot break off/);
});
