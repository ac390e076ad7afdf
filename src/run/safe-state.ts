import { setTimeout } from "node:timers/promises";
import { messageOf } from "./errors.ts";
import type { Instrument, Instruments } from "./instruments.ts";
import type { Recorder } from "./recorder.ts";

const LONGEST_WAIT_S = 90;

/** Switches off all heat and shaking, side by side, so that one dead device holds up no other. */
export async function makeSafe(instruments: Instruments, recorder: Recorder): Promise<void> {
  const switchOff = async (instrument: Instrument): Promise<undefined> => {
    if (!instrument.isConnected) await instruments.reconnect(instrument);
    await instrument.driver.makeSafe?.();
  };
  const finished = new AbortController();
  await Promise.all(
    instruments.all
      .filter(({ driver }) => driver.makeSafe)
      .map(async (instrument) => {
        const overdue = setTimeout(LONGEST_WAIT_S * 1000, `no answer in ${LONGEST_WAIT_S} s`, {
          signal: finished.signal,
        });
        const fault = await Promise.race([switchOff(instrument), overdue]).catch(messageOf);
        recorder.record({ type: "safe", device: instrument.name, fault });
      }),
  );
  finished.abort();
}
