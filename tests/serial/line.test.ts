import { readFileSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import line from "../../src/drivers/serial/line.ts";
import type { Params } from "../../src/lab/records.ts";
import { ROOT } from "../support/run.ts";
import { commandFor, connected, contextFor, FakeInstrument, faultOf, IMPATIENT, SOCAT } from "./bench.ts";

/** The example in the manual. */
const PUMP: Params = (() => {
  const [, yaml] =
    /```yaml\n(devices:\n {2}Pump:.*?)```/s.exec(readFileSync(`${ROOT}/docs/serial-drivers.md`, "utf8")) ?? [];
  const { use: _, port: __, ...settings } = parse(yaml).devices.Pump.driver;
  return settings;
})();

const REPLIES: Record<string, string> = { "ID?": "PUMP-9 v2", "P?": "P=1.25", "STATE?": "IDLE" };
const pump = () => new FakeInstrument("\r", (command) => `${REPLIES[command] ?? "OK"}\r\n`);

describe.skipIf(!SOCAT)("the line driver", () => {
  test("fills in templates, polls, reads, and holds for a duration", async () => {
    const { fake, driver, identity, run, clock } = await connected(line, pump(), PUMP);
    expect(identity).toEqual({ identity: "PUMP-9 v2" });
    fake.next("STATE?", "BUSY\r\n");
    await run("dispense", { volume: 250 }, { units: { volume: "µL" } });
    expect(await run("read_pressure")).toBe(1.25);
    await run("prime", { duration: 30 });
    await driver.makeSafe?.();
    expect(fake.bytes()).toBe("VALVE A\rDISP 0.250\rSTATE?\rSTATE?\rP?\rRUN\rSTOP\rSTOP\r");
    expect(clock.now()).toBe(1 + 30);
  });

  test("an error has no effect only if the lab file says so", async () => {
    const { fake, run } = await connected(line, pump(), PUMP);
    fake.next("VALVE B", "ERR 1\r\n");
    fake.next("VALVE B", "ERR 77\r\n");
    const dispense = () => faultOf(run("dispense", { volume: 1, valve: "B" }));
    expect(await dispense()).toBe("none: 'VALVE B' was answered with 'ERR 1': the door is open");
    expect(await dispense()).toBe("unknown: 'VALVE B' was answered with 'ERR 77'");
  });

  test("an error that no command awaits is not lost, nor taken as proof that the next was refused", async () => {
    const actions = { beep: { send: "BEEP" }, go: { send: "GO", reply: "OK" } };
    const { fake, run } = await connected(line, pump(), { ...PUMP, actions });
    await run("go");
    await fake.say("ERR 5\r\n");
    await delay(100);
    expect(await faultOf(run("go"))).toBe("none: the instrument reports 'ERR 5'");
    fake.next("BEEP", undefined);
    fake.next("GO", "ERR 1\r\nOK\r\n");
    await run("beep");
    expect(await faultOf(run("go"))).toMatch(/^unknown: 'GO' was answered with 'ERR 1'/);
  });

  test("without 'identify', sends nothing until a missed reply has come", async () => {
    const actions = { read: { send: "R", reply: "^(?<ph>\\S+) (?<mv>\\S+)$", query: true, reading: "number" } };
    const meter = new FakeInstrument(";", () => "7.01 -3>");
    const { fake, run } = await connected(line, meter, { ...IMPATIENT, line_ending: ";", reply_ending: ">", actions });
    fake.next("R", undefined);
    expect(await faultOf(run("read"))).toBe("none: PORT did not answer 'R' within 0.15 s");
    expect(fake.bytes()).toBe("R;");
    const reading = run("read");
    fake.say("6.66 0>");
    expect(await reading).toEqual({ ph: 7.01, mv: -3 });
  });

  test("a protocol's text cannot add a line ending or a second command", async () => {
    const parameters = {
      text: { type: "text", pattern: "[^!]*" },
      word: { type: "text", pattern: "a|b", default: "a" },
    };
    const actions = { show: { send: "SHOW {{{text}}} {word}", reply: "OK", parameters } };
    const display = new FakeInstrument(";", () => "OK\n");
    const { fake, driver, run } = await connected(line, display, { line_ending: ";", actions });
    const texts = ["a\rRUN", "a\n", "a;RUN", "a\x1b", "a\0", "a\u010d", "a\u2028", "a!RUN", "a".repeat(257), 5];
    for (const params of [...texts.map((text) => ({ text })), { text: "", word: "a RUN" }] as Params[]) {
      expect(driver.refuses?.(commandFor("show", params))).toMatch(/^(text|word) /);
      expect(await faultOf(run("show", params))).toMatch(/^none: /);
    }
    await run("show", { text: "{word} $&" });
    expect(fake.bytes()).toBe("SHOW {{word} $&} a;");
  });
});

const number = { type: "number" };
test.each<[Params, string]>([
  [{ send: "GO {sped}", parameters: { speed: number } }, "{sped} is not a parameter. Did you mean 'speed'?"],
  [{ send: "GO", parameters: { speed: number } }, "no command uses the parameter {speed}"],
  [{ send: "GO {x}", parameters: { x: { type: "text" } } }, "text needs 'allowed' or 'pattern'"],
  [{ send: "GO {x}", parameters: { x: { ...number, max: 1, default: 2 } } }, "default is 2, above the maximum of 1"],
  [{ send: "GO\rSTOP" }, "must be one line"],
  [{ send: "GO", reply: "(" }, "Invalid regular expression"],
  [{ send: "GO", reply: "OK", until: "DONE" }, "it needs 'query: true'"],
  [{ send: "GO", reply: "OK", reading: "number" }, "needs a group"],
  [{ send: "GO", replay: "OK" }, "there is no key 'replay' in actions.go"],
  [{}, "give either 'send' or 'steps'"],
])("the line driver refuses the action %j", (go, message) => {
  expect(() => line({ port: "none", actions: { go } }, contextFor())).toThrow(message);
});
