// A lab as its file describes it. This is plain data, so it can cross into the sandbox as JSON.
import type { Diagnostic, Location } from "../common/diagnostic.ts";
import type { Bound } from "../lab/bounds.ts";
import type { Json } from "../lab/records.ts";

export interface LabDevice {
  name: string;
  /** The name of its resource class. A pool of that class may use it. */
  type?: string;
  /** The type comes from `pythonlab_translation`. */
  isTypeOfCategory?: true;
  /** Labware that it holds. Absent where the file gives neither this nor positions. */
  capacity?: number;
  /** Steps at once. Absent for as many as it holds. */
  processCapacity?: number;
  /** Whether a step may start while another is under way. */
  allowsOverlap: boolean;
  /** It runs only with this many pieces of labware, whose steps start together. */
  minCapacity?: number;
  /** The only positions that it has. Absent where any name or number will do. */
  positions?: (string | number)[];
  limits: Bound[];
  /** As given. */
  driver?: Json;
  at: Location;
}

export interface LabFile {
  file: string;
  description?: string;
  devices: LabDevice[];
}

export const hasDrivers = ({ devices }: LabFile): boolean => devices.some(({ driver }) => driver !== undefined);

/** `lab` is absent if any diagnostic is an error. */
export interface LabResult {
  lab?: LabFile;
  diagnostics: Diagnostic[];
}
