// Readings that instruments have given. A live run waits for the next one; a forecast notes that it is still open.
import { Halt } from "../../common/limits.ts";
import type { LiveReading, LiveSettings } from "../../common/settings.ts";
import { Turns } from "../../lab/turns.ts";
import { thread, type Value } from "../../python/core/index.ts";
import { fromJson } from "../json.ts";
import { run } from "../run.ts";
import type { Measured } from "./reading.ts";
import { USUAL_VALUE } from "./solve.ts";

/** By command id, less one. */
const keys: string[] = [];
const known = new Map<string, LiveReading>();
const values = new Map<number, Value>();
const open = new Set<number>();
let waits = false;

export function goLive(settings: LiveSettings): void {
  const turns = new Turns();
  run.isLive = true;
  run.ledger.onCommand = (command) => keys.push(turns.next(command).key);
  waits = settings.waits;
  for (const [key, reading] of settings.readings) known.set(key, reading);
}

function readingOf(command: number): LiveReading | undefined {
  const key = keys[command - 1];
  if (!known.has(key) && waits) {
    const reading = thread.host.ask({ reading: command });
    if (reading === null) throw new Halt("driver", `the run has ended without the reading of step #${command}`);
    known.set(key, reading as LiveReading);
  }
  if (!known.has(key)) open.add(command);
  return known.get(key);
}

function valueIn(reading: LiveReading, { command, text, whole }: Measured): Value {
  const { value, assumed, isSimulated } = reading;
  if (assumed) {
    const part = text.replace(`#${command}`, "#");
    return Object.hasOwn(assumed, part) ? fromJson(assumed[part]) : USUAL_VALUE;
  }
  if (!whole) {
    if (!values.has(command)) values.set(command, fromJson(value ?? null));
    return values.get(command) as Value;
  }
  const ofWhole = valueIn(reading, whole.reading);
  // One number may stand for each well of a simulated plate, but never of a real one.
  return isSimulated ? (whole.take(ofWhole) ?? USUAL_VALUE) : whole.takeExactly(ofWhole);
}

export const hasArrived = (command: number): boolean => known.has(keys[command - 1]);

export function liveValue(measured: Measured): Value | undefined {
  const reading = run.isLive ? readingOf(measured.command) : undefined;
  return reading && valueIn(reading, measured);
}

/** The commands whose readings a forecast has needed and not had, since the last call. */
export function takeOpenReadings(): number[] | undefined {
  const commands = [...open];
  open.clear();
  return commands.length > 0 ? commands : undefined;
}
