import { describe, expect, test, vi } from "vitest";
import cytomatDriver from "../../src/drivers/serial/cytomat.ts";
import { connected, contextFor, faultOf, IMPATIENT, NEVER, SOCAT, without } from "./bench.ts";
import { cytomat } from "./firmware.ts";

const POLLS = /^ch:bs$/;

describe.skipIf(!SOCAT)("a Cytomat", () => {
  test("fetches and stores by position, and waits until it is done", async () => {
    const { fake, driver, greeting } = await connected(cytomatDriver, cytomat());
    expect(greeting).toBe("ch:bw\r\n");
    await driver.release?.(12, NEVER);
    expect(fake.bytes()).toBe("ch:bs\r\nmv:st 012\r\nch:bs\r\nch:bs\r\n");
    await driver.receive?.("pos3", NEVER);
    expect(without(POLLS, fake.commands())).toEqual(["mv:ts 003"]);
  });

  test("may count from 0, and by rack and slot", async () => {
    const { fake, driver } = await connected(cytomatDriver, cytomat("\r"), { first_position: 0, racks: [21, 10] });
    await driver.release?.(0, NEVER);
    await driver.receive?.(21, NEVER);
    expect(without(POLLS, fake.commands())).toEqual(["mv:st 01 01", "mv:ts 02 01"]);
    expect(driver.refusesPosition?.(31)).toBe("position 31 is beyond the last rack");
  });

  test("does not fetch a plate twice, even after a crash", async () => {
    const machine = cytomat();
    const { driver, context, run } = await connected(cytomatDriver, machine);
    await run("eject", {}, { positions: [4] });
    await driver.close?.();
    const resumed = cytomatDriver({ port: machine.port }, context);
    await resumed.connect();
    await resumed.release?.(4, NEVER);
    expect(await faultOf(resumed.release?.(5, NEVER))).toBe(
      "none: 'mv:st 005' was refused: the transfer station is occupied (er 32)",
    );
    await resumed.close?.();
    expect(without(POLLS, machine.commands())).toEqual(["mv:st 004", "ch:bw", "mv:st 005"]);
  });

  test("stores only the plate that it ejected, and where that belongs", async () => {
    const { fake, run } = await connected(cytomatDriver, cytomat());
    await run("eject", {}, { positions: [4] });
    await run("store", {}, { positions: [7] });
    expect(await faultOf(run("store", { position: 5 }, { positions: [4] }))).toMatch(/^none: plate has position 4/);
    await run("store", { position: 4 }, { positions: [4] });
    expect(without(POLLS, fake.commands())).toEqual(["mv:st 004", "mv:ts 004"]);
  });

  test("repeats a move that was refused as busy, and never one that was not answered", async () => {
    const { fake, driver } = await connected(cytomatDriver, cytomat(), IMPATIENT);
    for (const answer of ["er 01\r", "er 02\r\n", undefined]) fake.next("mv:st 001", answer);
    expect(await faultOf(driver.release?.(1, NEVER))).toMatch(/^unknown: PORT did not answer 'mv:st 001'/);
    expect(without(POLLS, fake.commands())).toEqual(Array(3).fill("mv:st 001"));
  });

  test("reports a move that fails after it was accepted, and a fault from before", async () => {
    const machine = cytomat();
    const { driver } = await connected(cytomatDriver, machine);
    machine.next("mv:st 001", () => {
      machine.state.error = "02";
      return "ok 01\r";
    });
    expect(await faultOf(driver.release?.(1, NEVER))).toBe(
      "unknown: 'mv:st 001' failed: no plate was picked up (error 02)",
    );
    machine.state.error = "0A";
    expect(await faultOf(driver.release?.(2, NEVER))).toMatch(/^none: the Cytomat has an earlier fault: a motor/);
    expect(without(POLLS, machine.commands())).toEqual(["mv:st 001", "ch:be", "rs:be", "ch:be", "rs:be"]);
  });

  test("incubates only at the temperature that it is set to", async () => {
    const { fake, run, clock } = await connected(cytomatDriver, cytomat());
    await run("incubate", { temperature: 310, duration: 900 }, { units: { temperature: "K" } });
    expect(await faultOf(run("incubate", { temperature: 30, duration: 900 }))).toMatch(
      /^none: the Cytomat is set to 37 °C, and not 30 °C/,
    );
    expect([clock.now(), await run("read_temperature"), await run("read_co2")]).toEqual([900, 36.8, 4.9]);
    expect(fake.commands()).toEqual(["ch:it", "ch:it", "ch:it", "ch:ic"]);
  });

  test("shakes until the last of the overlapping incubations ends", async () => {
    const sleepers: (() => void)[] = [];
    const clock = { now: () => 0, sleep: () => new Promise<void>((wake) => sleepers.push(wake)) };
    const { fake, driver, run } = await connected(cytomatDriver, cytomat(), { shakers: 2 }, clock);
    const incubate = (speed: number) => run("incubate", { shaking_frequency: speed, duration: 60 });
    const [first, second] = [incubate(600), incubate(600)];
    await vi.waitFor(() => expect(sleepers).toHaveLength(2), { interval: 5 });
    expect(await faultOf(incubate(0))).toMatch(/^none: another plate in the Cytomat needs 600 rpm/);
    sleepers[0]();
    await first;
    expect(fake.commands()).toEqual(["se:pb 20 0600", "se:pb 21 0600", "ll:va"]);
    sleepers[1]();
    await second;
    expect(fake.commands()).toEqual(["ll:vd"]);
    await driver.makeSafe?.();
    expect(fake.commands()).toEqual(["ll:vd"]);
  });
});

test("a Cytomat does not guess at a position", () => {
  const driver = cytomatDriver({ port: "none" }, contextFor());
  expect([1, "7", 0, undefined, "top", "1\r\nll:in", 1000].map((one) => driver.refusesPosition?.(one))).toEqual([
    undefined,
    undefined,
    expect.stringContaining("'first_position: 0'"),
    expect.stringContaining("list its 'positions'"),
    "a Cytomat's positions are numbers, and not 'top'",
    expect.stringContaining("positions are numbers"),
    "position 1000 is beyond the last rack",
  ]);
});
