// A lab as its file describes it. This is plain data, so it can cross into the sandbox as JSON.
import type { Diagnostic, Location } from "../common/diagnostic.ts";
import type { Json } from "../lab/records.ts";

/** What a device accepts for one parameter of its commands. */
export interface ParameterLimit {
  parameter: string;
  min?: number;
  max?: number;
  step?: number;
  allowed?: (number | string | boolean)[];
  /** As written. Absent for the parameter's own unit, which for a temperature is °C. */
  unit?: string;
  at: Location;
}

export interface LabDevice {
  name: string;
  /** The name of its resource class. A pool of that class may use it. */
  type?: string;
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
  limits: ParameterLimit[];
  /** As given. */
  driver?: Json;
  at: Location;
}

export interface LabFile {
  file: string;
  description?: string;
  devices: LabDevice[];
}

/** `lab` is absent if any diagnostic is an error. */
export interface LabResult {
  lab?: LabFile;
  diagnostics: Diagnostic[];
}
