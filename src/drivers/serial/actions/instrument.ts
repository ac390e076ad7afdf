// Makes a driver from the description of an instrument.
import type { Params, Place } from "../../../lab/records.ts";
import { DeviceFault, type Driver, type DriverContext } from "../../driver.ts";
import type { PortSettings } from "../transport/port.ts";
import { Session } from "../transport/session.ts";
import { Turns } from "../transport/turns.ts";
import { type Dialect, Wire } from "../transport/wire.ts";
import { type Action, action, prepare } from "./action.ts";

type Position = Place["position"];

export interface Instrument {
  dialect: Dialect;
  /** `greeting` is the reply to the dialect's probe. It only asks. */
  identify(session: Session, greeting: string): Promise<Params>;
  actions: Record<string, Action>;
  /** Each switches off one source of heat or motion. */
  stops?: readonly ((session: Session) => Promise<unknown>)[];
  /** Its steps can be under way together. Any other instrument takes them in turn. */
  overlaps?: boolean;
  release?(session: Session, position: Position): Promise<void>;
  receive?(session: Session, position: Position): Promise<void>;
}

/** The fault that `check` finds, if any. */
export function whyNot(check: () => unknown): string | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (error instanceof DeviceFault) return error.message;
    throw error;
  }
}

export function driverFor(instrument: Instrument, settings: PortSettings, { folder, clock }: DriverContext): Driver {
  const { dialect, stops = [], release, receive } = instrument;
  const wire = new Wire(settings, folder, dialect);
  // Every service has `init`. Where the instrument needs none, it shows that the instrument answers.
  const actions = new Map(Object.entries({ init: action({}, (session) => session.greet()), ...instrument.actions }));
  const turns = new Turns();
  const perform = <T>(step: (session: Session) => Promise<T>, signal: AbortSignal): Promise<T> => {
    const run = () => new Session(wire, clock, signal).run(step);
    return instrument.overlaps ? run() : turns.take(run, signal);
  };
  return {
    address: wire.address,
    refuses: (command) => whyNot(() => prepare(actions, command, true)),
    async connect() {
      await wire.open();
      try {
        return await new Session(wire, clock, new AbortController().signal).run(async (session) => {
          await session.greet();
          return instrument.identify(session, wire.greeting);
        });
      } catch (error) {
        await wire.close();
        throw error;
      }
    },
    execute: async (command, signal) => perform(prepare(actions, command), signal),
    ...(release && { release: (position, signal) => perform((session) => release(session, position), signal) }),
    ...(receive && { receive: (position, signal) => perform((session) => receive(session, position), signal) }),
    async makeSafe() {
      if (stops.length === 0) return;
      // A port that vanished may be back, with the heater still on.
      await wire.open();
      await new Session(wire, clock).stopAll(stops);
    },
    close: () => wire.close(),
  };
}
