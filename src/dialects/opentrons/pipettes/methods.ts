// The methods of an InstrumentContext.
import { call, floatType, None, type Value, variadicMethod } from "../../../python/core/index.ts";
import { isAbsent, numberIfGiven, numberOf, resolved } from "../arguments.ts";
import { action, defineApi } from "../define-api.ts";
import { refusal } from "../errors.ts";
import { type Instrument, instrumentType } from "./instrument.ts";
import {
  airGap,
  aspirate,
  blowOut,
  configureForVolume,
  dispense,
  mix,
  prepareToAspirate,
  touchTip,
} from "./liquid-steps.ts";
import { homeAxes, moveAsAsked, placeFor } from "./motion.ts";
import { configureNozzles } from "./nozzles.ts";
import { measureHeight, probe } from "./probing.ts";
import { racksIn, resetRack, wellArgument } from "./tip-racks.ts";
import { dropTip, pickUpTip, returnTip } from "./tip-steps.ts";
import { transfer } from "./transfer.ts";
import { type Mode, strokeOf } from "./transfer-options.ts";

/** Most steps return the pipette, so that calls can be chained. */
const step =
  (run: (self: Instrument, ...args: Value[]) => void) =>
  (self: Instrument, ...args: Value[]): Value => {
    run(self, ...args);
    return self;
  };

const compound = (mode: Mode) =>
  variadicMethod<Instrument>((self, args, kwargs) => {
    transfer(self, mode, args, kwargs);
    return self;
  });

/** The protocol engine reads a number out of text, as it comes from a CSV file. */
const parsed = ({ robot }: Instrument, verb: "aspirating" | "dispensing", volume: Value | undefined) =>
  typeof volume === "string" && robot.has(`${verb} a volume that is given as text`)
    ? call(floatType, [volume])
    : volume;

defineApi<Instrument>(instrumentType, {
  "aspirate(volume?, location?, rate?)": step((self, volume, place, rate) =>
    aspirate(self, strokeOf(parsed(self, "aspirating", volume), rate), placeFor(self, "aspirate", place)),
  ),
  "dispense(volume?, location?, rate?, push_out?)": step((self, volume, place, rate, pushOut) =>
    dispense(
      self,
      strokeOf(parsed(self, "dispensing", volume), rate),
      placeFor(self, "dispense", place),
      numberIfGiven(pushOut, "push_out"),
    ),
  ),
  "mix(repetitions?, volume?, location?, rate?)": step(
    (self, repetitions = 1, volume?: Value, place?: Value, rate?: Value) =>
      mix(self, resolved(repetitions), strokeOf(parsed(self, "dispensing", volume), rate), place),
  ),
  "blow_out(location?)": step((self, place) => blowOut(self, placeFor(self, "blow_out", place))),
  "touch_tip(location?, radius?, v_offset?, speed?)": step((self, place, radius, depth, speed) =>
    touchTip(
      self,
      isAbsent(place) ? undefined : wellArgument("touch_tip", place),
      numberIfGiven(radius, "radius"),
      numberIfGiven(depth, "v_offset"),
      numberIfGiven(speed, "speed"),
    ),
  ),
  "air_gap(volume?, height?)": step((self, volume, height) =>
    airGap(self, strokeOf(parsed(self, "aspirating", volume)), numberIfGiven(height, "height")),
  ),
  "pick_up_tip(location?, presses?, increment?, prep_after?)": step(pickUpTip),
  "drop_tip(location?, home_after?)": step(dropTip),
  "return_tip(home_after?)": step(returnTip),
  "reset_tipracks()": action((self) => {
    for (const rack of racksIn(self.tipRacks)) resetRack(rack);
    self.startingTip = undefined;
  }),
  "transfer(volume, source, dest)": compound("transfer"),
  "distribute(volume, source, dest)": compound("distribute"),
  "consolidate(volume, source, dest)": compound("consolidate"),
  "move_to(location, force_direct?, minimum_z_height?, speed?, publish?)": step(moveAsAsked),
  "home()": step((self) => {
    self.robot.log(`Homing pipette plunger on mount ${self.mount}`);
    homeAxes(self, "Z", "Plunger");
  }),
  "home_plunger()": step((self) => homeAxes(self, "Plunger")),
  "_retract()": action((self) => homeAxes(self, "Z")),
  "delay()": variadicMethod((_, args, kwargs) => {
    if (args.length === 0 && !kwargs?.size) return None;
    throw refusal("UnsupportedAPIError", "a pipette cannot delay; call delay() on the protocol");
  }),
  "prepare_to_aspirate()": action(prepareToAspirate),
  "configure_for_volume(volume)": action((self, volume) => configureForVolume(self, numberOf(volume, "the volume"))),
  "configure_nozzle_layout(style, start?, end?, front_right?, back_left?, tip_racks?)": action(configureNozzles),
  "require_liquid_presence(well)": action((self, well) => probe(self, wellArgument("require_liquid_presence", well))),
  "detect_liquid_presence(well)": (self, well) => {
    probe(self, wellArgument("detect_liquid_presence", well));
    return true;
  },
  "measure_liquid_height(well)": (self, well) => measureHeight(self, wellArgument("measure_liquid_height", well)),
  "__repr__()": ({ model, mount }) => `<InstrumentContext: ${model.model} in ${mount.toUpperCase()}>`,
  "__str__()": ({ model, mount }) => `${model.displayName} on ${mount} mount`,
});
