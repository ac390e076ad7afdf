// What a Cytomat is sent, and what its replies mean.
import { DeviceFault } from "../../driver.ts";
import { numberIn } from "../transport/numbers.ts";
import { Busy, fault, type Session } from "../transport/session.ts";
import { quoted, type Request } from "../transport/wire.ts";

const REFUSALS = new Map([
  ["01", "it is busy"],
  ["02", "it does not know the command"],
  ["03", "the command is malformed"],
  ["04", "a parameter is wrong"],
  ["05", "it has no such location"],
  ["11", "the handler is in the wrong place"],
  ["12", "the shovel is out"],
  ["21", "the handler already holds a plate"],
  ["22", "the handler holds no plate"],
  ["31", "the transfer station is empty"],
  ["32", "the transfer station is occupied"],
  ["33", "the transfer station is out of position"],
  ["41", "it has no gate configured"],
  ["42", "the gate is not open"],
  ["51", "its memory is faulty"],
  ["52", "access is denied"],
]);
/** Cytomats sometimes give these without cause. */
const PASSING_REFUSALS = ["01", "02"];

const ERRORS = new Map([
  ["01", "the link to the motors is lost"],
  ["02", "no plate was picked up"],
  ["03", "the plate was not put down"],
  ["04", "the shovel or its position is at fault"],
  ["05", "the move timed out"],
  ["06", "the gate did not open"],
  ["07", "the gate did not close"],
  ["08", "the shovel did not come back"],
  ["0A", "a motor controller is too hot"],
  ["0B", "a motor is at fault"],
  ["0C", "the transfer station did not turn"],
  ["0D", "the link to the climate control is lost"],
  ["FF", "a fatal fault"],
]);

const OVERVIEW = { busy: 0x01, error: 0x08, stationOccupied: 0x80 };
const IDLE_SECONDS = 300;

function request<T>(text: string, key: string, take: (words: string[]) => T | undefined): Request<T> {
  return {
    text,
    read(reply) {
      const [first, ...words] = reply.split(/ +/);
      const code = byteIn(words);
      if (first !== "er" || code === undefined) return first === key ? take(words) : undefined;
      const message = `${quoted(text)} was refused: ${REFUSALS.get(code) ?? "for a reason that is not known"} (er ${code})`;
      throw PASSING_REFUSALS.includes(code) ? new Busy(message) : new DeviceFault(message, "none");
    },
  };
}

const byteIn = ([byte = ""]: string[]): string | undefined =>
  /^[\da-f]{2}$/i.test(byte) ? byte.toUpperCase() : undefined;

export const order = (text: string) => request(text, "ok", () => true);
const register = (code: string) => request(`ch:${code}`, code, byteIn);

export const climate = (code: string) =>
  request(`ch:${code}`, code, (words) => {
    const [setpoint, actual] = words.map(numberIn);
    return setpoint === undefined || actual === undefined ? undefined : { setpoint, actual };
  });

/** Waits until the Cytomat is not busy, and gives its state then. */
export async function idleState(session: Session, seconds = IDLE_SECONDS) {
  let overview = 0;
  await session.waitUntil(seconds, async () => {
    overview = Number.parseInt(await session.ask(register("bs")), 16);
    return overview & OVERVIEW.busy ? "the Cytomat is still busy" : undefined;
  });
  return { hasError: (overview & OVERVIEW.error) > 0, isStationOccupied: (overview & OVERVIEW.stationOccupied) > 0 };
}

/** Reads the error register, and clears it so that the next move can be judged by it. */
export async function takeError(session: Session): Promise<string> {
  const code = await session.ask(register("be"));
  // This moves nothing, so it is no part of a step's effect. Nor is it repeated.
  await session.ask(order("rs:be"), 1);
  return `${ERRORS.get(code) ?? "a fault that is not known"} (error ${code})`;
}

/** `ok` only means that the Cytomat has begun. */
export async function carryOut(session: Session, text: string, seconds: number): Promise<void> {
  await session.tell(order(text));
  if ((await idleState(session, seconds)).hasError) throw fault(`${quoted(text)} failed: ${await takeError(session)}`);
}
