// The Magnetic Module, and the Magnetic Block, which only holds labware.
import { tidy } from "../../../lab/geometry/definition.ts";
import { isTrue, type Value, valueError } from "../../../python/core/index.ts";
import { isAbsent, numberOf } from "../arguments.ts";
import { action, apiType, defineApi } from "../define-api.ts";
import { refusal } from "../errors.ts";
import { Module, moduleType } from "./module.ts";

const MOVE_SECONDS = 4;

/** The first generation counts in half millimetres. `base` and `top` are in those steps, from the magnets' home. */
const TRAVEL = { first: { stepsPerMm: 2, base: 5, top: 45 }, second: { stepsPerMm: 1, base: 2.5, top: 25 } };

/** Their definitions give the height in half millimetres too. */
const IN_HALF_MILLIMETRES = [
  "opentrons/biorad_96_wellplate_200ul_pcr/1",
  "opentrons/nest_96_wellplate_100ul_pcr_full_skirt/1",
  "opentrons/usascientific_96_wellplate_2.4ml_deep/1",
];

export class MagneticModule extends Module {
  isEngaged = false;
  private readonly travel = this.model.id === "magneticModuleV1" ? TRAVEL.first : TRAVEL.second;

  engage(fromHome: Value | undefined, offset: Value | undefined, fromBase: Value | undefined): void {
    const { stepsPerMm, base, top } = this.travel;
    this.robot.log("Engaging Magnetic Module");
    const steps = this.stepsFromHome(fromHome, offset, fromBase);
    const inMm = (count: number): number => tidy((count - base) / stepsPerMm);
    if (!(steps >= 0 && steps <= top)) {
      const message = `the magnets of the ${this.name} reach from ${inMm(0)} to ${inMm(top)} mm above the labware's base, and this is ${inMm(steps)} mm`;
      throw this.robot.usesEngine ? refusal("EngageHeightOutOfRangeError", message) : valueError(message);
    }
    this.isEngaged = steps > 0;
    this.perform("engage", { height: inMm(steps) }, MOVE_SECONDS, { units: { height: "mm" } });
  }

  private stepsFromHome(fromHome: Value | undefined, offset: Value | undefined, fromBase: Value | undefined): number {
    const { robot } = this;
    const { stepsPerMm, base } = this.travel;
    if (!isAbsent(fromHome)) {
      robot.require("the height argument of engage()");
      return numberOf(fromHome, "height");
    }
    if (!isAbsent(fromBase) && robot.has("the height_from_base argument of engage()"))
      return base + numberOf(fromBase, "height_from_base") * (robot.usesEngine ? stepsPerMm : 1);
    const [stated, isInHalves] = this.heightForLabware();
    const shift = offset !== undefined && isTrue(offset) ? numberOf(offset, "offset") : 0;
    const millimetres = isInHalves ? stated / 2 : stated;
    if (robot.usesEngine) return base + (millimetres + shift) * stepsPerMm;
    return shift + (robot.has("a labware's magnet height in millimetres") ? millimetres * stepsPerMm : stated);
  }

  private heightForLabware(): [height: number, isInHalves: boolean] {
    const { child } = this;
    const height = child?.parameters.isMagneticModuleCompatible ? child.parameters.magneticModuleEngageHeight : null;
    if (child && typeof height === "number") return [height, IN_HALF_MILLIMETRES.includes(child.uri)];
    const cause = child ? `the definition of ${child.title} gives no magnet height` : `the ${this.name} has no labware`;
    throw refusal("InvalidMagnetEngageHeightError", `${cause}, so engage() needs height_from_base`);
  }
}

defineApi<MagneticModule>(
  apiType("MagneticModuleContext", MagneticModule, moduleType),
  {
    "engage(height?, offset?, height_from_base?)": action((self, height, offset, fromBase) =>
      self.engage(height, offset, fromBase),
    ),
    "disengage()": action((self) => {
      self.robot.log("Disengaging Magnetic Module");
      self.isEngaged = false;
      self.perform("disengage", {}, MOVE_SECONDS);
    }),
    "calibrate()": action((self) => self.robot.log("Calibrating Magnetic Module")),
  },
  { status: (self) => (self.isEngaged ? "engaged" : "disengaged") },
);

export class MagneticBlock extends Module {}

apiType("MagneticBlockContext", MagneticBlock, moduleType);
