// All that differs between the levels of the Protocol API. A level is the number after "2.".
export const HIGHEST_LEVEL = 21;

export interface Span {
  /** The first level that has it. */
  readonly since?: number;
  /** The first level that no longer has it. */
  readonly until?: number;
  /** A level in between that lacks it, and the level that brought it back. */
  readonly gap?: readonly [from: number, back: number];
  /** What to use at a level that no longer has it. */
  readonly instead?: string;
}

/**
 * A key such as "Labware.child" gates that method or property (see `defineApi`), and "Labware.name =" its setter.
 * Other keys are asked for with `robot.has` and `robot.require`, and are worded to begin a sentence.
 */
export const API_LEVELS = {
  // The protocol, labware and wells.
  "the protocol engine": { since: 14 },
  "the Flex": { since: 15 },
  "a slot name with a letter": { since: 15 },
  "a staging slot": { since: 16 },
  "loading labware off the deck": { since: 15 },
  "loading labware on an adapter": { since: 15 },
  "the fixed trash as labware": { until: 16 },
  "define_liquid() without a description or a display_color": { since: 20 },
  "del deck[slot]": { gap: [14, 15] },
  "assigning to deck[slot]": { until: 14, instead: "Use move_labware()" },
  "ProtocolContext.max_speeds": { until: 14, instead: "Set the pipette's default_speed, or pass speed= to move_to()" },
  "ProtocolContext.resume": { until: 14, instead: "To wait for a set time, use delay()" },
  "ProtocolContext.set_rail_lights": { since: 5 },
  "ProtocolContext.rail_lights_on": { since: 5 },
  "ProtocolContext.door_closed": { since: 5 },
  "ProtocolContext.define_liquid": { since: 14 },
  "ProtocolContext.load_adapter": { since: 15 },
  "ProtocolContext.load_adapter_from_definition": { since: 15 },
  "Labware.child": { since: 15 },
  "Labware.is_adapter": { since: 15 },
  "Labware.load_labware": { since: 15 },
  "Labware.load_labware_from_definition": { since: 15 },
  "Labware.name =": { until: 14, instead: "Pass label= to load_labware()" },
  "Labware.tip_length =": { until: 14 },
  "Labware.separate_calibration": { until: 14 },
  "Labware.set_calibration": { until: 14, instead: "Use set_offset(), from level 2.18" },
  "Labware.set_offset": { gap: [14, 18] },
  "Well.geometry": { until: 14, instead: "Use the well's own depth, diameter, length, width and max_volume" },
  "Well.load_liquid": { since: 14 },
  "Well.meniscus": { since: 21 },

  // Pipettes.
  "using returned tips again": { until: 2 },
  "picking up where no tip is listed": { since: 2 },
  "dropping tips at the return height": { since: 2 },
  "both back rows of 384 wells": { since: 2 },
  "refusing a transfer that reaches no well": { since: 2 },
  "the revised touch_tip": { since: 4 },
  "the faster GEN2 flow rates": { since: 6 },
  blowout_location: { since: 8 },
  "skipping volumes of 0": { since: 8 },
  "refusing to pipette in a tip rack": { since: 11 },
  "refusing to pipette in a module": { since: 13 },
  "pick_up_tip(prep_after=)": { since: 13 },
  "pick_up_tip(presses=)": { until: 14 },
  "pick_up_tip(increment=)": { until: 14 },
  "aspirating a volume that is given as text": { since: 14 },
  "refusing to pipette in an adapter": { since: 15 },
  "spreading tips over the trash": { since: 15 },
  push_out: { since: 15 },
  "a volume of 0 that means nothing": { since: 16 },
  "mixing without a push-out": { since: 16 },
  "refusing to dispense more than is held": { since: 17 },
  "dispensing a volume that is given as text": { since: 17 },
  "tip tracking by nozzle layout": { since: 18 },
  "dropping tips at a bin's own offset": { since: 18 },
  "a SINGLE, ROW or PARTIAL_COLUMN layout": { since: 20 },
  "liquid_presence_detection=": { since: 20 },
  "mixing with one probe": { since: 21 },
  "InstrumentContext.return_height": { since: 2 },
  "InstrumentContext.has_tip": { since: 7 },
  "InstrumentContext.speed": { until: 14, instead: "Use flow_rate" },
  "InstrumentContext.configure_for_volume": { since: 15 },
  "InstrumentContext.active_channels": { since: 16 },
  "InstrumentContext.configure_nozzle_layout": { since: 16 },
  "InstrumentContext.prepare_to_aspirate": { since: 16 },
  "InstrumentContext._retract": { since: 18 },
  "InstrumentContext.liquid_presence_detection": { since: 20 },
  "InstrumentContext.detect_liquid_presence": { since: 20 },
  "InstrumentContext.require_liquid_presence": { since: 20 },
  "InstrumentContext.measure_liquid_height": { since: 20 },
  "Labware.use_tips": { until: 14, instead: "Set the pipette's starting_tip" },
  "Labware.previous_tip": { until: 14 },
  "Labware.return_tips": { until: 14, instead: "Use reset()" },
  "Well.has_tip =": { until: 14, instead: "Set the pipette's starting_tip, or reset() the rack" },

  // Modules, the deck and parameters.
  "ProtocolContext.params": { since: 18 },
  "a CSV parameter": { since: 20 },
  "ProtocolContext.move_labware": { since: 15 },
  "ProtocolContext.load_trash_bin": { since: 16 },
  "ProtocolContext.load_waste_chute": { since: 16 },
  "TrashBin.top": { since: 18 },
  "WasteChute.top": { since: 18 },
  "the Flex's fixed trash": { until: 16, instead: "Use load_trash_bin() or load_waste_chute()" },
  "the Heater-Shaker": { since: 13 },
  "the Magnetic Block": { since: 15 },
  "the Absorbance Reader": { since: 21 },
  "the configuration argument of load_module()": { since: 4, until: 14 },
  "ModuleContext.load_labware_by_name": { since: 1 },
  "ModuleContext.load_adapter": { since: 15 },
  "ModuleContext.load_adapter_from_definition": { since: 15 },
  "ModuleContext.model": { since: 14 },
  "ModuleContext.type": { since: 14 },
  "ModuleContext.parent": { since: 14 },
  "ModuleContext.serial_number": { since: 14 },
  "ModuleContext.geometry": { until: 14, instead: "Use the module's own model, type, parent and labware" },
  "TemperatureModuleContext.start_set_temperature": { since: 3 },
  "TemperatureModuleContext.await_temperature": { since: 3 },
  "TemperatureModuleContext.status": { since: 3 },
  "MagneticModuleContext.calibrate": { until: 14 },
  "the height argument of engage()": { until: 14, instead: "Use height_from_base or offset" },
  "the height_from_base argument of engage()": { since: 2 },
  "a labware's magnet height in millimetres": { since: 3 },
} as const satisfies Record<string, Span>;

export type Feature = keyof typeof API_LEVELS;

export function covers({ since = 0, until, gap }: Span, level: number): boolean {
  return level >= since && (until === undefined || level < until) && !(gap && level >= gap[0] && level < gap[1]);
}
