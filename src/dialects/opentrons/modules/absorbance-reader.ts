import type { Params } from "../../../lab/records.ts";
import {
  asSize,
  asStr,
  charge,
  getItem,
  itemsOf,
  PyDict,
  repr,
  type Value,
  valueError,
} from "../../../python/core/index.ts";
import { nameStep } from "../../readings/given.ts";
import { noteFirstReading } from "../../readings/library.ts";
import { Measured } from "../../readings/reading.ts";
import { currentSite } from "../../readings/sites.ts";
import { isAbsent } from "../arguments.ts";
import { action, apiType, defineApi } from "../define-api.ts";
import { refusal } from "../errors.ts";
import type { Labware } from "../labware/labware.ts";
import { Module, moduleType, warn } from "./module.ts";

/** The gripper carries the lid. */
const LID_SECONDS = 20;
const SECONDS_PER_WAVELENGTH = 5;
const MOST_WAVELENGTHS = 6;
/** A read that is exported writes one for each wavelength. */
const MOST_FILES = 40;

const wellNames = (): string[] =>
  [..."ABCDEFGH"].flatMap((row) => Array.from({ length: 12 }, (_, column) => `${row}${column + 1}`));

class Exports {
  count = 0;
}

export class AbsorbanceReader extends Module {
  isLidOn = true;
  private wasLidMoved = false;
  private wavelengths: number[] | undefined = undefined;

  get lidFault(): string | undefined {
    return this.isLidOn ? `the lid is on the ${this.name}; call open_lid() first` : undefined;
  }

  override checkLoading(labware: Labware): void {
    if (!this.wasLidMoved)
      throw refusal("LocationIsOccupiedError", `${labware.title} cannot be loaded: ${this.lidFault}`);
  }

  override checkCarrying(labware: Labware): void {
    if (!this.lidFault) return;
    const message = `${labware.title} cannot be moved: ${this.lidFault}`;
    // The vendor checks only the way in.
    if (labware.base !== this) throw refusal("CommandPreconditionViolated", message);
    warn(message);
  }

  moveLid(isOn: boolean): void {
    this.robot.requireHomed();
    const seconds = isOn === this.isLidOn ? 0 : LID_SECONDS;
    [this.isLidOn, this.wasLidMoved] = [isOn, true];
    this.perform(isOn ? "close_lid" : "open_lid", {}, seconds);
  }

  initialize(mode: Value, given: Value, reference: Value | undefined): void {
    if (mode !== "single" && mode !== "multi") throw valueError(`mode must be 'single' or 'multi', not ${repr(mode)}`);
    const wavelengths = itemsOf(given).map(asSize);
    // Only a real reader checks these.
    if (wavelengths.length < 1 || wavelengths.length > (mode === "single" ? 1 : MOST_WAVELENGTHS))
      warn(
        `in '${mode}' mode the reader takes ${mode === "single" ? "one wavelength" : `1 to ${MOST_WAVELENGTHS} wavelengths`}, not ${wavelengths.length}`,
      );
    if (mode === "multi" && !isAbsent(reference)) warn("in 'multi' mode the reader takes no reference_wavelength");
    const params: Params = { measure_mode: mode, sample_wavelengths: wavelengths };
    if (!isAbsent(reference)) params.reference_wavelength = asSize(reference);
    this.wavelengths = wavelengths;
    this.perform("initialize", params, SECONDS_PER_WAVELENGTH * wavelengths.length);
  }

  /** The wavelengths and wells are known beforehand, so the result is a real dict, and only its numbers are readings. */
  read(fileName: Value | undefined): Value {
    const { wavelengths, child, robot } = this;
    if (!wavelengths)
      throw refusal("CannotPerformModuleAction", `the ${this.name} cannot read yet; call initialize() first`);
    if (!this.isLidOn) warn(`the ${this.name} reads with its lid off; call close_lid() first`);
    const params: Params = isAbsent(fileName) ? {} : { file_name: asStr(fileName, "export_filename") };
    if (!isAbsent(fileName)) robot.part(Exports).count += wavelengths.length;
    if (robot.part(Exports).count > MOST_FILES)
      throw refusal(
        "StorageLimitReachedError",
        `a run may export ${MOST_FILES} files, one for each wavelength of each read`,
      );
    const labware = child ? [child] : [];
    const id = this.perform("read", params, SECONDS_PER_WAVELENGTH * wavelengths.length, { labware });
    noteFirstReading();
    const names = labware.map(({ piece }) => piece.resource.name);
    nameStep(id, { device: robot.device.resource.name, action: "read", labware: names, label: undefined });
    const [result, wells] = [new Measured(id, currentSite()), wellNames()];
    return PyDict.from(
      wavelengths.map((wavelength) => {
        charge(10 * wells.length);
        const plate = getItem(result, wavelength);
        return [wavelength, PyDict.from(wells.map((well) => [well, getItem(plate, well)]))];
      }),
    );
  }
}

defineApi<AbsorbanceReader>(apiType("AbsorbanceReaderContext", AbsorbanceReader, moduleType), {
  "open_lid()": action((self) => self.moveLid(false)),
  "close_lid()": action((self) => self.moveLid(true)),
  "is_lid_on()": (self) => self.isLidOn,
  "initialize(mode, wavelengths, reference_wavelength?)": action((self, mode, wavelengths, reference) =>
    self.initialize(mode, wavelengths, reference),
  ),
  "read(export_filename?)": (self, fileName) => self.read(fileName),
});
