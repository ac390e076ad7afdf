import { type Plan, type PlanOptions, plan } from "../../src/library/plan.ts";
import { dedent } from "../support/run.ts";

/** One line, so that a test's own lines count from 2. */
const PRELUDE = `${[
  "from pythonlab.resources.services.moving import MoverServiceResource",
  "from pythonlab.resources.services.incubation import IncubatorServiceResource",
  "arm = MoverServiceResource(name='arm')",
  "hotel, reader, washer, spinner = [DeviceResource(name=name) for name in ('hotel', 'reader', 'washer', 'spinner')]",
  "plates = lambda count, first=0, **more: [plate for index in range(first, first + count) for plate in [LabwareResource(name=f'p{index}', **more)] if plate.set_start_position(hotel, index)]",
].join("; ")}\n`;

export const script = (source: string): string => PRELUDE + dedent(source);

const DEVICES = { hotel: { capacity: 200 }, arm: { capacity: 1 }, reader: { capacity: 1 }, washer: { capacity: 1 } };

/** Plans a script on a hotel, an arm, a reader and a washer, and whatever `devices` adds or replaces. */
export const planOf = (source: string, devices: object = {}, options: PlanOptions = {}): Promise<Plan> =>
  plan("protocol.py", {
    lab: "lab.json",
    patience: 0.05,
    ...options,
    files: { "protocol.py": script(source), "lab.json": JSON.stringify({ devices: { ...DEVICES, ...devices } }) },
  });

export const startsOf = ({ steps }: Plan, action: string): number[] =>
  steps.filter((step) => step.action === action).map(({ start }) => start);

export const clashesOf = ({ clashes = [] }: Plan): string[] =>
  clashes.map(({ message, at }) => `${at.file === "protocol.py" ? at.line : "lab"}: ${message}`);
