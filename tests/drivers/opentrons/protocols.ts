// Protocols that together use every action of the Opentrons dialect.
export const FLEX = `
  from opentrons.protocol_api import OFF_DECK, SINGLE
  requirements = {"robotType": "Flex", "apiLevel": "2.21"}
  def run(ctx):
      trash, chute = ctx.load_trash_bin("A3"), ctx.load_waste_chute()
      tips = ctx.load_labware("opentrons_flex_96_tiprack_50ul", "C2", "tips")
      plate = ctx.load_labware("nest_96_wellplate_200ul_flat", "D2", "plate")
      cycler, cooler = ctx.load_module("thermocyclerModuleV2"), ctx.load_module("temperatureModuleV2", "C1")
      shaker, reader = ctx.load_module("heaterShakerModuleV1", "D1"), ctx.load_module("absorbanceReaderV1", "C3")
      cold = cooler.load_adapter("opentrons_96_well_aluminum_block").load_labware("nest_96_wellplate_100ul_pcr_full_skirt", "cold")
      cold.set_offset(0.1, 0.2, -0.3)
      shaker.close_labware_latch()
      one, eight = ctx.load_instrument("flex_1channel_50", "left", [tips]), ctx.load_instrument("flex_8channel_50", "right")
      ctx.set_rail_lights(True)
      ctx.comment('say "µ_a"')
      one.configure_for_volume(20)
      one.pick_up_tip()
      one.require_liquid_presence(plate["A1"])
      one.aspirate(20, plate["A1"]).touch_tip().air_gap(5).dispense(10, cold["B2"].top(-2), push_out=0).blow_out()
      one.prepare_to_aspirate()
      one.move_to(ctx.deck.position_for("B2").move(plate["A1"].top().point._replace(x=9, y=9)), speed=20)
      one.aspirate(5)
      one.dispense(5, trash).blow_out(chute).move_to(plate["A2"].top(), force_direct=True).drop_tip()
      one.pick_up_tip().return_tip()
      eight.configure_nozzle_layout(SINGLE, start="H1")
      ctx.delay(0.01)
      ctx.pause("Add the enzyme")
      cooler.set_temperature(4)
      cooler.deactivate()
      shaker.set_and_wait_for_temperature(40)
      shaker.set_and_wait_for_shake_speed(500)
      shaker.deactivate_shaker()
      shaker.deactivate_heater()
      shaker.open_labware_latch()
      cycler.close_lid()
      cycler.set_lid_temperature(100)
      cycler.set_block_temperature(95, hold_time_seconds=10, block_max_volume=20)
      cycler.execute_profile([{"temperature": 60, "hold_time_seconds": 5}], 3)
      cycler.deactivate()
      cycler.open_lid()
      reader.close_lid()
      reader.initialize("single", [450])
      reader.open_lid()
      ctx.move_labware(plate, reader, use_gripper=True, drop_offset={"x": 0, "y": 0, "z": 1})
      reader.close_lid()
      print(reader.read()[450]["A1"] > 0.5)
      ctx.move_labware(tips, chute, use_gripper=True)
      ctx.move_labware(cold, OFF_DECK)
      ctx.home()`;

export const OT2 = `
  metadata = {"apiLevel": "2.13"}
  WELL = {"depth": 30, "totalLiquidVolume": 2000, "shape": "circular", "diameter": 10, "x": 20, "y": 20, "z": 5}
  RACK = {
      "schemaVersion": 2, "version": 1, "namespace": "custom_beta", "ordering": [["A1"]], "wells": {"A1": WELL},
      "metadata": {"displayName": "Rack", "displayCategory": "tubeRack", "displayVolumeUnits": "mL"},
      "brand": {"brand": "Own"}, "groups": [{"wells": ["A1"], "metadata": {}}],
      "parameters": {"format": "irregular", "isTiprack": False, "loadName": "own_rack", "isMagneticModuleCompatible": False},
      "cornerOffsetFromSlot": {"x": 0, "y": 0, "z": 0},
      "dimensions": {"xDimension": 127.76, "yDimension": 85.48, "zDimension": 35},
  }
  def run(ctx):
      tips = ctx.load_labware("opentrons_96_tiprack_300ul", 1, "tips")
      ctx.load_labware("nest_12_reservoir_15ml", 2, "old")
      del ctx.deck["2"]
      rack = ctx.load_labware_from_definition(RACK, 2, "rack")
      magnet = ctx.load_module("magnetic module gen2", 3)
      magnet.engage(height_from_base=5)
      magnet.disengage()
      ctx.load_module("thermocycler")
      pipette = ctx.load_instrument("p300_single_gen2", "left", [tips])
      pipette.pick_up_tip().aspirate(100, rack["A1"]).dispense(50, ctx.fixed_trash["A1"].top(-5))
      pipette.blow_out().air_gap(20).drop_tip().home()`;

export const SMALL = `
  requirements = {"apiLevel": "2.20"}
  def run(ctx):
      tips = ctx.load_labware("opentrons_96_tiprack_300ul", 5, "tips")
      plate = ctx.load_labware("corning_96_wellplate_360ul_flat", 6, "plate")
      pipette = ctx.load_instrument("p300_single_gen2", "left", [tips])
      pipette.pick_up_tip().aspirate(100, plate["A1"]).dispense(100, plate["B1"]).drop_tip()`;
