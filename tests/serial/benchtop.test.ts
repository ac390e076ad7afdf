import { describe, expect, test } from "vitest";
import bioShakeDriver from "../../src/drivers/serial/bioshake.ts";
import ika from "../../src/drivers/serial/ika-namur.ts";
import mtSics from "../../src/drivers/serial/mt-sics.ts";
import { connected, faultOf, IMPATIENT, NEVER, SOCAT, without } from "./bench.ts";
import { balance, bioShake, hotplate } from "./firmware.ts";

describe.skipIf(!SOCAT)("an MT-SICS balance", () => {
  test("connects without a reset, and weighs in grams", async () => {
    const { fake, greeting, identity, run } = await connected(mtSics, balance());
    expect(greeting).toBe("I4\r\nI2\r\nI3\r\n");
    expect(identity).toEqual({ model: "XS205 220.00 g", serial_number: "1234567", firmware: "" });
    fake.next("S", "S S    -1250.5 mg\r\n");
    expect([await run("weigh"), await run("weigh")]).toEqual([-1.2505, 100]);
    for (const action of ["tare", "clear_tare", "zero"]) await run(action);
    expect(fake.bytes()).toBe("S\r\nS\r\nT\r\nTAC\r\nZ\r\n");
  });

  test("says why there is no weight", async () => {
    const { fake, run } = await connected(mtSics, balance());
    for (const [action, command, reply, fault] of [
      ["weigh", "S", "S +", "none: 'S' was refused: the balance is overloaded"],
      ["weigh", "S", "S S Error 10b", "none: the balance reports 'Error 10b'"],
      ["weigh", "S", "S S 3.00 oz", "none: the balance weighs in 'oz'; set it to grams"],
      ["tare", "T", "T I", "none: 'T' was refused: the balance is busy, or did not settle"],
      ["zero", "Z", "ET", "none: 'Z' was refused: the balance received a garbled command"],
      ["tare", "T", "T S Error 1t", "unknown: the balance reports 'Error 1t'"],
    ]) {
      fake.next(command, `${reply}\r\n`);
      expect([await faultOf(run(action)), fake.commands()]).toEqual([fault, [command]]);
    }
  });
});

describe.skipIf(!SOCAT)("a BioShake", () => {
  const QUERIES = /^get/;

  test("clamps, heats, shakes for the time, and lets go", async () => {
    const { fake, greeting, identity, run, clock } = await connected(bioShakeDriver, bioShake());
    expect(greeting).toBe("getDescription\rgetSerial\rgetVersion\r");
    expect(identity).toEqual({ model: "Q.MTP-BIOSHAKE 3000-T elm", serial_number: "0000012345", firmware: "1.8.00" });
    await run("shake", { frequency: 15, temperature: 37, duration: 20 }, { units: { frequency: "Hz" } });
    const start = ["setElmLockPos", "setTempTarget370", "tempOn", "setShakeTargetSpeed900", "shakeOn"];
    expect(without(QUERIES, fake.commands())).toEqual([...start, "shakeOff", "tempOff", "setElmUnlockPos"]);
    // Warming, speeding up, shaking, and coming to rest.
    expect(clock.now()).toBe(1 + 1 + 20 + 3);
  });

  test("works without a clamp or a heater, and keeps to its model's limits", async () => {
    const { fake, driver, run } = await connected(bioShakeDriver, bioShake(/Elm|temp/i));
    expect(await faultOf(run("shake", { frequency: 2500, duration: 1 }))).toBe(
      "none: this model takes 200 to 2000 rpm, and not 2500 rpm",
    );
    expect(await faultOf(run("set_temperature", { temperature: 37 }))).toMatch(/^none: this model does not have/);
    await run("shake_plate", { frequency: 500, duration: 1 });
    await driver.makeSafe?.();
    const shake = ["setShakeTargetSpeed500", "shakeOn", "shakeOff"];
    expect(without(QUERIES, fake.commands())).toEqual([...shake, "tempOff", "shakeOff"]);
  });

  test("gives its error list, and does not unclamp a moving plate", async () => {
    const { fake, driver, run } = await connected(bioShakeDriver, bioShake());
    fake.next("shakeOn", "e\r\n");
    expect(await faultOf(run("start_shaking", { frequency: 500 }))).toBe(
      "unknown: 'shakeOn' was refused, or failed; its error list has 102, 105",
    );
    await run("start_shaking", { frequency: 500 });
    expect(await faultOf(driver.release?.(1, NEVER))).toBe("none: the clamp cannot open until the shaker has stopped");
  });

  test("connects although its version repeats its description", async () => {
    const fake = bioShake();
    fake.next("getVersion", "Q.MTP-BIOSHAKE 3000-T elm v1.8.00\r\n");
    expect((await connected(bioShakeDriver, fake)).identity.firmware).toMatch(/v1\.8\.00$/);
  });

  test("is not switched on again while it speeds up, and may answer a stop only when it is home", async () => {
    const { fake, run } = await connected(bioShakeDriver, bioShake(), IMPATIENT);
    await run("start_shaking", { frequency: 500 });
    fake.next("getShakeState", "5\r\n");
    fake.next("shakeOn", "e\r\n");
    await run("start_shaking", { frequency: 500 });
    fake.next("shakeOff", () => void setTimeout(() => fake.say("ok\r\n"), 300));
    fake.next("getShakeState", "3\r\n");
    await run("stop_shaking");
    expect(without(/^(get|set)/, fake.commands())).toEqual(["shakeOn", "shakeOff"]);
  });

  test("does not read a number whose first digit may have been lost to noise", async () => {
    const { fake, run } = await connected(bioShakeDriver, bioShake(), IMPATIENT);
    fake.next("getTempActual", "\xb25.0\r\n");
    expect(await run("read_temperature")).toBe(25);
  });
});

describe.skipIf(!SOCAT)("an IKA hotplate", () => {
  test("reads each setpoint back before it starts", async () => {
    const { fake, greeting, run } = await connected(ika, hotplate(), { gap: 0 });
    expect(greeting).toBe("IN_NAME \r\n");
    await run("stir", { frequency: 300, temperature: 80, duration: 4 });
    expect(fake.commands()).toEqual([
      ...["OUT_SP_1 80", "IN_SP_1", "START_1", "IN_PV_2", "IN_PV_2"],
      ...["OUT_SP_4 300", "IN_SP_4", "START_4", "IN_PV_4", "IN_PV_4"],
      ...["STOP_4", "IN_PV_4", "IN_PV_4", "STOP_1", "IN_PV_2"],
    ]);
  });

  test("does not heat to a setpoint that the plate changed, nor read another channel's value", async () => {
    const { fake, driver, run } = await connected(ika, hotplate("\r\n"), { gap: 0, model: "ret", sensor: "probe" });
    fake.next("IN_SP_1", "150.0 1\r\n");
    expect(await faultOf(run("set_temperature", { temperature: 320 }))).toMatch(/^unknown: the setpoint is 150 after/);
    fake.next("IN_PV_1", "300.0 4\r\n21.5 1\r\n");
    expect(await run("read_temperature")).toBe(21.5);
    await driver.makeSafe?.();
    expect(without(/^IN_/, fake.commands())).toEqual(["OUT_SP_1 320", "STOP_1", "STOP_4"]);
  });
});
