// Instruments that behave. A test makes one misbehave with `next`.
import { Drift, FakeInstrument } from "./bench.ts";

const valueIn = (command: string, letter: string): number => Number(command.split(` ${letter}`)[1]?.split(" ")[0]);
const gauge = (drift: Drift, unset: string) => `T:${drift.target ?? unset} C:${drift.read()}`;
export const acknowledged = (data?: string): string => `${data ? `${data}\r\n` : ""}ok\r\nok\r\n`;

export function temperatureModule(model = "temp_deck_v20") {
  const heat = new Drift(25, 6);
  return new FakeInstrument(" \r\n\r\n", (command) => {
    if (command.startsWith("M104")) heat.target = valueIn(command, "S");
    if (command === "M18") heat.target = undefined;
    if (command === "M115") return acknowledged(`serial:TD1 model:${model} version:v2.1.0`);
    return acknowledged(command === "M105" ? gauge(heat, "none") : undefined);
  });
}

export function magneticModule(model = "mag_deck_v20") {
  let height = 0;
  return new FakeInstrument(" \r\n\r\n", (command) => {
    if (command.startsWith("G0")) height = valueIn(command, "Z");
    if (command === "M115") return acknowledged(`serial:MD1 model:${model} version:2.0.0`);
    return acknowledged(command === "M114.2" ? `Z:${height}` : undefined);
  });
}

export function heaterShakerModule() {
  const [heat, speed] = [new Drift(25, 20), new Drift(0, 500)];
  let latch = "IDLE_OPEN";
  return new FakeInstrument(" \n", (command) => {
    const [code] = command.split(" ");
    if ((code === "M3" || code === "G28") && latch === "IDLE_OPEN")
      return "ERR126:main motor:plate lock not closed (required) OK\n";
    if (code === "M104" || code === "M106") heat.target = valueIn(command, "S") || undefined;
    if (code === "M3" || code === "G28") speed.target = valueIn(command, "S") || undefined;
    if (code === "M242" || code === "M243") latch = code === "M242" ? "IDLE_OPEN" : "IDLE_CLOSED";
    const data: Record<string, () => string> = {
      M115: () => "FW:v1.0.3 HW:Opentrons Heater-Shaker SerialNo:HS1",
      M105: () => gauge(heat, "None"),
      M123: () => gauge(speed, "0"),
      M241: () => `STATUS:${latch}`,
    };
    return `${code} ${data[code] ? `${data[code]()} ` : ""}OK\n`;
  });
}

export function thermocyclerModule(generation: 1 | 2) {
  const [block, lidHeat] = [new Drift(25, 100), new Drift(25, 100)];
  let [lid, hold] = ["open", 0];
  return new FakeInstrument(" \r\n", (command) => {
    const [code] = command.split(" ");
    if (code === "M104") [block.target, hold] = [valueIn(command, "S"), valueIn(command, "H") || 0];
    if (code === "M140") lidHeat.target = valueIn(command, "S");
    if (code === "M14" || code === "M18" || (generation === 2 && block.target === 0)) block.target = undefined;
    if (code === "M126" || code === "M127") lid = code === "M126" ? "open" : "closed";
    const data: Record<string, () => string> = {
      M115: () => (generation === 1 ? "serial:TC1 model:v02 version:v1.1.0" : "FW:v1.1.1 HW:Gen2 SerialNo:TC2"),
      M105: () => `${gauge(block, "none")} H:${Math.max(0, hold--)} Total_H:none At_target?:1`,
      M141: () => gauge(lidHeat, "none"),
      M119: () => `Lid:${lid}`,
    };
    const reply = data[code]?.();
    return generation === 1 ? acknowledged(reply) : `${code} ${reply ? `${reply} ` : ""}OK\n`;
  });
}

export function balance() {
  const replies: Record<string, string> = {
    I4: 'I4 A "1234567"',
    I2: 'I2 A "XS205 220.00 g"',
    I3: "ES",
    S: "S S     100.00 g",
    SI: "S D     129.07 g",
    T: "T S      12.50 g",
    TAC: "TAC A",
    Z: "Z A",
  };
  return new FakeInstrument("\r\n", (command) => `${replies[command] ?? "ES"}\r\n`);
}

export function cytomat(ending = "\r\n") {
  const state = { isStationOccupied: false, error: "00", busyPolls: 0 };
  const overview = () =>
    ((state.isStationOccupied ? 0x80 : 0) | (state.error === "00" ? 0 : 8) | (state.busyPolls-- > 0 ? 1 : 2))
      .toString(16)
      .padStart(2, "0");
  const fake = new FakeInstrument(ending, (command) => {
    const [code] = command.split(" ");
    if (code === "mv:st" || code === "mv:ts") {
      if (state.isStationOccupied === (code === "mv:st")) return state.isStationOccupied ? "er 32\r" : "er 31\r";
      [state.isStationOccupied, state.busyPolls] = [code === "mv:st", 1];
    }
    if (code === "rs:be") state.error = "00";
    if (code === "ch:bs") return `bs ${overview()}\r`;
    const replies: Record<string, string> = {
      "ch:bw": "bw 00",
      "ch:be": `be ${state.error}`,
      "ch:it": "it +37.0 +36.8",
      "ch:ic": "ic 5.0 4.9",
    };
    return `${replies[code] ?? "ok 01"}\r`;
  });
  return Object.assign(fake, { state });
}

export function bioShake(lacks?: RegExp) {
  const [heat, speed] = [new Drift(25, 20), new Drift(0, 1000)];
  let [clamp, wantedHeat, wantedSpeed] = [3, 0, 0];
  return new FakeInstrument("\r", (command) => {
    if (lacks?.test(command)) return "u ->'unknown command'\r\n";
    const [, name, number] = /^(\D+)(.*)$/.exec(command) ?? [];
    const replies: Record<string, () => unknown> = {
      getDescription: () => "Q.MTP-BIOSHAKE 3000-T elm",
      getSerial: () => "0000012345",
      getVersion: () => "1.8.00",
      getShakeMinRpm: () => 200,
      getShakeMaxRpm: () => 2000,
      getTempMin: () => "0.000000",
      getTempMax: () => "99.000000",
      getElmState: () => clamp,
      getShakeState: () => (speed.target ? 0 : 3),
      getTempState: () => (heat.target ? 1 : 0),
      getShakeActualSpeed: () => speed.read(),
      getTempActual: () => heat.read(),
      getErrorList: () => "{102; 105}",
    };
    if (name === "setShakeTargetSpeed") wantedSpeed = Number(number);
    if (name === "setTempTarget") wantedHeat = Number(number) / 10;
    if (name === "shakeOff" && !speed.target) return "e\r\n";
    if (name === "shakeOn" || name === "shakeOff") speed.target = name === "shakeOn" ? wantedSpeed : undefined;
    if (name === "tempOn" || name === "tempOff") heat.target = name === "tempOn" ? wantedHeat : undefined;
    if (name.startsWith("setElm")) clamp = name === "setElmLockPos" ? 1 : 3;
    return `${replies[name]?.() ?? "ok"}\r\n`;
  });
}

export function hotplate(ending = " \r\n") {
  const [heat, speed] = [new Drift(25, 100), new Drift(0, 1000)];
  const setpoints: Record<string, number> = {};
  return new FakeInstrument(ending, (command) => {
    const [, name, channel, value] = /^(\D+?)(?:_(\d))?(?: (.*))?$/.exec(command) ?? [];
    const drift = channel === "4" ? speed : heat;
    if (name === "OUT_SP") setpoints[channel] = Number(value);
    if (name === "START" || name === "STOP") drift.target = name === "START" ? setpoints[channel] : undefined;
    if (name === "IN_NAME") return "RCT digital \r\n";
    if (name === "IN_SP") return `${setpoints[channel].toFixed(1)} ${channel} \r\n`;
    return name === "IN_PV" ? `${drift.read().toFixed(1)} ${channel} \r\n` : undefined;
  });
}
