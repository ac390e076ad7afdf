import { messageOf } from "../../common/errors.ts";
import type { Recorder } from "../journal/recorder.ts";
import type { Instrument, Instruments } from "./instruments.ts";
import { within } from "./within.ts";

const LONGEST_WAIT_S = 90;

/** Switches off all heat and shaking, side by side, so that one dead device holds up no other. Returns those that failed. */
export async function makeSafe(instruments: Instruments, recorder: Recorder): Promise<string[]> {
  const switchOff = async (instrument: Instrument): Promise<undefined> => {
    if (!instrument.isConnected) await instruments.reconnect(instrument);
    await instrument.driver.makeSafe?.();
  };
  const hazards = instruments.all.filter(({ name, driver }) => driver.makeSafe && recorder.history.reached.has(name));
  // If the process dies now, a resume must not take them to be as the protocol left them.
  if (hazards.length > 0) recorder.record({ type: "switching-off", devices: hazards.map(({ name }) => name) });
  const failed = await Promise.all(
    hazards.map(async (instrument) => {
      const fault = await within(LONGEST_WAIT_S, switchOff(instrument)).catch(messageOf);
      recorder.record({ type: "safe", device: instrument.name, fault });
      return fault === undefined ? [] : [instrument.name];
    }),
  );
  return failed.flat();
}
