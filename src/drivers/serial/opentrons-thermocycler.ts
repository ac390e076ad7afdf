// The Opentrons Thermocycler Module, GEN1 and GEN2.
import type { DriverFactory } from "../driver.ts";
import { readSettings } from "../settings.ts";
import { action, amount, optional, usually } from "./actions/action.ts";
import {
  bringTo,
  type Control,
  ensureOpen,
  HEATING_SETTINGS,
  heaterActions,
  reading,
  setting,
  whileClosed,
} from "./actions/controls.ts";
import { driverFor } from "./actions/instrument.ts";
import { closure } from "./opentrons/closure.ts";
import { gcode, identityIn, MODULE_SETTINGS, MOTION_SECONDS, requests } from "./opentrons/gcode.ts";
import { numberIn, written } from "./transport/numbers.ts";
import { fault, type Session } from "./transport/session.ts";

export const SETTINGS = MODULE_SETTINGS.extend(HEATING_SETTINGS);
const BLOCK = { min: 0, max: 99, unit: "°C" };
const LID = { min: 37, max: 110, unit: "°C" };
const TOLERANCE = 0.3;
/** The block overshoots, so it has only arrived after this many readings in a row are near the target. */
const STEADY_READINGS = 10;
/** A GEN2 takes a target of 0 °C to mean "off". */
const COLDEST_TARGET = 0.01;
/** A GEN1 rounds down the seconds that are left, so it says 0 up to a second early. */
const GEN1_LAST_SECOND = 1;

const targetOf = (celsius: number): string => `S${written(Math.max(celsius, COLDEST_TARGET), 2)}`;

const STAGE_TIME = amount({ min: 1, unit: "s", whole: true });
const PCR = {
  cycles: amount({ min: 1, whole: true }),
  denaturation_temp: amount(BLOCK),
  annealing_temp: amount(BLOCK),
  extension_temp: amount(BLOCK),
  denaturation_time: STAGE_TIME,
  annealing_time: STAGE_TIME,
  extension_time: STAGE_TIME,
  initial_denaturation_time: optional(STAGE_TIME),
  final_extension_time: optional(STAGE_TIME),
  lid_temperature: usually(105, amount(LID)),
  hold_temperature: optional(amount(BLOCK)),
  volume: optional(amount({ min: 0, max: 100, unit: "µL" })),
};

const thermocyclerModule: DriverFactory = (given, context) => {
  const settings = readSettings(SETTINGS, given);
  const patience = settings.heating_timeout;
  let isGen2 = false;
  const { order, query, gauge } = requests(() => isGen2);

  const lid = closure(
    "the lid",
    query("M119", (fields) => fields.get("Lid")),
    { order: order("M126", MOTION_SECONDS), state: "open" },
    { order: order("M127", MOTION_SECONDS), state: "closed" },
  );
  const heater = (name: string, range: Control["range"], [set, get, off]: string[]): Control => ({
    name,
    range,
    tolerance: TOLERANCE,
    patience,
    start: (session, target) => session.tell(order(`${set} ${targetOf(target)}`)),
    measure: (session) => session.ask(gauge(get)),
    stop: (session) => session.tell(order(off)),
  });
  const block = { ...heater("the block", BLOCK, ["M104", "M105", "M14"]), readings: STEADY_READINGS };
  const lidHeater = heater("the lid's temperature", LID, ["M140", "M141", "M108"]);
  const stopBoth = async (session: Session): Promise<void> => void (await session.tell(order("M18")));

  /** The module times the stage itself, from when it judges the samples to be at temperature. */
  async function stage(session: Session, target: number, seconds: number | undefined, volume?: number): Promise<void> {
    if (seconds === undefined) return;
    const sample = volume === undefined ? "" : ` V${written(volume, 1)}`;
    await session.tell(order(`M104 ${targetOf(target)} H${seconds}${sample}`));
    await session.waitUntil(patience + seconds, async () => {
      const { actual, isOn, fields } = await session.ask(gauge("M105"));
      if (!isOn) throw fault("the block has switched itself off");
      const left = numberIn(fields.get("H"));
      return left === 0 ? undefined : `the block is at ${actual} °C, and has not held ${target} °C for ${seconds} s`;
    });
    if (!isGen2) await session.sleep(GEN1_LAST_SECOND);
  }

  const runPcr = action(PCR, (session, pcr) =>
    whileClosed(session, lid, async () => {
      await session.guard([stopBoth], async () => {
        await bringTo(session, lidHeater, pcr.lid_temperature);
        await stage(session, pcr.denaturation_temp, pcr.initial_denaturation_time, pcr.volume);
        for (let cycle = 0; cycle < pcr.cycles; cycle++) {
          await stage(session, pcr.denaturation_temp, pcr.denaturation_time, pcr.volume);
          await stage(session, pcr.annealing_temp, pcr.annealing_time, pcr.volume);
          await stage(session, pcr.extension_temp, pcr.extension_time, pcr.volume);
        }
        await stage(session, pcr.extension_temp, pcr.final_extension_time, pcr.volume);
        if (pcr.hold_temperature !== undefined) await bringTo(session, block, pcr.hold_temperature);
      });
      await (pcr.hold_temperature === undefined ? stopBoth : lidHeater.stop)(session);
    }),
  );

  return driverFor(
    {
      dialect: gcode("\r\n"),
      async identify(session, greeting) {
        isGen2 = greeting.startsWith("M115");
        // Its model does not tell it from a Heater-Shaker, but only this module has a lid.
        await lid.state(session);
        return { ...identityIn(greeting), generation: isGen2 ? 2 : 1 };
      },
      actions: {
        ...heaterActions({ heater: block }),
        stop_heating: action({}, stopBoth),
        set_lid_temperature: setting(lidHeater),
        read_lid_temperature: reading(lidHeater),
        open_lid: action({}, lid.open),
        close_lid: action({}, lid.close),
        run_pcr: runPcr,
      },
      stops: [stopBoth],
      release: (session) => ensureOpen(session, lid),
    },
    settings,
    context,
  );
};

export default thermocyclerModule;
