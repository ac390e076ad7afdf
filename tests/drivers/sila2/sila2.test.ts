import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { status } from "@grpc/grpc-js";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import sila2 from "../../../src/drivers/sila2/index.ts";
import type { Params } from "../../../src/lab/records.ts";
import { folderWith } from "../../support/run.ts";
import { contextIn, exhaustPatience, faultOf, made, NEVER, step } from "../remote-support.ts";
import { READER } from "./features.ts";
import { bytesOf, EXECUTION, fileHere, IMAGE, proto, silaError, TestServer, UUID } from "./server.ts";

const SAMPLE: Params = {
  Text: '$text "µ"\n',
  Count: { int: "9007199254740993" },
  Ratio: { float: "-inf" },
  Flag: false,
  Blob: { bytes: "00ff" },
  Day: "2031-02-28",
  Hour: "23:59:01.250+05:30",
  Moment: "2031-02-28T01:02:03-08:00",
  Whatever: { Name: "<a>", Sizes: [1, 2.5], Nothing: null },
  Wells: [{ Row: "B-1", Column: 0 }],
  Points: [
    { X: 1.5, Flags: [true] },
    { X: 0, Flags: [] },
  ],
};
const SET = { command: "PlateReader.SetTemperature", parameters: { Target: "$temperature" } };
const STOP = { command: "PlateReader.Stop" };
const ACTIONS: Params = {
  heat: SET,
  incubate: [SET, { wait: "$duration" }, STOP],
  dispense: { command: "PlateReader.Dispense", parameters: { Volume: "$volume" }, ignore: ["reagent"] },
  tilt: { command: "PlateReader.Tilt", parameters: { Height: "$height" } },
  lean: { command: "PlateReader.Tilt", parameters: { Height: { from: "$how.height", unit: "cm" } } },
  raise: { command: "PlateReader.Tilt", parameters: { Height: { from: "$height", unit: "cm" } } },
  read: {
    command: `${READER}.Read`,
    parameters: { Wavelengths: "$wavelengths", Mode: { from: "$mode", default: "fast" } },
  },
  move: {
    command: "PlateReader.Move",
    parameters: {
      Site: { from: "$target", values: { Hotel: 7 } },
      Slot: "$move.to.position",
      Barcode: "$labware.barcode",
    },
  },
  shake: { command: "PlateReader.Shake", parameters: { Speed: "$frequency", Time: "$duration" } },
  echo: {
    command: "PlateReader.Echo",
    parameters: Object.fromEntries(Object.keys(SAMPLE).map((name) => [name, `$${name}`])),
  },
  photograph: { command: "PlateReader.Photograph", reading: "Image" },
  filters: { property: "PlateReader.Filters" },
  temperature: { property: "PlateReader.Temperature" },
};
const HEAT = step("heat", { temperature: 37 }, { units: { temperature: "°C" } });
const READ = step("read", { wavelengths: [600] }, { units: { wavelengths: "nm" } });
const SHAKE = step("shake", { frequency: 10 }, { units: { frequency: "Hz" }, duration: 90, estimated: undefined });

const newContext = () => contextIn(fileHere(""), [{ name: "plate", properties: { barcode: "P-7" } }]);
const driverFor = (port: number, settings: Params = {}, context = newContext()) => {
  const all = { host: "127.0.0.1", port, ca: "test-only-self-signed.pem", actions: ACTIONS, ...settings };
  return made(sila2, Object.fromEntries(Object.entries(all).filter(([, value]) => value !== null)), context);
};

async function connected(settings: Params = {}) {
  const [server, context] = [await new TestServer().start(), newContext()];
  const driver = driverFor(server.port, settings, context);
  return { server, driver, context, identity: await driver.connect() };
}

describe("connecting", () => {
  test("gives the server's identity, and sends no command", async () => {
    const { server, identity } = await connected({ lock: 60, safe: STOP, uuid: UUID.toUpperCase() });
    expect(identity).toEqual({
      uuid: UUID,
      name: "Reader 1",
      type: "Reader",
      version: "1.2",
      vendor: "https://example.org",
    });
    expect(server.commands).toEqual([]);
  });

  test.each([
    ["issued", { ca: "test-only-issuer.pem", server_name: "reader.test" }, /^no fault/],
    ["issued", { ca: "test-only-issuer.pem" }, /^none: .* is for another name/],
    ["issued", {}, /^none: .* is not trusted/],
    ["self-signed", { ca: null }, /^none: .* is not trusted/],
    ["self-signed", { ca: null, insecure: true }, /^none: no connection/],
    ["none", {}, /^none: .* does not speak TLS/],
    ["none", { ca: null, insecure: true }, /^no fault/],
  ] as const)("a server whose certificate is %s, with %j", async (certificate, settings, outcome) => {
    const { port } = await new TestServer(certificate).start();
    expect(await faultOf(driverFor(port, settings).connect())).toMatch(outcome);
  });

  test("reads a certificate as Windows saves it", async () => {
    const pem = readFileSync(fileHere("test-only-self-signed.pem"), "utf8");
    const utf16 = Buffer.from(`\ufeff${pem.replaceAll("\n", "\r\n")}`, "utf16le");
    const folder = folderWith({ "a.pem": utf16, "a.cer": new X509Certificate(pem).raw });
    const { port } = await new TestServer().start();
    for (const ca of ["a.pem", "a.cer"])
      expect(await faultOf(driverFor(port, { ca }, contextIn(folder)).connect())).toBe("no fault");
  });

  test.each([
    [{ actions: { a: { command: "PlateRaeder.Stop" } } }, "no feature 'PlateRaeder'. Did you mean 'PlateReader'?"],
    [{ actions: { a: { command: "PlateReader.Stpo" } } }, "no command 'Stpo'. Did you mean 'Stop'?"],
    [{ actions: { a: { command: "PlateReader.Tilt" } } }, "Tilt needs Height"],
    [{ actions: { a: { ...SET, parameters: { Targte: 1 } } } }, "has no 'Targte'. Did you mean 'Target'?"],
    [{ actions: { a: { ...STOP, reading: "Time" } } }, "has no response 'Time'"],
    [{ actions: { a: { command: "Circular.Go" } } }, "is faulty: its type Loop contains itself"],
    [{ actions: { a: { command: "Torn.Go" } } }, "Torn/v1 is faulty"],
    [{ safe: { ...SET, parameters: { Target: 20 } } }, "Target must be above 277 K, but is 20"],
    [{ uuid: "other" }, `is ${UUID} (Reader 1), not other`],
  ])("finds what is wrong with %j", async (settings, message) => {
    await expect(connected(settings)).rejects.toThrow(message);
  });

  test.each([
    [{ host: "unix:/run/a" }, "host: it is a host's name"],
    [{ ca: "absent.pem" }, "ca: cannot read"],
    [{ ca: "features.proto" }, "holds no certificate"],
    [{ insecure: true }, "'insecure' turns TLS off"],
    [{ actions: { a: { ...STOP, wait: 1 } } }, "a call has one of"],
    [{ actions: { a: { ...STOP, paramters: {} } } }, "no key 'paramters'"],
  ])("refuses the settings %j", (settings, message) => {
    expect(() => driverFor(1, settings)).toThrow(message);
  });
});

describe("values", () => {
  test("of every type go out as the .proto files have them, and come back", async () => {
    const { server, driver } = await connected();
    expect(await driver.execute(step("echo", SAMPLE), NEVER)).toEqual(SAMPLE);
    expect(server.commands[0][1]).toMatchObject({
      Text: { value: SAMPLE.Text },
      Count: { value: "9007199254740993" },
      Ratio: { value: -Infinity },
      Flag: {},
      Blob: { value: Buffer.of(0, 255) },
      Day: { day: 28, month: 2, year: 2031, timezone: {} },
      Hour: { hour: 23, minute: 59, second: 1, millisecond: 250, timezone: { hours: 5, minutes: 30 } },
      Moment: { year: 2031, month: 2, day: 28, hour: 1, minute: 2, second: 3, timezone: { hours: -8 } },
      Wells: [{ Well: { Row: { value: "B-1" }, Column: {} } }],
      Points: [{ X: { value: 1.5 }, Flags: [{ value: true }] }, { X: {} }],
    });
    await driver.execute(step("echo", { ...SAMPLE, Whatever: 2.5, Blob: "" }), NEVER);
    expect(server.commands[1][1].Blob).toEqual({ value: Buffer.of() });
    expect(server.commands[1][1].Whatever).toEqual({
      type: '<DataType xmlns="http://www.sila-standard.org"><Basic>Real</Basic></DataType>',
      payload: bytesOf(proto.lookupType("OneReal"), { Value: { value: 2.5 } }),
    });
  });

  test("are converted to the server's units", async () => {
    const { server, driver } = await connected();
    await driver.execute(HEAT, NEVER);
    await driver.execute(step("dispense", { volume: 250, reagent: "PBS" }, { units: { volume: "µL" } }), NEVER);
    await driver.execute(step("raise", { height: 15 }, { units: { height: "mm" } }), NEVER);
    await driver.execute(SHAKE, NEVER);
    expect(server.commands).toEqual([
      ["SetTemperature", { Value: { value: 310.15 } }],
      ["Dispense", { Value: { value: 0.25 } }],
      ["Tilt", { Value: { value: 1.5 } }],
      ["Shake", { Speed: { value: "600" }, Time: { value: 1.5 } }],
    ]);
  });

  test("come from the move and the labware, too", async () => {
    const door = { command: "PlateReader.Tilt", parameters: { Height: "$position" } };
    const { server, driver } = await connected({ release: door });
    await driver.execute(
      step("move", { target: "Hotel", position: 3 }, { move: { to: { device: "Hotel", position: 3 } } }),
      NEVER,
    );
    await driver.release?.(4, NEVER);
    expect(driver.receive).toBeUndefined();
    expect(server.commands).toEqual([
      ["Move", { Site: { value: "7" }, Slot: { value: "3" }, Barcode: { value: "P-7" } }],
      ["Tilt", { Value: { value: 4 } }],
    ]);
  });

  test("that do not fit are refused, and nothing is sent", async () => {
    const { server, driver } = await connected();
    const echo = (change: Params) => step("echo", { ...SAMPLE, ...change });
    const cases = [
      [step("constructor"), "the lab file has no 'constructor'"],
      [step("heat"), "needs 'temperature', which the step does not give"],
      [step("heat", { temperature: 300, ramp: 2 }), "'ramp' would not reach the instrument"],
      [step("lean", { how: { height: 1, side: "left" } }), "'how.side' would not reach"],
      [{ ...HEAT, duration: 60, estimated: undefined }, "'duration' would not reach"],
      [{ ...HEAT, action: "incubate", params: { temperature: 61 } }, "must be at most 3.3315e2 K, but is 61 °C"],
      [{ ...HEAT, units: { temperature: "µL" } }, "Target must be in K, but is 37 µL"],
      [step("tilt", { height: 1 }, { units: { height: "mm" } }), "the server names no unit"],
      [{ ...READ, params: { wavelengths: [1, 2, 3] } }, "must have at most 2 items"],
      [{ ...READ, params: { wavelengths: 600.5 } }, "Wavelengths[0] must be a whole number of nm"],
      [{ ...READ, params: { wavelengths: 600, mode: "slow" } }, "must be one of fast, slow & sure"],
      [step("move", { target: "toString" }), "the lab file knows Hotel"],
      [echo({ Text: 1 }), "Echo.Text must be text"],
      [echo({ Text: "x".repeat(31) }), "at most 30 characters"],
      [echo({ Count: 2 ** 63 }), "must fit in 64 bits"],
      [echo({ Count: true }), "must be a number"],
      [echo({ Flag: "yes" }), "must be true or false"],
      [echo({ Blob: "12345" }), "at most 4 bytes"],
      [echo({ Day: "2031-02-29" }), "must be a date"],
      [echo({ Day: "2019-12-31" }), "must be at least 2020-01-01Z"],
      [echo({ Moment: "2031-02-28T01:02:03" }), "with its zone"],
      [echo({ Wells: [{ Row: "B-1x", Column: 1 }] }), "Wells[0].Row must match the pattern"],
      [echo({ Wells: [{ Row: "B" }] }), "Wells[0] needs Column"],
    ] as const;
    for (const [command, message] of cases) {
      expect(driver.refuses?.(command)).toContain(message);
      expect(await faultOf(driver.execute(command, NEVER))).toBe(`none: ${driver.refuses?.(command)}`);
    }
    expect(driverFor(1).refuses?.(cases[2][0])).toContain(cases[2][1]);
    const pending = { ...HEAT, params: { temperature: { reading: "#1" } } };
    expect(driver.refuses?.(pending)).toBeUndefined();
    expect(await faultOf(driver.execute(pending, NEVER))).toMatch(/^none: .* must be a number/);
    expect(server.commands).toEqual([]);
  });

  test("are read from responses, properties and binaries in chunks", async () => {
    const { driver } = await connected();
    expect(await driver.execute(READ, NEVER)).toBe(0.42);
    expect(await driver.execute(HEAT, NEVER)).toBeUndefined();
    expect(await driver.execute(step("temperature"), NEVER)).toBe(36.5);
    expect(await driver.execute(step("filters"), NEVER)).toEqual({
      Response: ["red", "blue"],
      Filters: ["red", "blue"],
    });
    const { bytes } = (await driver.execute(step("photograph"), NEVER)) as { bytes: string };
    expect(IMAGE.equals(Buffer.from(bytes, "hex"))).toBe(true);
  });
});

describe("faults", () => {
  const jam = silaError({
    definedExecutionError: { errorIdentifier: `${READER}/DefinedExecutionError/TrayJammed`, message: "at\x1b[2J home" },
  });
  const busy = silaError({ frameworkError: { errorType: "NOT_ACCEPTED", message: "busy" } });
  const fail = (error: object) => () => Promise.reject(error);

  test.each([
    [
      silaError({ validationError: { parameter: `${READER}/Command/Read/Parameter/Mode`, message: "no lamp" } }),
      "none: Read: the server rejects Mode: no lamp",
    ],
    [busy, "none: Read: the server does not accept the command now: busy"],
    [jam, 'unknown: Read: the server reports "Tray Jammed": at [2J home'],
    [silaError({ undefinedExecutionError: { message: "oops" } }), "unknown: Read: the server failed: oops"],
    [
      { code: status.ABORTED, details: "not Base64!" },
      "unknown: Read: the server answers with gRPC's ABORTED: not Base64!",
    ],
    [{ code: status.UNAVAILABLE, details: "try again" }, "unknown: Read: no connection"],
  ])("say their effect, and the command is sent once (%#)", async (error, fault) => {
    const { server, driver } = await connected();
    server.on.Read = fail(error);
    expect((await faultOf(driver.execute(READ, NEVER))).slice(0, fault.length)).toBe(fault);
    expect(server.names).toEqual(["Read"]);
  });

  test("a refusal after an earlier call of the step has an unknown effect", async () => {
    const { server, driver, context } = await connected();
    server.on.Stop = fail(busy);
    expect(await faultOf(driver.execute({ ...HEAT, action: "incubate", duration: 900 }, NEVER))).toMatch(
      /^unknown: Stop/,
    );
    expect([server.names, context.waits]).toEqual([["SetTemperature", "Stop"], [900]]);
  });

  test("a server that restarts during a command does not get it again", async () => {
    const { server, driver } = await connected();
    server.on.Read = async () => {
      server.stop();
      await server.start();
    };
    expect(await faultOf(driver.execute(READ, NEVER))).toMatch(/^unknown: Read: no connection/);
    await driver.execute(HEAT, NEVER);
    expect(server.names).toEqual(["Read", "SetTemperature"]);
  });

  test("a server that hangs may have acted; one that has gone or been replaced has not", async () => {
    const { server, driver } = await connected({ timeout: 60 });
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    server.on.Read = () => new Promise(() => vi.advanceTimersByTime(61_000));
    expect(await faultOf(driver.execute(READ, NEVER))).toMatch(/^unknown: .* did not answer in time/);
    vi.useRealTimers();
    server.on.Get_ServerUUID = () => ({ Value: { value: "other" } });
    expect(await faultOf(driver.execute(READ, NEVER))).toMatch(/^none: .* another server/);
    server.stop();
    exhaustPatience();
    // A try may still find the old connection, or meet a leap of the date.
    await expect
      .poll(() => faultOf(driver.execute(READ, NEVER)), { timeout: 45_000 })
      .toMatch(/^none: .* nothing listens there/);
    expect(server.names).toEqual(["Read"]);
  });

  test("an observable command is followed across a lost connection, and a stream that ends early", async () => {
    const { server, driver } = await connected();
    const { Shake_Info, Shake_Result } = server.on;
    const turns: (typeof Shake_Info)[] = [
      (_, stream) => stream.end(),
      () => [server.stop(), server.start()],
      Shake_Info,
    ];
    server.on.Shake_Info = (...args) => turns.shift()?.(...args);
    const early = fail(silaError({ frameworkError: { errorType: "NOT_FINISHED" } }));
    server.on.Shake_Result = (...args) => (turns.length > 0 ? early() : Shake_Result(...args));
    expect(await driver.execute(SHAKE, NEVER)).toBe(1200.5);
    server.on.Shake_Info = Shake_Info;
    server.on.Shake_Result = fail(jam);
    expect(await faultOf(driver.execute(SHAKE, NEVER))).toMatch(/^unknown: Shake at 40 %: .*Tray Jammed/);
    expect(server.names).toEqual(["Shake", "Shake"]);
  });

  test("a stop cancels the command, and then each call of the safe state is tried", async () => {
    const { server, driver } = await connected({
      safe: [STOP, { ...SET, parameters: { Target: { amount: 20, unit: "°C" } } }],
    });
    const stop = new AbortController();
    const { Shake } = server.on;
    let safe: Promise<string> | undefined;
    server.on.Shake = (...args) => {
      stop.abort();
      safe = faultOf(driver.makeSafe?.());
      return Shake(...args);
    };
    server.on.Stop = fail(jam);
    expect(await faultOf(driver.execute(SHAKE, stop.signal))).toMatch(/^unknown/);
    expect(await safe).toMatch(/^unknown: Stop: .*Tray Jammed/);
    expect(await faultOf(driver.execute(SHAKE, stop.signal))).toMatch(/^none/);
    expect(server.commands.slice(1)).toEqual([
      ["CancelCommand", { CommandExecutionUUID: { Value: { value: EXECUTION } } }],
      ["Stop", {}],
      ["SetTemperature", { Value: { value: 293.15 } }],
    ]);
  });
});

describe("metadata", () => {
  test("goes only with the calls that it affects", async () => {
    const { server, driver } = await connected({ metadata: { "PlateReader.Operator": "Zoë\r\n" } });
    await Promise.all([driver.execute(HEAT, NEVER), driver.execute(READ, NEVER)]);
    expect(server.operators).toEqual([["Read", "Zoë\r\n"]]);
  });

  test("the lock is taken once, outlasts a crash, keeps others out and is given back", async () => {
    const { server, driver, context } = await connected({ lock: 600 });
    await Promise.all([driver.execute(READ, NEVER), driver.execute(READ, NEVER)]);
    const [resumed, stranger] = [driverFor(server.port, { lock: 600 }, context), driverFor(server.port, { lock: 600 })];
    await Promise.all([resumed.connect(), stranger.connect()]);
    await resumed.execute(HEAT, NEVER);
    expect(await faultOf(stranger.execute(HEAT, NEVER))).toBe("none: another client has locked the server");
    await resumed.close?.();
    expect(server.names).toEqual(["LockServer", "Read", "Read", "SetTemperature", "UnlockServer"]);
    expect([server.commands[0][1].Timeout, server.lock]).toEqual([{ value: "600" }, undefined]);
    await stranger.execute(HEAT, NEVER);
    expect(await faultOf(driver.execute(HEAT, NEVER))).toMatch(/^none: .*Invalid Lock Identifier/);
  });
});
