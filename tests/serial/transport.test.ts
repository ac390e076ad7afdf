import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import mtSics from "../../src/drivers/serial/mt-sics.ts";
import temperatureDriver from "../../src/drivers/serial/opentrons-temperature.ts";
import { Port, portSettings } from "../../src/drivers/serial/transport/port.ts";
import { commandFor, connected, contextFor, FakeInstrument, faultOf, IMPATIENT, SOCAT } from "./bench.ts";
import { acknowledged, balance, temperatureModule } from "./firmware.ts";

const NOW = { stable: false };
const SERIAL_NUMBER = 'I4 A "1234567"\r\n';

describe.skipIf(!SOCAT)("the serial transport", () => {
  test("puts a reply together from single bytes", async () => {
    const { fake, run } = await connected(temperatureDriver, temperatureModule());
    fake.next("M105", [...acknowledged("T:none C:24.512")]);
    expect(await run("read_temperature")).toBe(24.512);
    expect(fake.bytes()).toBe("M105 \r\n\r\n");
  });

  test("has one command in flight", async () => {
    const { fake, run } = await connected(mtSics, balance());
    fake.next("S", undefined);
    const both = Promise.all([run("weigh"), run("weigh", NOW)]);
    await vi.waitFor(() => expect(fake.bytes()).toBe("S\r\n"), { interval: 5 });
    await delay(30);
    expect(fake.bytes()).toBe("");
    fake.say("S S 1.00 g\r\n");
    expect(await both).toEqual([1, 129.07]);
  });

  test("passes over noise, an endless line, and replies to something else", async () => {
    const { fake, run } = await connected(mtSics, balance());
    const endless = `${"x".repeat(200_000)}S S 6.66 g\r\n`;
    fake.next("S", ["\xff\xfe\r\nZ A\r\n", SERIAL_NUMBER, endless, "S S 1\xff.00 g\r\n", "\0\xf8S S 12.00 g\r\n"]);
    expect(await run("weigh")).toBe(12);
    expect(fake.commands()).toEqual(["S"]);
  });

  test("does not join a reply to what was left on the line before the command", async () => {
    const { fake, run } = await connected(mtSics, balance());
    fake.next("S", "S S 1.00 g\r\nS S 9");
    expect([await run("weigh"), await run("weigh")]).toEqual([1, 100]);
    expect(fake.commands()).toEqual(["S", "S"]);
  });

  test("repeats a query that gets no reply, and does not take the late one", async () => {
    const { fake, run } = await connected(mtSics, balance(), IMPATIENT);
    fake.next("SI", undefined);
    fake.next("I4", `S D 6.66 g\r\n${SERIAL_NUMBER}`);
    expect(await run("weigh", NOW)).toBe(129.07);
    expect(fake.commands()).toEqual(["SI", "I4", "SI"]);
  });

  test("never repeats a change, and its late acknowledgement is not the next one's", async () => {
    const { fake, run } = await connected(temperatureDriver, temperatureModule(), IMPATIENT);
    fake.next("M104 S37", undefined);
    expect(await faultOf(run("set_temperature", { temperature: 37 }))).toBe(
      "unknown: PORT did not answer 'M104 S37' within 0.15 s",
    );
    fake.next("M115", [acknowledged(), acknowledged("serial:TD1 model:temp_deck_v20 version:2")]);
    fake.next("M18", undefined);
    expect(await faultOf(run("stop_heating"))).toMatch(/^unknown: PORT did not answer 'M18'/);
    expect(fake.commands()).toEqual(["M104 S37", "M115", "M18"]);
  });

  test("is not fooled by a late reply to the probe itself", async () => {
    const { fake, run } = await connected(mtSics, balance(), IMPATIENT);
    // The instrument falls a whole reply behind, and then catches up.
    fake.next("I4", undefined);
    fake.next("I4", SERIAL_NUMBER);
    await run("init");
    fake.next("SI", undefined);
    fake.next("I4", SERIAL_NUMBER);
    fake.next("I4", `S D 6.66 g\r\n${SERIAL_NUMBER}`);
    expect(await run("weigh", NOW)).toBe(129.07);
    expect(fake.commands()).toEqual(["I4", "I4", "SI", "I4", "I4", "SI"]);
  });

  test("a cancelled step sends nothing more, and its reply is not the next step's", async () => {
    const { fake, driver, run } = await connected(mtSics, balance());
    const cancel = new AbortController();
    fake.next("S", () => void cancel.abort(new Error("cancelled")));
    const steps = ["weigh", "tare"].map((action) => faultOf(driver.execute(commandFor(action), cancel.signal)));
    expect(await Promise.all(steps)).toEqual(["undefined: cancelled", "undefined: cancelled"]);
    const next = run("weigh");
    fake.say("S S 6.66 g\r\n");
    expect(await next).toBe(100);
    expect(fake.commands()).toEqual(["S", "S"]);
  });

  test("a port that vanishes leaves a change unknown, and can be connected again", async () => {
    const { fake, driver, run } = await connected(mtSics, balance());
    fake.next("T", () => void fake.unplug());
    expect(await faultOf(run("tare"))).toBe("unknown: PORT was disconnected during 'T'");
    expect(await faultOf(run("zero"))).toBe("none: PORT is not connected");
    await driver.close?.();
    await fake.unplug();
    expect(await faultOf(driver.connect())).toMatch(/^none: cannot open PORT: there is no such port/);
    await fake.plugIn();
    await driver.connect();
    fake.next("S", () => void fake.unplug());
    expect(await faultOf(run("weigh"))).toBe("none: PORT was disconnected during 'S'");
    expect(fake.commands()).toEqual(["T", "I4", "I2", "I3", "S"]);
  });

  test("a port that vanishes just before a read is noticed too", async () => {
    const fake = await balance().plugIn();
    const lose = vi.fn();
    const port = await Port.open(fake.port, portSettings().parse({ port: fake.port }), { hear() {}, lose });
    onTestFinished(() => port.close());
    fake.unplug();
    // The first read starts when this gives way.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    await vi.waitFor(() => expect(lose).toHaveBeenCalled(), 10_000);
  });

  test("a stop is sent to an instrument that has fallen silent", async () => {
    const { fake, driver, run } = await connected(temperatureDriver, temperatureModule(), IMPATIENT);
    for (const command of ["M104 S37", "M115"]) fake.next(command, undefined);
    const stopped = new Promise((heard) => fake.next("M18", () => void heard(true)));
    await faultOf(run("set_temperature", { temperature: 37 }));
    expect(await faultOf(driver.makeSafe?.())).toBe("unknown: 'M18' was sent to PORT, but nothing confirms it");
    await stopped;
    expect(fake.commands()).toEqual(["M104 S37", "M115", "M18"]);
  });

  test("says what it heard instead of a reply, without passing on control characters", async () => {
    const fake = await new FakeInstrument("\r\n", () => "\xe6\x1b[2Jx\x98").plugIn();
    const driver = mtSics({ port: fake.port, timeout: 0.05 }, contextFor());
    expect(await faultOf(driver.connect())).toBe("none: PORT did not answer 'I4' within 0.05 s; it sent '??[2Jx?'");
    expect(fake.commands()).toEqual(["I4", "I4", "I4"]);
  });

  test("has the port to itself, under whatever name", async () => {
    const { fake, driver, run } = await connected(mtSics, balance());
    const rival = mtSics({ port: "tty" }, { ...contextFor(), folder: dirname(fake.port) });
    expect([driver.address, rival.address]).toEqual(Array(2).fill(realpathSync(fake.port)));
    expect(await faultOf(rival.connect())).toBe("none: cannot open tty: another program has it open");
    expect(await run("weigh")).toBe(100);
  });

  test("lets go of a port that it was still opening when it was closed", async () => {
    const { driver, fake } = await connected(mtSics, balance());
    await driver.close?.();
    await Promise.allSettled([driver.connect(), driver.close?.()]);
    const next = mtSics({ port: fake.port }, contextFor());
    expect(await faultOf(next.connect())).toMatch(/^no fault/);
    await next.close?.();
  });

  test.runIf(process.platform === "linux")("sets the port as the lab file says", async () => {
    const { fake } = await connected(mtSics, balance(), { baud_rate: 19_200, stop_bits: 2, flow_control: "rts-cts" });
    const { stdout } = spawnSync("stty", ["-a", "-F", fake.port], { encoding: "utf8" });
    expect(stdout.split(/[\s;]+/)).toEqual(expect.arrayContaining(["19200", "cstopb", "crtscts"]));
  });
});

test("a serial driver's settings are checked", () => {
  expect(() => mtSics({}, contextFor())).toThrow("'port' is missing");
  expect(() => mtSics({ port: "x", baudrate: 1 }, contextFor())).toThrow("Did you mean 'baud_rate'?");
  expect(() => mtSics({ port: "x", parity: "E" }, contextFor())).toThrow(/^parity: .*"even"/);
});
