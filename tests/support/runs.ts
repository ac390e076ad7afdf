import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Answer, type Question, type Run, type RunEvent, type RunOptions, startRun } from "../../src/index.ts";
import { folderWith } from "./run.ts";

/** The devices that `WORKCELL` declares, each simulated, and each writing what it is sent to one log. */
export function simulatedLab(changes: Record<string, object> = {}) {
  const capacities = { Hotel: 20, Arm: 1, Incubator: 20, Reader: 1, Dispenser: 1 };
  const devices = Object.entries({ ...capacities, ...changes }).map(([name]) => {
    const { driver, ...rest } = { driver: {}, ...changes[name] };
    const own = driver && "use" in driver ? driver : driver && { use: "simulator", log: "sent.jsonl", ...driver };
    return [name, { capacity: capacities[name] ?? 1, ...rest, ...(own && { driver: own }) }];
  });
  return { devices: Object.fromEntries(devices) };
}

export const WORKCELL = `
hotel = LabwareStorageResource(name="Hotel")
arm = MoverServiceResource(name="Arm")
incubator = IncubatorServiceResource(name="Incubator")
reader = PlateReaderServiceResource(name="Reader")
dispenser = WasherDispenserServiceResource(name="Dispenser")
def shelved(count):
    plates = [LabwareResource(name=f"p{n + 1}") for n in range(count)]
    for shelf, plate in enumerate(plates):
        plate.set_start_position(hotel, shelf + 1)
    return plates
`;

export const jsonLinesIn = (file: string) =>
  existsSync(file)
    ? readFileSync(file, "utf8")
        .split("\n")
        .filter(Boolean)
        .map((line) => JSON.parse(line))
    : [];

/** A folder with a protocol, a lab file and a store. */
export function bench(protocol: string, lab: object = simulatedLab(), files: Record<string, string> = {}) {
  const folder = folderWith({ "protocol.py": protocol, "lab.json": JSON.stringify(lab), ...files });
  const [file, labFile, store] = ["protocol.py", "lab.json", "store"].map((name) => join(folder, name));
  const events: RunEvent[] = [];
  /** `reply` plays the operator. */
  const start = async (options: Partial<RunOptions> = {}, reply?: (question: Question) => Answer): Promise<Run> => {
    const onEvent = (event: RunEvent) => {
      events.push(event);
      if (event.type === "asked" && reply)
        setImmediate(() => run.steer({ subject: event.question.subject, answer: reply(event.question) }));
    };
    const run = await startRun(file, {
      lab: labFile,
      store,
      patience: 0.05,
      canAsk: reply !== undefined,
      onEvent,
      ...options,
    });
    return run;
  };
  return {
    ...{ folder, file, labFile, store, events, start },
    run: async (...request: Parameters<typeof start>) => (await start(...request)).finished,
    sent: () => jsonLinesIn(join(folder, "sent.jsonl")),
    of: <Type extends RunEvent["type"]>(type: Type) =>
      events.filter((event): event is RunEvent & { type: Type } => event.type === type),
  };
}

/** The workcell's declarations, and then the given lines. */
export const onWorkcell = (lines: string): string =>
  WORKCELL + lines.replace(new RegExp(`^ {${/^\n( *)/.exec(lines)?.[1].length ?? 0}}`, "gm"), "");

export const nextEvent = (run: Run, isIt: (event: RunEvent) => boolean): Promise<RunEvent> =>
  new Promise((resolve) => run.onEvent((event) => isIt(event) && resolve(event)));
