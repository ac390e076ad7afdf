import { describe, expect, test } from "vitest";
import heaterShaker from "../../src/drivers/serial/opentrons-heater-shaker.ts";
import magnetic from "../../src/drivers/serial/opentrons-magnetic.ts";
import temperature from "../../src/drivers/serial/opentrons-temperature.ts";
import thermocycler from "../../src/drivers/serial/opentrons-thermocycler.ts";
import { connected, faultOf, NEVER, SOCAT, without } from "./bench.ts";
import { acknowledged, heaterShakerModule, magneticModule, temperatureModule, thermocyclerModule } from "./firmware.ts";

const POLLS = /^(M105|M123|M141|M119|M241)$/;

describe.skipIf(!SOCAT)("the Temperature Module", () => {
  test("connects with one query, and waits for a temperature that was given in kelvin", async () => {
    const { fake, greeting, identity, run } = await connected(temperature, temperatureModule());
    expect(greeting).toBe("M115 \r\n\r\n");
    expect(identity).toEqual({ model: "temp_deck_v20", serial_number: "TD1", firmware: "v2.1.0" });
    await run("set_temperature", { temperature: 310 }, { units: { temperature: "K" } });
    expect(fake.commands()).toEqual(["M104 S36.85", "M105", "M105", "M105"]);
  });

  test("counts an incubation from when the temperature is reached, and then switches off", async () => {
    const { fake, run, clock } = await connected(temperature, temperatureModule());
    await run("incubate", { temperature: 37, duration: 12 });
    expect(clock.now()).toBe(2 + 12);
    expect(without(POLLS, fake.commands())).toEqual(["M104 S37", "M18"]);
  });

  test("notices a module that lost its target during an incubation", async () => {
    const { fake, run } = await connected(temperature, temperatureModule());
    for (const reply of ["T:25 C:25", "T:none C:25"]) fake.next("M105", acknowledged(reply));
    expect(await faultOf(run("incubate", { temperature: 25, duration: 600 }))).toBe(
      "unknown: the temperature is no longer kept up, with 595 s of 600 s to go. It has been switched off",
    );
  });

  test("reports that the module has overheated, which it says unasked", async () => {
    const { fake, run } = await connected(temperature, temperatureModule());
    fake.next("M105", `Temperature module overheated! Deactivating.\r\n${acknowledged("T:none C:99.4")}`);
    expect(await faultOf(run("set_temperature", { temperature: 95 }))).toBe(
      "unknown: the instrument reports 'Temperature module overheated! Deactivating.'",
    );
  });

  test("a clamped target is a fault, and so is one that is never reached", async () => {
    const { fake, run } = await connected(temperature, temperatureModule(), { heating_timeout: 2 });
    fake.next("M104 S-9", acknowledged("Target temperature too low, setting to 4"));
    expect(await faultOf(run("set_temperature", { temperature: -9 }))).toBe(
      "unknown: 'M104 S-9' was answered with 'Target temperature too low, setting to 4'",
    );
    expect(await faultOf(run("set_temperature", { temperature: 95 }))).toBe(
      "unknown: after 2 s, the temperature is 37 °C, and not 95 °C",
    );
  });

  test("is made safe even after its port has come back", async () => {
    const { fake, driver, run } = await connected(temperature, temperatureModule());
    fake.next("M105", () => void fake.unplug());
    expect(await faultOf(run("incubate", { temperature: 60, duration: 60 }))).toBe(
      "unknown: PORT was disconnected during 'M105'. It may still be running",
    );
    await fake.unplug();
    await fake.plugIn();
    await driver.makeSafe?.();
    expect(fake.commands()).toEqual(["M104 S60", "M105", "M115", "M18"]);
  });

  test("does not take another module for its own", async () => {
    expect(await faultOf(connected(temperature, magneticModule()))).toBe(
      "none: this is no Temperature Module: its model is 'mag_deck_v20'",
    );
  });
});

describe.skipIf(!SOCAT)("the Magnetic Module", () => {
  test("engages for a time, and homes", async () => {
    const { fake, run, clock } = await connected(magnetic, magneticModule());
    await run("separate", { height: 8.25, duration: 120 });
    expect(fake.commands()).toEqual(["G0 Z8.25", "M114.2", "G28.2", "G0 Z0", "M114.2"]);
    expect(clock.now()).toBe(120);
  });

  test("a GEN1 counts in half millimetres, and must be declared", async () => {
    const { fake, run } = await connected(magnetic, magneticModule("mag_deck_v1.1"), { generation: 1 });
    await run("engage", { height: 10 });
    expect(await run("read_height")).toBe(10);
    expect(fake.commands()).toEqual(["G0 Z20", "M114.2", "M114.2"]);
    expect(await faultOf(connected(magnetic, magneticModule("mag_deck_v1.1")))).toMatch(/'generation: 1'$/);
  });
});

describe.skipIf(!SOCAT)("the Heater-Shaker", () => {
  test("closes its latch to shake, and leaves everything as it was", async () => {
    const { fake, greeting, run } = await connected(heaterShaker, heaterShakerModule());
    expect(greeting).toBe("M115 \nM241 \n");
    await run("shake", { frequency: 1000, temperature: 45, duration: 30 });
    expect(without(POLLS, fake.commands())).toEqual(["M243", "M104 S45", "M3 S1000", "G28", "M106", "M242"]);
  });

  test("a refusal has no effect, unless the step had begun; another error may have", async () => {
    const { fake, run } = await connected(heaterShaker, heaterShakerModule());
    const shake = () => faultOf(run("start_shaking", { frequency: 300 }));
    for (const error of ["ERR120:illegal speed", "ERR120:illegal speed", "ERR111:unable to move"])
      fake.next("M3 S300", `${error} OK\n`);
    expect(await shake()).toBe("unknown: 'M3 S300' was answered with 'ERR120:illegal speed'");
    expect(await shake()).toBe("none: 'M3 S300' was answered with 'ERR120:illegal speed'");
    expect(await shake()).toBe("unknown: 'M3 S300' was answered with 'ERR111:unable to move'");
    expect(without(POLLS, fake.commands())).toEqual(["M243", "M3 S300", "M3 S300", "M3 S300"]);
  });

  test("an error that comes unasked fails the step, but holds up no stop", async () => {
    const { fake, driver, run } = await connected(heaterShaker, heaterShakerModule());
    fake.next("M104 S50", ["async ERR208:heater:overtemp OK\n", "M104 OK\n"]);
    expect(await faultOf(run("set_temperature", { temperature: 50 }))).toBe(
      "unknown: the instrument reports 'async ERR208:heater:overtemp OK'",
    );
    fake.next("M106", "async ERR208:heater:overtemp OK\nERR211:heater:fault OK\n");
    expect(await faultOf(driver.makeSafe?.())).toBe("unknown: 'M106' was answered with 'ERR211:heater:fault'");
    expect(fake.commands()).toEqual(["M104 S50", "M106", "G28"]);
  });

  test("opens its latch for an arm", async () => {
    const { fake, driver, run } = await connected(heaterShaker, heaterShakerModule());
    await run("close_latch");
    await driver.release?.(undefined, NEVER);
    await driver.release?.(undefined, NEVER);
    expect(without(POLLS, fake.commands())).toEqual(["M243", "M242"]);
  });
});

describe.skipIf(!SOCAT).each([1, 2] as const)("the GEN%i Thermocycler", (generation) => {
  const temperatures = { denaturation_temp: 95, annealing_temp: 55, extension_temp: 72 };
  const pcr = { cycles: 2, ...temperatures, denaturation_time: 1, annealing_time: 2, extension_time: 3 };

  test("runs a PCR", async () => {
    const { fake, greeting, identity, run, clock } = await connected(thermocycler, thermocyclerModule(generation));
    expect([greeting, identity.generation]).toEqual(["M115 \r\nM119 \r\n", generation]);
    await run("run_pcr", { ...pcr, final_extension_time: 5, volume: 25, hold_temperature: 4 });
    const cycle = ["M104 S95 H1 V25", "M104 S55 H2 V25", "M104 S72 H3 V25"];
    const end = ["M104 S72 H5 V25", "M104 S4", "M108", "M126"];
    expect(without(POLLS, fake.commands())).toEqual(["M127", "M140 S105", ...cycle, ...cycle, ...end]);
    // The lid, the stages, and ten steady readings of the block. A GEN1 says a second early that a stage is over.
    expect(clock.now()).toBe(1 + 2 * 6 + 5 + 10 + (generation === 1 ? 7 : 0));
  });

  test("cools to 0 °C, which a GEN2 would take to mean off", async () => {
    const { run } = await connected(thermocycler, thermocyclerModule(generation), { heating_timeout: 20 });
    await run("incubate", { temperature: 0, duration: 20 });
    await run("set_temperature", { temperature: 0 });
    expect(await run("read_temperature")).toBeCloseTo(0, 1);
  });

  test("does not leave the block hot when a PCR fails", async () => {
    const { fake, run } = await connected(thermocycler, thermocyclerModule(generation));
    fake.next("M104 S55 H2", generation === 1 ? acknowledged("ERROR:BUSY") : "ERR401:thermal:busy OK\n");
    expect(await faultOf(run("run_pcr", pcr))).toMatch(/^unknown: .*(BUSY|busy)'\. It has been switched off$/);
    expect(without(POLLS, fake.commands()).slice(-2)).toEqual(["M104 S55 H2", "M18"]);
  });
});
